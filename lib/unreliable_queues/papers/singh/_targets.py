"""Every table, figure and claim of the paper, recomputed."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ... import markov
from .._records import Target
from ._cases import special_cases
from ._figures import panels
from ._parameters import STATED, arrival_sets
from ._recovery import comparison
from ._tables import COST, exact_measures
from ._transforms import printed_time_to_failure
from ._trends import trends


def targets() -> list[Target]:
    """The paper's tables, figures and claims, each with a computed verdict."""
    return [*_tables(), *_figures(), *_formulas(), _section_9()]


def _tables() -> Iterator[Target]:
    yield Target.from_checks(
        "Table 1",
        "Input only: we check that each set of arrival rates gives a stable queue",
        kind="claim",
        section="singh-figures",
        checks=[one.formulas().measures()["P(I)"] > 0 for one in arrival_sets().values()],
    )
    rows = comparison()
    for number, table in rows[rows["measure"] != COST].groupby("table"):
        probabilities = number < 5
        yield Target.from_checks(
            f"Table {number}",
            "State probabilities" if probabilities else "Availability and failure frequency",
            kind="table",
            section="singh-tables",
            checks=table["matched"],
            explained=table["explained"],
            note="Explained by other parameters"
            + ("." if probabilities else " and a misplaced bracket.")
            + (
                ""
                if table["explained"].all()
                else " What is left seems to have been rounded twice."
            ),
        )
    costs = rows[rows["measure"] == COST]
    worst = (costs["reproduced"] / costs["printed"].astype(float) - 1).abs().max()
    yield Target.from_checks(
        "Tables 2–4, costs",
        "No prices are stated",
        kind="table",
        section="singh-cost-column",
        checks=costs["matched"],
        explained=costs["explained"],
        note=f"A fit of five prices and three slips is within {worst:.4%} of every cell.",
    )


def _figures() -> Iterator[Target]:
    found = panels()
    for number in sorted({panel.figure for panel in found}):
        three = [panel for panel in found if panel.figure == number]
        equation = "(47)" if three[0].measure == "E(L1)" else "(48)"
        close = [np.isclose(panel.printed(), panel.exact(), 1e-9, 0) for panel in three]
        yield Target.from_checks(
            f"Figure {number}",
            f"Each curve of its three panels: {equation} against our own means",
            kind="figure",
            section="singh-figures",
            checks=np.concatenate(close).all(axis=1),
        )


def _formulas() -> Iterator[Target]:
    # Five different arrival rates and frequent failures, so that no term of a formula can hide.
    example = replace(STATED, factors=arrival_sets()["A.1"].factors, failure_rate=3.0)
    paper, chain = example.formulas(), markov.steady_state(example.queue())
    pairs = [
        (paper.measures()["P(I)"], chain.idle_probability),
        (paper.measures()["P(B)"], chain.serving_probability),
        (paper.measures()["P(S)"], chain.setup_probability),
        (paper.measures()["P(R1)"], chain.repair_phase_probabilities[0]),
        (paper.measures()["P(R2)"], chain.repair_phase_probabilities[1]),
        (paper.orbit(), chain.mean_number_waiting),
        (paper.system(), chain.mean_number_in_system),
        (paper.measures()["A"], chain.availability),
        (paper.measures()["F"], chain.failure_frequency),
    ]
    yield Target.from_checks(
        "Steady state",
        "(43)–(48), (71) and (72), against a Markov chain",
        kind="claim",
        section="singh-checks",
        checks=[np.isclose(printed, ours, 1e-8, 0) for printed, ours in pairs],
    )
    yield Target.from_checks(
        "Cases I–V",
        "(50), (52), (54), (56) and (58), against (47)",
        kind="claim",
        section="singh-cases",
        checks=[np.isclose(printed, right, 1e-8, 0) for printed, right in special_cases()],
    )
    yield Target.from_checks(
        "Cycle",
        "Section 6's $E(B)$, against the mean time between emptyings",
        kind="claim",
        section="singh-cost",
        checks=np.isclose(paper.cycle_rate(), exact_measures(example)["1/E(C)"], 1e-8, 0),
    )
    lifetime = markov.mean_time_to_failure(STATED.queue())
    yield Target.from_checks(
        "Time to failure",
        "(73), against a Markov chain",
        kind="claim",
        section="singh-reliability",
        checks=np.isclose(printed_time_to_failure(STATED, gap=1e-8), lifetime, 1e-6, 0),
        note="Its integral diverges; (65), from which it comes, is right.",
    )


def _section_9() -> Target:
    each = trends()
    return Target.from_checks(
        "Section 9",
        "The trends it claims",
        kind="claim",
        section="singh-trends",
        checks=[trend.matched == trend.total for trend in each],
        explained=[trend.matched + trend.explained == trend.total for trend in each],
        note="A miss is explained if it holds with the recovered arrival rates. "
        "Costs are at the fitted prices.",
    )
