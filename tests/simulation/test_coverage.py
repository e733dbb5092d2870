"""Over many seeds, about 95% of the intervals must hold the exact value."""

import numpy as np
import pytest
from scipy import stats

import unreliable_queues as uq
from reference_cases import QUEUES
from simulation_cases import line, measures, orbit
from unreliable_queues import simulation

SEEDS = 300
# A count of hits is binomial. With 95% intervals it passes each bound once in 20,000.
FEWEST, MOST = stats.binom(SEEDS, 0.95).interval(1 - 1e-4)
WU = QUEUES["wu"]


def hits(function, *arguments, **run):
    """For each value, how many seeds give an interval that holds the exact route's."""

    def values(result):
        return measures(result).values() if hasattr(result, "busy_probability") else [result]

    exact = np.hstack(list(values(getattr(uq, function)(*arguments))))
    total = 0
    for seed in range(SEEDS):
        found = values(getattr(simulation, function)(*arguments, seed=seed, **run))
        value, width = np.hstack([np.vstack([each.value, each.half_width]) for each in found])
        total += np.abs(value - exact) <= width
    return total[exact != 0]


@pytest.mark.parametrize(
    ("function", "arguments", "run"),
    [
        ("steady_state", [WU], {"customers": 20_000}),
        ("steady_state", [line(arrival_rate=0.75)], {"customers": 80_000}),
        ("steady_state", [orbit(0.25)], {"customers": 30_000}),
        ("queue_length_pmf", [WU, 4], {"replications": 5000}),
        ("waiting_time_survival", [WU, [1, 3]], {"customers": 20_000}),
        ("waiting_time_quantile", [WU, 0.9], {"customers": 20_000}),
        ("reliability", [WU, [5, 10]], {"replications": 1000}),
        ("mean_time_to_failure", [WU], {"replications": 1000}),
    ],
)
def test_intervals_are_neither_too_narrow_nor_too_wide(function, arguments, run):
    found = hits(function, *arguments, **run)
    assert found.min() >= FEWEST
    assert found.max() <= MOST


def test_transient_intervals():
    found = hits("transient", WU, [2, 10], replications=2000)
    assert found.min() >= FEWEST
    assert np.median(found) <= MOST


@pytest.mark.parametrize(
    ("function", "arguments", "run"),
    [
        # Two failures per run on average, and none in one run of seven.
        ("steady_state", [line(failure_rate=2e-4)], {"customers": 10_000}),
        ("queue_length_pmf", [WU, 25], {"customers": 10_000}),
        ("waiting_time_survival", [WU, [7, 9, 11, 13]], {"customers": 10_000}),
        ("transient", [WU, [0.05, 0.2, 0.5]], {"replications": 200}),
    ],
)
def test_rare_events_are_covered_too(function, arguments, run):
    assert hits(function, *arguments, **run).min() >= FEWEST


@pytest.mark.filterwarnings("ignore::unreliable_queues.AccuracyWarning")
def test_long_tails_are_covered():
    queue = line(service=uq.Lognormal(mean=1, scv=4), failure_rate=0)
    assert hits("steady_state", queue, customers=20_000).min() >= FEWEST
