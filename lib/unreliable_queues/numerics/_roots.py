"""The fixed point of a map of the unit disc into itself."""

from collections.abc import Callable

import numpy as np

from .._checks import Complexes
from .._errors import warn_inaccurate

_NEARLY = 1e-13
_ROUND_OFF = 1e-16
_MOST_STEPS = 300


def fixed_point_gap(
    complement: Callable[[Complexes, Complexes], Complexes], parameters: Complexes
) -> Complexes:
    """Solve z = f(p, z) inside the unit disc for each parameter p, and return 1 - z.

    Both sides work with the gap 1 - z, which keeps its digits when z is near 1:
    `complement(p, gap)` is 1 - f(p, 1 - gap), on flat arrays.
    """
    points = np.ravel(parameters)
    result = np.empty(points.size, complex)
    active, previous = np.arange(points.size), np.ones(points.size, complex)
    gap = complement(points, previous)
    previous_residual = gap - previous
    step = np.ones(points.size)
    for _ in range(_MOST_STEPS):
        residual = complement(points, gap) - gap
        with np.errstate(all="ignore"):
            following = gap - residual * ((gap - previous) / (residual - previous_residual))
            inside = following.real**2 + following.imag**2 <= 2 * following.real
        if not inside.all():
            # Plain iteration is slow but never leaves the disc, where the root is unique.
            following = np.where(inside, following, gap + residual)
        size, last_step, step = np.abs(gap), step, np.abs(following - gap)
        # The secant's next error is about the product of its last two steps, relative to the gap.
        settled = inside & (step * last_step < _ROUND_OFF * size**2)
        going = ~settled & (np.abs(residual) > _NEARLY * size)
        previous, previous_residual, gap = gap, residual, following
        if not going.all():
            result[active] = gap
            state = (active, points, previous, previous_residual, gap, step)
            active, points, previous, previous_residual, gap, step = (each[going] for each in state)
        if active.size == 0:
            break
    else:
        result[active] = gap
        warn_inaccurate(f"a root in the unit disc did not converge at {active.size} points")
    return result.reshape(np.shape(parameters))
