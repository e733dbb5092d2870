"""Every table, figure, number and claim of the paper, recomputed."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from ... import exact, markov, simulation
from ...costs import Costs, cost_rate, optimal_threshold
from ...numerics import invert_laplace
from .._printed import matches
from .._records import Target
from ._examples import EXAMPLE_1, EXAMPLE_2, Example
from ._formulas import (
    printed_cost,
    printed_limits,
    printed_transforms,
)

_EXAMPLES = (EXAMPLE_1, EXAMPLE_2)
_TIMES, _STARTS, _THRESHOLD = (1.0, 5.0, 20.0), (0, 2), 3


def targets() -> list[Target]:
    """The paper's tables, figures, numbers and claims, each with a computed verdict."""
    tables, figures, numbers = zip(*map(_example, _EXAMPLES), strict=True)
    return [*tables, _first_figure(), *figures, *numbers, *_claims()]


def _example(example: Example) -> tuple[Target, Target, Target]:
    """An example's table, its figure, and the numbers in its text."""
    printed, text, k = example.printed_costs(), example.printed_numbers(), example.number
    costs = np.array([cost_rate(example.queue(n), example.costs) for n in printed.index])
    rounded = list(map(matches, printed, costs))
    cut = list(map(matches, printed, np.floor(costs * 1e4) / 1e4))
    table = Target.from_checks(
        f"Table {k}",
        f"The costs of Example {k}, to the printed digit",
        kind="table",
        section=f"wu-example-{k}",
        checks=rounded,
        explained=cut,
        note="" if all(rounded) else "We try a miss again with its digits cut, not rounded.",
    )
    figure = Target.from_checks(
        f"Figure {k + 1}",
        f"Example {k}'s printed closed form, against our costs",
        kind="figure",
        section=f"wu-example-{k}",
        checks=np.isclose([printed_cost(example, n) for n in printed.index], costs, 1e-9, 0),
    )
    best = optimal_threshold(example.queue(1), example.costs)
    ours = {
        "load": exact.steady_state(example.queue(1)).load,
        "best_threshold": best.threshold,
        "least_cost": best.cost,
    }
    numbers = Target.from_checks(
        f"Example {k}",
        f"Load {text['load']}; least cost {text['least_cost']}, at $N = {text['best_threshold']}$",
        kind="number",
        section="wu-in-text",
        checks=[matches(text[name], value) for name, value in ours.items()],
    )
    return table, figure, numbers


def _first_figure() -> Target:
    """The figure is a sketch, so we check what the proofs read from it."""
    path = simulation.sample_path(EXAMPLE_2.queue(_THRESHOLD), 1000, seed=1)
    before, after = path.state[:-1], path.state[1:]
    away = np.isin(path.state, ["idle", "vacation"])
    broken = np.isin(path.state, ["repair", "replacement"])
    neighbours = [
        after[away[:-1] & ~away[1:]],
        before[~away[:-1] & away[1:]],
        before[~broken[:-1] & broken[1:]],
        after[broken[:-1] & ~broken[1:]],
    ]
    return Target.from_checks(
        "Figure 1",
        "In a simulated path, the station is working as each busy period begins and ends, "
        "and on both sides of each outage",
        kind="figure",
        section="wu-path",
        checks=[set(states) == {"serving"} for states in neighbours],
    )


def _claims() -> Iterator[Target]:
    queue = EXAMPLE_2.queue(_THRESHOLD)
    names = ["unavailability", "expected_failures"]
    names += ["facility_unavailability", "expected_facility_failures"]
    chains = [markov.transient(queue, _TIMES, initial=i) for i in _STARTS]
    curves = np.array([[getattr(chain, name) for name in names] for chain in chains])
    yield Target.from_checks(
        "Theorems 1–4",
        "The four transforms, inverted, against a Markov chain",
        kind="claim",
        section="wu-sign",
        checks=np.isclose(_theorems(corrected=False), curves, 0, 1e-8),
        explained=np.isclose(_theorems(corrected=True), curves, 0, 1e-8),
        note=r"They need a plus in $\Delta(s)$.",
    )

    checks = []
    for example, crowding in product(_EXAMPLES, (1, 5)):
        crowded = replace(example, arrival_rate=crowding * example.arrival_rate)
        ours = exact.long_run(crowded.queue(_THRESHOLD))
        checks += [math.isclose(getattr(ours, n), x) for n, x in printed_limits(crowded).items()]
    yield Target.from_checks(
        "The limits",
        "(10), (18), (22) and (30) in both examples, stable and overloaded",
        kind="claim",
        section="wu-limits",
        checks=checks,
    )

    # With one price set to 1 and the rest to 0, the printed cost is that price's measure.
    holding = replace(EXAMPLE_2, costs=Costs(holding=1))
    starting = replace(EXAMPLE_2, costs=Costs(per_cycle=1))
    checks = []
    for n in (1, 3, 10):
        chain = markov.steady_state(EXAMPLE_2.queue(n))
        checks.append(math.isclose(printed_cost(holding, n), chain.mean_number_in_system))
        checks.append(math.isclose(printed_cost(starting, n), 1 / chain.mean_cycle))
    yield Target.from_checks(
        "Cycle and mean number",
        "(34), and the mean number quoted in (35), against a Markov chain",
        kind="claim",
        section="wu-cycle",
        checks=checks,
    )


def _theorems(*, corrected: bool) -> list[np.ndarray]:
    """The four curves of Example 2 from each start, by inverting the printed transforms."""

    def curves(initial: int) -> np.ndarray:
        def transforms(s: np.ndarray) -> list[np.ndarray]:
            found = printed_transforms(
                EXAMPLE_2, _THRESHOLD, s, initial=initial, corrected=corrected
            )
            return list(found.values())

        return invert_laplace(transforms, _TIMES).value

    return [curves(initial) for initial in _STARTS]
