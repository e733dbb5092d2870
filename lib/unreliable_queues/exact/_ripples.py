"""How many terms an inversion needs before its error estimate can be believed.

A nearly periodic system puts ripples on its curves. At time t, a series of fewer than 2t / period
terms converges smoothly to the curve without them, so the first length must come from the model.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .._checks import Floats
from ..models import RetrialQueue, Server, VacationQueue
from ..models._queues import Queue
from ._completion import completion_moments, outage_moments


class Ripple(NamedTuple):
    """An oscillation with the given period, which is negligible after its lifetime."""

    period: float
    lifetime: float


def terms_needed(ripples: list[Ripple], times: Floats) -> Floats:
    """The fewest terms that see every ripple still alive at each time."""
    terms = np.zeros_like(times)
    for period, lifetime in ripples:
        if period > 0:
            terms = np.maximum(terms, np.where(times < lifetime, 2.5 * times / period, 0))
    return terms


def _lifetime(period: float, variance: float) -> float:
    # After n periods the amplitude is exp(-2π² n variance / period²), here below 1e-10.
    return 1.2 * period * (period**2 / variance) if variance > 0 else math.inf


def server_ripples(queue: Queue, customers: float) -> Iterator[Ripple]:
    """Ripples from regular services or outages, when a busy period may open with `customers`."""
    server = queue.server
    period, variance = server.service._rhythm
    load = completion_moments(server, queue._rates).first
    # The jumps where a busy period may end are below 1e-4 a few hundred services after its mean.
    services = 300 + 3 * customers / max(abs(1 - load), 0.01)
    yield Ripple(period, min(_lifetime(period, variance), services * server.service.mean))
    if server.failure_rate:
        yield from _outage_ripples(server)
    if isinstance(queue, RetrialQueue):
        yield from _orbit_ripples(queue, load)


def _orbit_ripples(queue: RetrialQueue, load: float) -> Iterator[Ripple]:
    """Until the orbit empties, short idle spells follow regular services like a clock's ticks."""
    server, idle_rate = queue.server, queue._rates.idle
    period, variance = server.service._rhythm
    first, second = outage_moments(server)
    variance += server.failure_rate * server.service.mean * min(second - first**2, period**2 / 20)
    # An overloaded classical orbit retries ever faster, so that P(idle) falls like 1 / services.
    services = math.inf if variance else 2e4
    if queue.policy == "constant":
        variance += (idle_rate + queue.retrial_rate) ** -2
        load, services = load * (1 + idle_rate / queue.retrial_rate), math.inf
    if load < 1:
        services = min(services, 8 / (1 - load) ** 2)
    yield Ripple(period, min(_lifetime(period, variance), services * server.service.mean))


def _outage_ripples(server: Server) -> Iterator[Ripple]:
    first, second = outage_moments(server)
    spells = [(server.failure_rate, first, second - first**2)]
    if (facility := server.facility) and facility.failure_rate:
        spells.append((facility.failure_rate, *facility.replacement._rhythm))
    for rate, down, variance in spells:
        if rate * down > 0.1:  # Otherwise the exponential spells between outages blur any rhythm.
            period = down + 1 / rate
            yield Ripple(period, _lifetime(period, variance + rate**-2))


def policy_ripples(queue: Queue) -> Iterator[Ripple]:
    """Ripples from a regular vacation, or from the regular cycle under a high threshold."""
    if not isinstance(queue, VacationQueue) or queue.arrival_rate == 0:
        return
    rate, policy = queue.arrival_rate, queue.policy
    first, second = completion_moments(queue.server)
    # An overloaded queue ends its cycles early, and a heavy load blurs them at once.
    slack = max(1 - rate * first, 0.1)
    threshold = getattr(policy, "threshold", math.inf)
    vacation = getattr(policy, "vacation", None)
    if 1 < threshold < math.inf and (vacation is None or vacation.survival(threshold / rate / 2)):
        period = threshold / (rate * slack)
        yield Ripple(period, _lifetime(period, 0.4 * period**2 / threshold))
    if vacation is not None:
        period, variance = vacation._rhythm
        entering = rate * getattr(policy, "entry_probability", 1)
        if 1e-5 < rate * period < 10 + 2 * threshold:
            # Each customer's busy period shifts the phase of all later vacations.
            variance += entering * vacation.mean * min(second / slack, period**2 / 20)
            yield Ripple(period, _lifetime(period, variance) / slack)
