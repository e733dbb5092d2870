"""The idle period's law for each policy."""

from scipy import special

from ...distributions import Exponential
from ...distributions._limit import Limit
from ...models import AdaptiveVacations, MinNV, NPolicy, SingleVacation, VacationQueue
from ._adaptive import AdaptiveLaw
from ._idle import IdleLaw
from ._threshold import GeneralThresholdLaw, MemorylessThresholdLaw

_NEVER = 1e-17


def idle_law(queue: VacationQueue) -> IdleLaw:
    """The law of (I, Q) under the queue's policy."""
    rate, policy = queue.arrival_rate, queue.policy
    if isinstance(policy, NPolicy):
        return MemorylessThresholdLaw(rate, policy.threshold)
    if isinstance(policy, AdaptiveVacations):
        away, waiting = rate * policy.entry_probability, rate * policy.idle_entry_probability
        # The number of vacations is beside the point if they take no time.
        limit = policy._limit if policy.vacation.mean else Limit(fixed=1)
        return AdaptiveLaw(policy.vacation, limit, away, waiting)
    if policy is None or policy.vacation.mean == 0 or rate == 0:
        return MemorylessThresholdLaw(rate, 1)
    if isinstance(policy, MinNV):
        if policy.threshold == 1:
            return MemorylessThresholdLaw(rate, 1)
        if isinstance(policy.vacation, Exponential):
            return MemorylessThresholdLaw(rate, policy.threshold, policy.vacation.rate)
        # A threshold that no vacation lasts long enough to reach changes nothing.
        earliest = special.gammaincinv(policy.threshold, _NEVER) / rate
        if policy.vacation.survival(earliest) > _NEVER:
            return GeneralThresholdLaw(rate, policy.threshold, policy.vacation)
    limit = Limit(fixed=1) if isinstance(policy, SingleVacation) else Limit(stop=0.0)
    return AdaptiveLaw(policy.vacation, limit, rate, rate)
