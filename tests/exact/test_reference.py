"""The exact route against values from Markov chains and from other software."""

import numpy as np
import pytest
from scipy import integrate

import unreliable_queues as uq
from reference_cases import QUEUES, STARTS, TIMES, VALUES

M, E2 = uq.Exponential(mean=1), uq.Erlang(stages=2, mean=1)


@pytest.mark.parametrize("case", QUEUES)
def test_steady_state(case):
    expected, state = dict(VALUES[case]["steady state"]), uq.steady_state(QUEUES[case])
    pmf = expected.pop("queue_length_pmf")
    assert uq.queue_length_pmf(QUEUES[case], len(pmf)) == pytest.approx(pmf, abs=1e-10)
    for name, value in expected.items():
        assert getattr(state, name) == pytest.approx(value, rel=1e-9), name


@pytest.mark.parametrize(
    ("case", "start"),
    [(case, start) for case in QUEUES for start in STARTS if start in VALUES[case]],
)
def test_transient_and_first_failure(case, start):
    queue, initial, expected = QUEUES[case], STARTS[start], dict(VALUES[case][start])
    mean = expected.pop("mean_time_to_failure")
    assert uq.mean_time_to_failure(queue, initial) == pytest.approx(mean, rel=1e-9)
    survival = expected.pop("reliability")
    assert uq.reliability(queue, TIMES, initial) == pytest.approx(survival, abs=1e-8)
    result = uq.transient(queue, TIMES, initial)
    for name, values in expected.items():
        assert getattr(result, name) == pytest.approx(values, abs=1e-8), name


def second_moment(queue, horizon):
    times = np.linspace(0, np.sqrt(horizon), 801) ** 2
    return integrate.simpson(2 * times * uq.waiting_time_survival(queue, times), x=times)


@pytest.mark.parametrize("case", [case for case in QUEUES if "waiting time" in VALUES[case]])
def test_waiting_time(case):
    queue, expected = QUEUES[case], VALUES[case]["waiting time"]
    assert uq.steady_state(queue).mean_waiting_time == pytest.approx(expected["mean"], rel=1e-9)
    assert uq.waiting_time_survival(queue, TIMES) == pytest.approx(expected["survival"], abs=1e-8)
    second = second_moment(queue, 25 * expected["mean"])
    assert second == pytest.approx(expected["second_moment"], rel=1e-6)
    levels = 1 - np.array(expected["survival"][:2])
    assert uq.waiting_time_quantile(queue, levels) == pytest.approx(TIMES[:2], rel=1e-7)


# From most-queue 2.9, except the N-policy's second moment: there it gives 56/3, by a decomposition
# that does not hold. Conditioning on the customer's place in the cycle gives 44/3.
OTHER_SOFTWARE = [
    (0.5, (M, 0.2, uq.Exponential(mean=0.5)), None, 1.4, 7.17777777778),
    (0.6, (E2, 0.3, uq.Deterministic(value=0.8)), None, 2.9278125, None),
    (0.7, (E2, 0, None), uq.MultipleVacations(vacation=uq.Deterministic(value=1.5)), 2.5, 71 / 6),
    (0.5, (M, 0, None), uq.NPolicy(threshold=3), 3, 44 / 3),
]


@pytest.mark.parametrize(("rate", "parts", "policy", "mean", "second"), OTHER_SOFTWARE)
def test_waiting_moments_from_other_software(rate, parts, policy, mean, second):
    server = uq.Server(service=parts[0], failure_rate=parts[1], repair=parts[2])
    queue = uq.VacationQueue(arrival_rate=rate, server=server, policy=policy)
    assert uq.steady_state(queue).mean_waiting_time == pytest.approx(mean, rel=1e-12)
    if second:
        assert second_moment(queue, 60) == pytest.approx(second, rel=1e-5)
