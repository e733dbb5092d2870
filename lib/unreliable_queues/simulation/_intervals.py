"""95% confidence intervals from independent rows or replications."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from .._checks import Floats
from ..measures import Estimate

_Z = 1.959963984540054


def _student(count: int) -> float:
    return float(special.stdtrit(count - 1, 0.975))


def _widened(half_width: Any, value: Any, unseen: ArrayLike) -> Any:
    """The longer side of a score interval, for a variance that grows with the mean.

    A run that met too few of the rare, large contributions underrates both its mean and its
    spread. This allows for that, and changes a narrow interval hardly at all. If nothing was met,
    the bound is z² events (the "rule of three", at 97.5%), each adding `unseen`.
    """
    relative = np.divide(half_width, 2 * value, out=np.zeros(np.shape(value)), where=value > 0)
    return np.maximum(
        half_width * (relative + np.sqrt(1 + relative**2)), _Z**2 * np.asarray(unseen)
    )


def ratio(tops: Floats, bottoms: Floats, grain: float = 0.0, *, share: bool = False) -> Estimate:
    """Σ tops / Σ bottoms over independent rows, with a jackknife interval.

    `tops` may have a second axis. `grain` is about what one rare event adds to it, and `share`
    marks a ratio that lies in [0, 1].
    """
    rows, total = len(bottoms), bottoms.sum()
    bottoms = bottoms.reshape(rows, *[1] * (tops.ndim - 1))
    value = tops.sum(axis=0) / total if total else np.zeros(tops.shape[1:])
    others = total - bottoms
    if (others > 0).all():
        shifts = (value * bottoms - tops) / others
        width = _student(rows) * np.sqrt((rows - 1) * shifts.var(axis=0))
        # What chance does not touch still varies by round-off, which is not worth showing.
        width = np.where(width > 1e-13 * value, width, 0.0)
        width = _widened(width, value, grain / total)
    else:
        width = np.full(np.shape(value), np.inf)
    if share:
        value, width = np.clip(value, 0, 1), np.minimum(width, 1)
    return Estimate(value, width) if tops.ndim > 1 else Estimate(float(value), float(width))


def proportion(hits: Floats, trials: int) -> Estimate:
    """The share of trials that hit, with the longer side of Wilson's interval."""
    value, pull = hits / trials, _Z**2 / trials
    reach = np.sqrt(pull * value * (1 - value) + pull**2 / 4)
    return Estimate(value, (reach + pull * np.abs(0.5 - value)) / (1 + pull))


def mean_count(sums: Floats, squares: Floats, trials: int, grain: float = 1.0) -> Estimate:
    """The mean of a count, from its sum and its sum of squares; events come `grain` at a time."""
    value = sums / trials
    variance = np.maximum(squares - sums * value, 0) / (trials - 1)
    width = _student(trials) * np.sqrt(variance / trials)
    return Estimate(value, _widened(width, value, grain / trials))


def arranged(estimate: Estimate, places: Any, certain: ArrayLike = False) -> Estimate:
    """The entries at `places`, in their shape, with no width where the value is `certain`."""
    width = np.where(certain, 0.0, estimate.half_width)
    return Estimate(estimate.value[places][()], width[places][()])
