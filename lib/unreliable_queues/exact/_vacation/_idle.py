"""What a policy must supply: the joint law of the idle period I and the number Q at its end."""

from typing import Any, NamedTuple, Protocol

from ..._checks import Complexes


class IdleTransforms(NamedTuple):
    """Transforms of the idle period at s and z = 1 - gap. None is a difference from 1."""

    length: Any
    """(1 - E[exp(-sI)]) / s."""
    occupancy: Any
    """E ∫ exp(-st) z^(number waiting at t) dt over I."""
    gain: Any
    """E[exp(-sI) (1 - z^Q)]."""


class IdleMoments(NamedTuple):
    """Means over one idle period."""

    length: float
    """E[I]."""
    customers: float
    """E[Q]."""
    pairs: float
    """E[Q (Q - 1) / 2]."""
    waiting: float
    """The time that the Q customers wait, in all, before I ends."""


class IdleLaw(Protocol):
    """The idle period under one policy."""

    def transforms(self, s: Any, gap: Any) -> IdleTransforms:
        """The transforms, for a flat array of gaps and either one s or one for each."""

    def moments(self) -> IdleMoments:
        """The means."""

    def waits(self, s: Complexes, completion: Complexes) -> Complexes:
        """E Σ exp(-s W) over the Q customers, given (1 - c(s)) / s for the completion time."""

    def immediate(self, instant: float) -> float:
        """How many of the Q wait no time at all, if a service takes none with chance `instant`."""
