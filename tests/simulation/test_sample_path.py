"""A path obeys the model's rules, and its averages are the steady state's."""

import itertools

import numpy as np
import pytest

import unreliable_queues as uq
from reference_cases import QUEUES
from simulation_cases import exponential, line
from unreliable_queues import simulation

FACILITY = uq.RepairFacility(failure_rate=1, replacement=exponential(0.3))
QUEUE = line(
    uq.SingleVacation(vacation=exponential(1)),
    arrival_rate=0.3,
    setup=exponential(0.5),
    repair=[exponential(0.4), exponential(0.6)],
    facility=FACILITY,
)


def test_states_follow_the_rules():
    path = simulation.sample_path(QUEUE, 20_000, seed=1)
    labels = [f"{s}{p}" if p >= 0 else s for s, p in zip(path.state, path.phase, strict=True)]
    assert {(a, b) for a, b in itertools.pairwise(labels) if a != b} == {
        ("idle", "serving"),
        ("serving", "vacation"),
        ("vacation", "idle"),
        ("vacation", "serving"),
        ("serving", "setup"),
        ("setup", "repair0"),
        ("repair0", "replacement0"),
        ("replacement0", "repair0"),
        ("repair0", "repair1"),
        ("repair1", "replacement1"),
        ("replacement1", "repair1"),
        ("repair1", "serving"),
    }
    steps = np.diff(path.number_in_system)
    assert set(steps) == {-1, 0, 1}
    assert set(path.state[:-1][steps < 0]) == {"serving"}
    assert (np.diff(path.times) > 0).all()
    assert path.times[[0, -1]].tolist() == [0, 20_000]


def test_time_averages():
    path, exact = simulation.sample_path(QUEUE, 400_000, seed=2), uq.steady_state(QUEUE)
    shares = np.diff(path.times) / 400_000
    assert shares @ path.number_in_system[:-1] == pytest.approx(exact.mean_number_in_system, 0.04)
    assert shares @ (path.state[:-1] == "setup") == pytest.approx(exact.setup_probability, 0.04)


def test_the_threshold_calls_the_server_back():
    path = simulation.sample_path(QUEUES["wu"], 2000, seed=3)
    assert path.number_in_system[path.state == "vacation"].max() == 2


def test_a_longer_horizon_continues_the_path():
    short, long = (simulation.sample_path(QUEUE, end, 2, seed=4).to_frame() for end in (50, 5000))
    assert short.iloc[:-1].equals(long.iloc[: len(short) - 1])
    assert simulation.sample_path(QUEUE, 0, 2).to_frame().values.tolist() == [[2, "serving", -1]]
