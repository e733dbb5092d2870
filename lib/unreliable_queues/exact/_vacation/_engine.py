"""The formulas that serve every vacation policy, in terms of its idle period (I, Q)."""

from typing import Any

from ..._checks import Complexes
from ...models import Server, VacationQueue
from ...numerics._series import power_gap
from .._completion import busy_period_gap, completion, completion_moments, failure_free, product
from .._cycle import Cycle
from ._laws import idle_law


def _split(
    queue: VacationQueue, server: Server, s: Complexes, killing: float, initial: int
) -> tuple[Any, Any]:
    """Discounted idle time, and s times the discounted busy time if `killing` is zero.

    With b the busy period's transform, the idle time from i customers is
    b^i (1 - E[exp(-sI)]) / (s (1 - E[exp(-sI) b^Q])). Busy time is discounted at s + killing.
    """
    gap = busy_period_gap(server, queue._rates, s + killing)
    law = idle_law(queue).transforms(s, gap)
    opening = power_gap(gap, max(initial, 1))
    cycles = (1 - opening) / (s * law.length + law.gain)
    idle, busy = cycles * law.length, opening + cycles * law.gain
    if initial:
        return idle, busy
    first_wait = 1 / (s + queue.arrival_rate)
    arrival = queue.arrival_rate * first_wait
    return first_wait + arrival * idle, arrival * busy


def busy_transform(queue: VacationQueue, s: Complexes, initial: int) -> Complexes:
    """The Laplace transform of P(busy at t)."""
    return _split(queue, queue.server, s, 0.0, initial)[1] / s


def idle_before_failure(queue: VacationQueue, s: Complexes, initial: int) -> Complexes:
    """The Laplace transform of P(idle at t, and no failure yet)."""
    return _split(queue, failure_free(queue.server), s, queue.server.failure_rate, initial)[0]


def overloaded_busy_probability(queue: VacationQueue) -> float:
    """An overloaded server, sooner or later, never rests again."""
    return 1.0


def cycle(queue: VacationQueue) -> Cycle:
    """Renewal-reward over one idle period and the busy period that follows."""
    idle, rate = idle_law(queue).moments(), queue.arrival_rate
    first, second = completion_moments(queue.server)
    slack = 1 - rate * first
    served = idle.customers / slack
    length = idle.length + served * first
    plain_wait = rate * second / (2 * slack)
    wait = plain_wait + product(first, idle.pairs / idle.customers) + idle.waiting / served
    return Cycle(served / length, wait, length)


def queue_length_generating_function(queue: VacationQueue, z: Complexes) -> Complexes:
    """E[z^(number in the system)] at a random time."""
    gap, rate = 1 - z, queue.arrival_rate
    law = idle_law(queue).transforms(0.0, gap)
    during = completion(queue.server, rate * gap).total
    starts = z * law.gain / (gap * (1 - rate * during))  # Services begun, by the number present.
    return (law.occupancy + starts * during) / cycle(queue).mean_cycle


def waiting_survival_transform(queue: VacationQueue, s: Complexes) -> Complexes:
    """The Laplace transform of P(W > t).

    Customers who come in a busy period wait for the work they find. The Q who open it may also
    have waited for later arrivals, so the policy supplies their share.
    """
    law, rate = idle_law(queue), queue.arrival_rate
    during = completion(queue.server, s).total
    later = rate * law.transforms(0.0, s * during).gain / (s * (1 - rate * during))
    return (1 - (law.waits(s, during) + later) / _served(queue)) / s


def no_wait_probability(queue: VacationQueue) -> float:
    """P(W = 0)."""
    return idle_law(queue).immediate(1 - queue.server.service.survival(0.0)) / _served(queue)


def _served(queue: VacationQueue) -> float:
    figures = cycle(queue)
    return figures.throughput * figures.mean_cycle
