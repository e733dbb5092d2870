"""How many terms an inversion needs before its error estimate can be believed.

A nearly periodic system puts ripples on its curves. At time t, a series of fewer than 2t / period
terms converges smoothly to the curve without them, so the first length must come from the model.
"""

import math
from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from .._checks import Complexes, Floats
from ..distributions import Time
from ..models import AdaptiveVacations, RetrialQueue, Server, VacationQueue
from ..models._queues import Queue
from ._completion import completion, completion_moments, outage, outage_moments
from ._resonances import Ripple, cut_short, may_resonate, resonances


def is_smooth(queue: Queue) -> bool:
    """Whether none of the queue's times puts jumps or kinks in its curves."""
    return all(time._smooth for time in queue._times.values())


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
    mean = server.service.mean
    yield Ripple(period, min(_lifetime(period, variance), services * mean))
    if may_resonate(server.service):
        yield from cut_short(_service_resonances(server, is_smooth(queue)), mean, services * mean)
    if server.failure_rate:
        yield from _outage_ripples(queue)
    if isinstance(queue, RetrialQueue):
        yield from _orbit_ripples(queue, load)


# With measured times the search costs more than an inversion, and users sweep over policies.
@lru_cache(maxsize=4)
def _service_resonances(server: Server, smooth: bool) -> tuple[Ripple, ...]:
    found = tuple(resonances(server.service.transform, server.service.mean, smooth))
    if not _regular_outages(server):
        return found
    # They put the ends of services on a finer grid.
    return *found, *resonances(partial(_completion_transform, server), server.service.mean, smooth)


def _completion_transform(server: Server, s: Complexes) -> Complexes:
    return 1 - completion(server, s).complement


def _regular_outages(server: Server) -> bool:
    parts = [time for time in (server.setup, *server.repair_phases) if time]
    return server.failure_rate > 0 and any(map(may_resonate, parts))


def _orbit_ripples(queue: RetrialQueue, load: float) -> Iterator[Ripple]:
    """Until the orbit empties, short idle spells follow regular services like a clock's ticks."""
    server, idle_rate = queue.server, queue._rates.idle
    period, variance = server.service._rhythm
    first, second = outage_moments(server)
    variance += server.failure_rate * server.service.mean * min(second - first**2, period**2 / 20)
    # An overloaded classical orbit retries ever faster, so that P(idle) falls like 1 / services.
    services, spell = math.inf if variance else 2e4, 0.0
    if queue.policy == "constant":
        spell = 1 / (idle_rate + queue.retrial_rate)
        variance += spell**2
        load, services = load * (1 + idle_rate / queue.retrial_rate), math.inf
    if load < 1:
        services = min(services, 8 / (1 - load) ** 2)
    longest = services * server.service.mean
    yield Ripple(period, min(_lifetime(period, variance), longest))
    if may_resonate(server.service):
        mean = server.service.mean + spell
        found = resonances(
            lambda s: _completion_transform(server, s) / (1 + s * spell), mean, is_smooth(queue)
        )
        yield from cut_short(found, mean, longest)


def _outage_ripples(queue: Queue) -> Iterator[Ripple]:
    server = queue.server
    first, second = outage_moments(server)
    spells = [(server.failure_rate, first, second - first**2)]
    if (facility := server.facility) and facility.failure_rate:
        spells.append((facility.failure_rate, *facility.replacement._rhythm))
    for rate, down, variance in spells:
        if rate * down > 0.1:  # Otherwise the exponential spells between outages blur any rhythm.
            period = down + 1 / rate
            yield Ripple(period, _lifetime(period, variance + rate**-2))
    if server.failure_rate * first > 1 and _regular_outages(server):
        up = 1 / server.failure_rate
        yield from resonances(
            lambda s: (1 - outage(server, s).complement) / (1 + s * up),
            first + up,
            is_smooth(queue),
        )
    if facility and facility.failure_rate * (time := facility.replacement).mean > 1:
        working = 1 / facility.failure_rate
        if may_resonate(time):
            yield from resonances(
                lambda s: time.transform(s) / (1 + s * working),
                time.mean + working,
                is_smooth(queue),
            )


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
        if may_resonate(vacation) and 1e-5 < rate * vacation.mean < 10 + 2 * threshold:
            for period, lifetime in _vacation_resonances(queue, vacation, entering):
                # The ripple is about as high as the chance of an entry in one period.
                if entering * period > (1e-8 if is_smooth(queue) else 1e-3):
                    yield Ripple(period, lifetime / slack)
    if isinstance(policy, AdaptiveVacations):
        yield from _limit_ripples(policy, rate)


def _vacation_resonances(queue: Queue, vacation: Time, entering: float) -> Iterator[Ripple]:
    """A rhythm of vacations lasts until the customers' work has put them out of step."""
    service, smooth = queue.server.service, is_smooth(queue)

    def cycle(s: Complexes) -> Complexes:
        shift = completion(queue.server, s).complement.real
        # Work that is exactly in step keeps every change on one grid, and the curves level out.
        shift = np.where(shift > 1e-9, shift, 1.0)
        return vacation.transform(s) * np.exp(-entering * vacation.mean * shift)

    yield from resonances(cycle, vacation.mean, smooth)
    # Regular services also leave alone the high harmonic that matches their own period.
    if may_resonate(service) and 30 < (harmonic := vacation.mean / service._rhythm[0]) < 1e6:
        yield from resonances(cycle, vacation.mean, smooth, skip=round(harmonic) - 16)


def _limit_ripples(policy: AdaptiveVacations, rate: float) -> Iterator[Ripple]:
    """If few customers enter, a long run of vacations up to the limit is itself a regular cycle."""
    (count, spread), vacation = policy._limit.mean_and_variance, policy.vacation
    run, waking = count * vacation.mean, rate * policy.idle_entry_probability
    if count > 1 and 0 < run < 1e100 and waking * run > 1:
        variance = (count * vacation.scv + spread) * vacation.mean**2 + waking**-2
        period = run + 1 / waking
        variance += rate * policy.entry_probability * run * period**2 / 20
        yield Ripple(period, _lifetime(period, variance))
