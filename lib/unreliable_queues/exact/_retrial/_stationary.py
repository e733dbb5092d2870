"""The retrial queue in the long run.

Let P(z) = E[z^orbit; idle], and h(z) = (1 - k(z)) / (1 - z), where k counts the arrivals in a
completion time, so that h(1) is the load. Customers leave each level of the orbit as fast as they
reach it. So under either policy retrials succeed at the rate λ P h / (1 - h), and services start
at the rate λ P / (1 - h), where λ is the idle arrival rate.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._checks import Complexes
from ...models import RetrialQueue, Server
from ...models._queues import StateRates
from ...numerics._quadrature import integrals_from_zero
from .._completion import Moments, completion, completion_moments, outage_moments, product
from .._cycle import Cycle


def cycle(queue: RetrialQueue) -> Cycle:
    """Throughput, mean wait and mean cycle; for classical retrials, Singh's (44) and (47)."""
    rate, ratio = queue._rates.idle, queue._rates.idle / queue.retrial_rate
    length = completion_moments(queue.server).first
    load, pairs = completion_moments(queue.server, queue._rates)
    slack = 1 - load
    spread = slack + rate * length  # Singh's χ: the idle probability is slack / spread.
    crowding = pairs / (2 * slack)
    if queue.policy == "classical":
        retrying = load / slack
        log_cycle = _exponent(queue, np.ones(1, complex))[0].real + math.log(spread / slack)
        with np.errstate(over="ignore"):
            mean_cycle = float(np.exp(log_cycle - math.log(rate)))
    else:
        retrying = (load + crowding) / (slack - ratio * load)
        mean_cycle = spread / (slack - ratio * load) / rate
    wait = retrying * spread / queue.retrial_rate + product(length, crowding)
    return Cycle(rate / spread, wait + _waiting_in_one_completion(queue), mean_cycle)


def overloaded_busy_probability(queue: RetrialQueue) -> float:
    """An endless orbit ends each idle spell at once, unless it retries at a constant rate."""
    if queue.policy == "classical":
        return 1.0
    length = completion_moments(queue.server).first
    return length / (length + 1 / (queue._rates.idle + queue.retrial_rate))


def queue_length_generating_function(queue: RetrialQueue, z: Complexes) -> Complexes:
    """E[z^(number in the system)] at a random time; for classical retrials, Singh's (42)."""
    rate, ratio, gap = queue._rates.idle, queue._rates.idle / queue.retrial_rate, 1 - z
    load = completion_moments(queue.server, queue._rates).first
    spread = 1 - load + rate * completion_moments(queue.server).first
    during = completion(queue.server, 0.0, gap, queue._rates)
    tail = _tail(during.complement, gap, load)
    if queue.policy == "classical":
        idle: Any = (1 - load) * np.exp(-_exponent(queue, gap))
    else:
        idle = (1 - load - ratio * load) * (1 - tail) / (1 - tail - ratio * z * tail)
    return idle * (1 + rate * z * during.total / (1 - tail)) / spread


def _tail(complement: Complexes, gap: Complexes, load: float) -> Complexes:
    """h(z), from 1 - k and 1 - z."""
    return np.where(gap == 0, load, complement / np.where(gap == 0, 1, gap))


def _exponent(queue: RetrialQueue, gap: Complexes) -> Complexes:
    """log(P(1) / P(z)) under classical retrials, at z = 1 - gap: Singh's (19)."""
    load = completion_moments(queue.server, queue._rates).first

    def odds(gap: Complexes) -> Complexes:
        tail = _tail(completion(queue.server, 0.0, gap, queue._rates).complement, gap, load)
        return tail / (1 - tail)

    # Near z = 1, round-off in 1 - h grows as the load nears 1.
    tolerance = 1e-13 + 1e-14 / (1 - load)
    return queue._rates.idle / queue.retrial_rate * integrals_from_zero(odds, gap, tolerance)


def _waiting_in_one_completion(queue: RetrialQueue) -> float:
    """The mean total time that those who arrive during a completion time wait until its end."""
    server, rates = queue.server, queue._rates
    down = arrived = waited = 0.0
    for rate, part in _outage_parts(server, rates):
        waited += arrived * part.first + product(rate, part.second) / 2
        down, arrived = down + part.first, arrived + rate * part.first
    failing, service = server.failure_rate, server.service
    across = (rates.serving + failing * arrived) * (1 + failing * down)
    return product(across, service.moment(2)) / 2 + product(failing * service.mean, waited)


def _outage_parts(server: Server, rates: StateRates) -> Iterator[tuple[float, Moments]]:
    """The arrival rate and the moments of the set-up, and then of each repair phase."""
    each = (rates.setup, *rates.repair)
    for rate, (setup, *repair) in zip(each, np.eye(len(each)).tolist(), strict=True):
        yield rate, outage_moments(server, StateRates(0.0, 0.0, setup, tuple(repair)))
