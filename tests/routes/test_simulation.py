"""Simulation agrees with the transforms where no chain can: on times that are not phase-type."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import unreliable_queues as uq
from random_models import QUEUES, seeded

# A half-width is two standard errors. Chance passes five of them once in two million values, and
# this file compares about a thousand.
HALF_WIDTHS = 2.5


def assert_consistent(estimate, expected, slack=0):
    assert np.all(np.abs(estimate.value - expected) <= HALF_WIDTHS * estimate.half_width + slack)


def compare_steady_states(queue, customers):
    simulated = uq.simulation.steady_state(queue, customers=customers, seed=0).to_frame()
    assert_consistent(simulated, uq.steady_state(queue).to_frame()["value"], slack=1e-12)


@pytest.mark.parametrize("kind", QUEUES)
@seeded(3)
@given(data=st.data())
def test_random_models(kind, data):
    compare_steady_states(data.draw(QUEUES[kind]), 300_000)


SERVER = uq.Server(
    service=uq.Gamma(mean=0.6, scv=1.7),
    failure_rate=0.3,
    setup=uq.Uniform(low=0.1, high=0.5),
    repair=[uq.Deterministic(value=0.35), uq.Lognormal(mean=0.4, scv=0.6)],
    facility=uq.RepairFacility(failure_rate=0.5, replacement=uq.Weibull(mean=0.3, shape=1.5)),
)
LINE = uq.VacationQueue(arrival_rate=0.7, server=SERVER)
ORBIT = uq.RetrialQueue(
    arrival_rate=uq.ArrivalRates(idle=0.5, serving=0.8, setup=0.3, repair=(0.2, 1.1)),
    server=replace(SERVER, service=uq.Deterministic(value=0.6)),
    retrial_rate=2.3,
)
AWKWARD = {
    "min(N, V)": replace(LINE, policy=uq.MinNV(threshold=4, vacation=uq.Deterministic(value=4.4))),
    "single": replace(LINE, policy=uq.SingleVacation(vacation=uq.Uniform(low=1, high=4))),
    "adaptive": replace(
        LINE,
        policy=uq.AdaptiveVacations(
            vacation=uq.Gamma(mean=1.3, scv=0.3),
            limit=stats.binom(4, 0.4, loc=1),
            entry_probability=0.4,
            idle_entry_probability=0.8,
        ),
    ),
    "classical": ORBIT,
    "constant": replace(ORBIT, policy="constant"),
}


@pytest.mark.parametrize("kind", AWKWARD)
def test_every_measure_on_general_times(kind):
    queue, times = AWKWARD[kind], [0.9, 3.3, 11.1]
    compare_steady_states(queue, 1_000_000)
    pmf = uq.simulation.queue_length_pmf(queue, 8, seed=1)
    assert_consistent(pmf, uq.queue_length_pmf(queue, 8))
    if isinstance(queue, uq.VacationQueue):
        tail = uq.simulation.waiting_time_survival(queue, times, seed=2)
        assert_consistent(tail, uq.waiting_time_survival(queue, times))

    run = {"initial": 2, "replications": 100_000, "seed": 3}
    simulated, exact = uq.simulation.transient(queue, times, **run), uq.transient(queue, times, 2)
    for name in exact.to_frame():
        assert_consistent(getattr(simulated, name), getattr(exact, name))
    survival = uq.simulation.reliability(queue, times, **run)
    assert_consistent(survival, uq.reliability(queue, times, 2))
    life = uq.simulation.mean_time_to_failure(queue, **run)
    assert_consistent(life, uq.mean_time_to_failure(queue, 2))
