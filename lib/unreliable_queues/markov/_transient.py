"""Measures that depend on the start. They need no steady state."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Floats
from ..measures import Transient
from ..models import NPolicy
from ..models._guards import require_queue
from ..models._queues import Queue
from ._budget import Budget
from ._chain import Chain, Model, dies_out
from ._evolution import Evolution
from ._generator import Rules
from ._linear import stationary
from ._phases import require_phase_type
from ._truncation import bracketed


def transient(queue: Queue, times: ArrayLike, initial: int = 0) -> Transient[Any]:
    """The server's state at given times, and its failures up to them.

    Parameters
    ----------
    queue
        A `VacationQueue` or a `RetrialQueue` with phase-type times, stable or not.
    times
        One time or an array of them, in any order. Each measure has the same shape.
    initial
        The number of customers at time 0. With none, the server waits for the first arrival.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> server = uq.Server(service=uq.Exponential(mean=1))
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=server)
    >>> uq.markov.transient(queue, [0, 1e6]).busy_probability
    array([0. , 0.5])
    """
    initial = _check(queue, initial)
    points = _checks.times(times)
    _checks.memory(f"times, with {points.size} values,", 400 * points.size)
    model = Model.of(queue)
    server = model.server
    rewards = (
        np.ones(server.size),
        1 - server.serving,
        server.replacing,
        queue.server.failure_rate * server.serving,
        server.facility_failure_rates,
    )

    def solve(chain: Chain, budget: Budget) -> tuple[Floats, float]:
        rows = np.array([*map(chain.when_busy, rewards), chain.losing, chain.emptying])
        evolution = Evolution(chain.generator, chain.start(initial), rows, budget)
        means, totals = evolution(points.ravel())
        return np.r_[np.clip(means[:3], 0, 1), np.maximum(totals[3:5], 0)], _loss(*totals[5:])

    results = bracketed(model, solve, initial, most=_highest_level(model, initial, points))
    busy, down, replacing, failures, facility_failures = results.reshape(5, *points.shape)
    return Transient(
        times=points[()],
        busy_probability=busy,
        unavailability=down,
        expected_failures=failures,
        facility_unavailability=replacing,
        expected_facility_failures=facility_failures,
    )


def reliability(queue: Queue, times: ArrayLike, initial: int = 0) -> Any:
    """The probability that the server has not failed by each of the `times`.

    Parameters
    ----------
    queue
        A `VacationQueue` or a `RetrialQueue` with phase-type times, stable or not.
    times
        One time or an array of them, in any order. The result has the same shape.
    initial
        The number of customers at time 0. With none, the server waits for the first arrival.
    """
    initial = _check(queue, initial)
    points = _checks.times(times)
    _checks.memory(f"times, with {points.size} values,", 200 * points.size)
    if not queue.server.failure_rate:
        return np.ones(points.shape)[()]
    model = Model.of(queue, outages=False)

    def solve(chain: Chain, budget: Budget) -> tuple[Floats, float]:
        until_failure = chain.generator.with_exits(chain.when_busy(queue.server.failure_rate))
        rows = np.array([np.ones(until_failure.size), chain.losing, chain.emptying])
        means, totals = Evolution(until_failure, chain.start(initial), rows, budget)(points.ravel())
        return np.clip(means[0], 0, 1), _loss(*totals[1:])

    results = bracketed(model, solve, initial, most=_highest_level(model, initial, points))
    return results.reshape(points.shape)[()]


def mean_time_to_failure(queue: Queue, initial: int = 0) -> float:
    """The mean time until the server first fails; infinite if it might never.

    Parameters
    ----------
    queue
        A `VacationQueue` or a `RetrialQueue` with phase-type times, stable or not.
    initial
        The number of customers at time 0. With none, the server waits for the first arrival.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> time = uq.Exponential(mean=1)
    >>> server = uq.Server(service=time, failure_rate=0.5, repair=time)
    >>> round(uq.markov.mean_time_to_failure(uq.VacationQueue(arrival_rate=1, server=server)), 9)
    4.0
    """
    initial = _check(queue, initial)
    failure_rate = queue.server.failure_rate
    if not failure_rate or not queue.server.service.mean or dies_out(queue):
        return math.inf
    model = Model.of(queue, outages=False)

    def solve(chain: Chain, budget: Budget) -> tuple[Floats, float]:
        # Start afresh after each failure. The mean time between failures is then a ratio of
        # stationary probabilities, which keeps its digits however rare failures are.
        rules, start = Rules(), chain.start(initial)
        budget.spend(2000 * start.size, start.size)
        working, failed = rules.states(start.size), rules.states(1)
        rules.within(working, chain.generator)
        rules.move(chain.busy, failed, failure_rate)
        rules.branch(failed, failure_rate, working, start)
        shares = stationary(rules.generator(), np.r_[start, 0])[working]
        busy = float(shares[chain.busy].sum())
        cycles = shares @ chain.emptying + failure_rate * busy
        return np.array([shares.sum() / busy]), float(shares @ chain.losing / cycles)

    least = model.threshold if isinstance(queue.policy, NPolicy) else 0
    return float(bracketed(model, solve, initial, least)[0]) / failure_rate


def _check(queue: Queue, initial: int) -> int:
    require_queue(queue)
    require_phase_type(queue)
    return _checks.count("initial", initial)


def _loss(lost: Floats, cycles: Floats) -> float:
    return float((np.abs(lost) / np.maximum(cycles, 1)).max(initial=0))


def _highest_level(model: Model, initial: int, times: Floats) -> float:
    """A level that the queue would not reach in time, even if nobody left."""
    rate = model.server.arrival_rates.max(initial=model.queue._rates.idle)
    arrivals = float(rate * times.max(initial=0))
    return initial + arrivals + 9 * math.sqrt(arrivals) + 16
