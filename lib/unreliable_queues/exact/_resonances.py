"""Ripples that a mean and a variance do not reveal, read off a cycle's transform.

Measurements in tight clusters, or a regular repair with a rare long delay, have a large variance
and still keep a rhythm. If a cycle that repeats has the transform φ, a ripple of frequency ω
survives where φ(iω) is near 1, and shrinks by the factor |φ(iω)| in each cycle.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._checks import Complexes
from ..distributions import PhaseType, Time

# Frequencies, in turns per mean cycle. The whole numbers are among them.
_TURNS = np.arange(16, 1026) / 32
_FASTEST_DECAY = 0.7  # A ripple that halves in each cycle is gone before it could be missed.


class Ripple(NamedTuple):
    """An oscillation with the given period, which is negligible after its lifetime."""

    period: float
    lifetime: float


def may_resonate(time: Time) -> bool:
    """Whether the time may have sharp peaks. The others are not worth a search."""
    period, variance = time._rhythm
    sharp = not time._smooth or variance < period**2 / 10 or isinstance(time, PhaseType)
    return sharp and time.mean > 0


def resonances(
    cycle: Callable[[Complexes], Complexes],
    mean: float,
    smooth: bool,
    skip: int = 0,
) -> Iterator[Ripple]:
    """The ripples of a `cycle` with the given transform and mean, among 32 of its harmonics.

    Each lasts until it is well below the accuracy promised. Harmonics
    that fade one after another are left out, as an inversion's error estimate follows those; it
    cannot see one that stands out again after a gap. The search may `skip` the first harmonics.
    """
    turns = _TURNS + skip
    values = cycle(2j * np.pi * turns / mean)
    decays, in_phase = -np.log(np.clip(np.abs(values), 1e-300, 1)), np.cos(np.angle(values))
    middle = in_phase[1:-1]
    peaks = 1 + np.flatnonzero((middle > in_phase[:-2]) & (middle >= in_phase[2:]))
    fading, trough = (20.0 if smooth else 10.0) * mean, 0.0
    for turn, decay in zip(turns[peaks].tolist(), decays[peaks].tolist(), strict=True):
        lifetime = fading / decay if decay > 1e-12 else math.inf
        if lifetime > 1.5 * trough and decay < _FASTEST_DECAY:
            trough = lifetime
            alive = (in_phase > 0.9) & (decays < 1.5 * decay + 0.01)
            if skip or not _is_overtone(turn, alive):
                yield Ripple(mean / turn, lifetime)
        trough = min(trough, lifetime)


def cut_short(ripples: Iterable[Ripple], mean: float, longest: float) -> Iterator[Ripple]:
    """End the ripples of a cycle by the `longest` time; finer ones are smaller, and end sooner."""
    for period, lifetime in ripples:
        yield Ripple(period, min(lifetime, longest * min(3 * period / mean, 1)))


def _is_overtone(turn: float, alive: NDArray[np.bool_]) -> bool:
    """Whether an unbroken row of harmonics, all as `alive` as this one, leads up to it."""
    for count in range(2, int(turn / _TURNS[0]) + 1):
        if (np.interp(turn * np.arange(1, count) / count, _TURNS, alive) >= 0.5).all():
            return True
    return False
