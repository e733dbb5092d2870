"""Transforms and the Markov chain agree on random phase-type models."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import unreliable_queues as uq
from random_models import POLICIES, QUEUES, seeded

TIMES = [0, 0.4, 3, 15]


@pytest.mark.parametrize("kind", QUEUES)
@seeded(10)
@given(data=st.data())
def test_steady_state_and_queue_length(kind, data):
    queue = data.draw(QUEUES[kind])
    exact, chain = (route.steady_state(queue).to_frame() for route in (uq.exact, uq.markov))
    assert exact["value"].to_dict() == pytest.approx(chain["value"].to_dict(), rel=1e-8)
    expected = uq.markov.queue_length_pmf(queue, 25)
    assert uq.queue_length_pmf(queue, 25) == pytest.approx(expected, abs=1e-9)


@pytest.mark.parametrize("kind", QUEUES)
@pytest.mark.parametrize("starts", [st.just(0), st.integers(1, 8)], ids=["empty", "not empty"])
@seeded(5)
@given(data=st.data())
def test_transients_and_first_failure(kind, starts, data):
    queue, initial = data.draw(QUEUES[kind]), data.draw(starts)
    exact, chain = (route.transient(queue, TIMES, initial) for route in (uq.exact, uq.markov))
    assert np.array(exact.to_frame()) == pytest.approx(np.array(chain.to_frame()), abs=1e-8)
    expected = uq.markov.reliability(queue, TIMES, initial)
    assert uq.reliability(queue, TIMES, initial) == pytest.approx(expected, abs=1e-8)
    expected = uq.markov.mean_time_to_failure(queue, initial)
    assert uq.mean_time_to_failure(queue, initial) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("kind", POLICIES)
@seeded(6)
@given(data=st.data())
def test_waiting_time(kind, data):
    queue = data.draw(QUEUES[kind])
    times = [*TIMES, uq.waiting_time_quantile(queue, 0.95)]
    expected = uq.markov.waiting_time_survival(queue, times)
    assert uq.waiting_time_survival(queue, times) == pytest.approx(expected, abs=1e-8)
    assert expected[-1] == pytest.approx(0.05, abs=1e-8)
