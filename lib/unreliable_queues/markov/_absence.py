"""Every vacation policy, restated as one set of rules for a server that is away."""

import math
from dataclasses import dataclass, field

import numpy as np

from .._checks import Floats
from ..distributions._limit import Limit
from ..models import AdaptiveVacations, NPolicy, SingleVacation, VacationQueue
from ._generator import Rules
from ._linear import Occupation
from ._phases import Phases, phases_of

_MOST_VACATIONS = 2**20
_NEGLIGIBLE = 1e-14


@dataclass(frozen=True)
class Absence:
    """What the server does from the moment the system empties."""

    vacation: Phases
    """With no phases, the server goes straight to waiting."""
    entry_rate: float
    """The rate at which customers enter during a vacation."""
    waiting_rate: float
    """The same while the server waits, after its last vacation."""
    threshold: float = math.inf
    """This many customers call the server back."""
    stop: Floats = field(default_factory=lambda: np.zeros(1))
    """The chance that the first, second, ... empty vacation is the last. The final one repeats."""


def absence_of(queue: VacationQueue) -> Absence:
    """The rules of a queue's policy."""
    policy, rate = queue.policy, queue.arrival_rate
    if isinstance(policy, NPolicy):
        rules = Rules()
        rules.states(1)
        return Absence(Phases(np.ones(1), rules.generator()), rate, rate, policy.threshold)
    vacation = phases_of(getattr(policy, "vacation", None))
    if isinstance(policy, SingleVacation):
        return Absence(vacation, rate, rate, stop=np.ones(1))
    if isinstance(policy, AdaptiveVacations):
        entry_rate = rate * policy.entry_probability
        stop = _stopping_chances(policy, vacation, entry_rate) if rate else np.ones(1)
        return Absence(vacation, entry_rate, rate * policy.idle_entry_probability, stop=stop)
    threshold = getattr(policy, "threshold", math.inf) if vacation.size else math.inf
    return Absence(vacation, rate, rate, threshold)


def _stopping_chances(policy: AdaptiveVacations, vacation: Phases, entry_rate: float) -> Floats:
    """P(H = j | H >= j), for as many vacations in a row as can happen."""
    limit = policy._limit
    if limit.stop is not None or not vacation.size:
        return np.array([limit.stop or 1.0])
    time_in_phase = Occupation(vacation.generator.with_exits(entry_rate))(vacation.start)
    nobody_enters = min(float(time_in_phase @ vacation.end), 1.0)
    # Stopping early leads to the last wait, so the longer that is, the rarer it must be.
    negligible = _NEGLIGIBLE * max(policy.idle_entry_probability, 1e-100)
    count = 64
    while count <= _MOST_VACATIONS:
        allowed = _allowed(limit, count)
        unreached = allowed * nobody_enters ** np.arange(count + 1) < negligible
        if unreached.any():
            allowed = np.r_[allowed[: unreached.argmax()], 0.0]
            return 1 - allowed[1:] / allowed[:-1]
        count *= 4
    raise ValueError(
        f"limit is too large for so few arrivals per vacation: the chain would have to count more "
        f"than {_MOST_VACATIONS:,} vacations in a row. A geometric limit needs no count"
    )


def _allowed(limit: Limit, count: int) -> Floats:
    """P(H > j) for j up to `count`, less the round-off at which a spent tail levels out."""
    allowed = limit.survival(np.arange(count + 1))
    spent = allowed[-1] < 1e-10 and allowed[-1] == allowed[count // 2]
    return allowed - allowed[-1] if spent else allowed
