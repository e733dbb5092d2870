"""What was used for Tables 2-7, as far as a fit to their printed values can tell.

Everything here takes the printed values as input. None of it describes the stated model.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import least_squares

from ...costs import Costs, cost_rate
from .._printed import matches
from ._formulas import Value
from ._parameters import STATED, Parameters
from ._tables import COST, cells, exact_measures, parameters_of, pick


@cache
def recover() -> tuple[Parameters, float]:
    """Fit eight parameters to the probabilities and frequencies, and round them to one decimal.

    The availabilities and costs take no part, since they did not come from the printed formulas.

    Returns
    -------
    parameters : Parameters
        With the fitted ``factors``, set-up rate, and ``arrival_rate`` of Tables 3 and 4.
    failure_rate : float
        That of Table 7.
    """
    rows = cells().query("measure not in ['A', @COST]")
    printed = rows["printed"].astype(float).to_numpy()

    def misfit(guess: NDArray[np.float64]) -> NDArray[np.float64]:
        return pick(rows, _used_in(rows, *_unpack(guess)).formulas().measures()) - printed

    start = [*STATED.factors, STATED.outage_rates[0], STATED.arrival_rate, STATED.failure_rate]
    return _unpack(least_squares(misfit, start).x.round(1))


def _unpack(guess: ArrayLike) -> tuple[Parameters, float]:
    *factors, setup, arrival, failure = np.asarray(guess).tolist()
    outage_rates = (setup, *STATED.outage_rates[1:])
    base = replace(STATED, factors=tuple(factors), outage_rates=outage_rates, arrival_rate=arrival)
    return base, failure


def _used_in(rows: Value, base: Parameters, last_failure_rate: float) -> Parameters:
    failure_rate = np.where(rows["table"] == 7, last_failure_rate, rows["α"])[()]
    return replace(parameters_of(rows, base), failure_rate=failure_rate)


def recovered_parameters_of(rows: Value) -> Parameters:
    """The recovered parameters of one cell, or of a frame of cells as arrays."""
    return _used_in(rows, *recover())


def tabulated_availability(parameters: Parameters) -> Value:
    """(71) with its bracket misplaced, as in Tables 5-7."""
    paper = parameters.formulas()
    return 1 - paper.eta[0] * (paper.xi - paper.rates[0]) / paper.chi


def _cost_terms(parameters: Parameters) -> NDArray[np.float64]:
    """What multiplies each price in our closest guess at the cost column.

    It departs from (49) in three ways: section 6's cycle, Case II's second moment beside Case I's
    mean, and a plus for the minus in (47). The three down states keep fixed proportions in
    Tables 2-4, so only their average price can be found.
    """
    paper, stages = parameters.formulas(), parameters.stages
    mean = paper.eta[0]
    paper = replace(paper, eta=(mean, stages * (stages + 1) * mean**2))
    sign_slip = paper.psi * mean * paper.epsilon[0] / (paper.chi * paper.xi)
    state = paper.measures()
    amounts = [paper.cycle_rate(), paper.system() + sign_slip, state["P(I)"], state["P(B)"]]
    return np.stack([*amounts, 1 - state["A"]], axis=-1)


@cache
def fitted_prices() -> Costs:
    """Fit the prices that the paper does not give to its 33 costs.

    Four come out whole numbers and are rounded. The fifth, an average of three prices, is then
    fitted again and kept to one decimal.
    """
    rows = cells().query("measure == @COST")
    terms, printed = _cost_terms(recovered_parameters_of(rows)), rows["printed"].astype(float)
    whole = np.linalg.lstsq(terms, printed)[0][:4].round()
    down = np.linalg.lstsq(terms[:, 4:], printed - terms[:, :4] @ whole)[0].round(1).item()
    per_cycle, holding, idle, serving = whole.tolist()
    return Costs(
        per_cycle=per_cycle, holding=holding, idle=idle, serving=serving, setup=down, repair=down
    )


def comparison() -> pd.DataFrame:
    """Every cell of Tables 2-7: as printed, as reproduced, and as it should be.

    Returns
    -------
    DataFrame
        `cells` with five more columns. ``reproduced`` uses the recovered parameters and slips,
        and ``explained`` says whether it rounds to the printed value. ``recovered`` is the exact
        value at those parameters, without the slips. ``stated`` is the exact value for the
        stated model, with the fitted λ and prices where none are stated.
        ``matched`` says whether that rounds to the printed value with no help from a fit.
    """
    rows = cells()
    used, prices = recovered_parameters_of(rows), fitted_prices()
    weights = [prices.per_cycle, prices.holding, prices.idle, prices.serving, prices.setup]
    with np.errstate(invalid="ignore"):  # (47) is 0/0 at λ = 0, where no cost is printed
        slips = {"A": tabulated_availability(used), COST: _cost_terms(used) @ weights}
    rows["reproduced"] = pick(rows, used.formulas().measures() | slips)
    rows["explained"] = list(map(matches, rows["printed"], rows["reproduced"]))
    records = rows.to_dict("records")
    rows["recovered"] = [_exact(recovered_parameters_of(row), row["measure"]) for row in records]

    def stated_at(arrival_rate: float) -> list[float]:
        base = replace(STATED, arrival_rate=arrival_rate)
        return [_exact(parameters_of(row, base), row["measure"]) for row in records]

    fitted_rate = recover()[0].arrival_rate
    rows["stated"] = stated_at(fitted_rate)
    # A cell that moves with an unstated λ, or with the prices, could only match through a fit.
    unaided = (rows["stated"] == stated_at(2 * fitted_rate)) & (rows["measure"] != COST)
    rows["matched"] = unaided & np.array(list(map(matches, rows["printed"], rows["stated"])))
    return rows


@cache
def _exact(parameters: Parameters, measure: str) -> float:
    if measure == COST:
        return cost_rate(parameters.queue(), fitted_prices())
    return exact_measures(parameters)[measure]
