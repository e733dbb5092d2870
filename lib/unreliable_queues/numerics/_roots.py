"""The fixed point of a map of the unit disc into itself."""

from collections.abc import Callable

import numpy as np

from .._checks import Complexes
from .._errors import warn_inaccurate

_NEARLY = 1e-13
_MOST_STEPS = 300


def fixed_point_gap(
    complement: Callable[[Complexes, Complexes], Complexes], parameters: Complexes
) -> Complexes:
    """Solve z = f(p, z) inside the unit disc for each parameter p, and return 1 - z.

    Both sides work with the gap 1 - z, which keeps its digits when z is near 1:
    `complement(p, gap)` is 1 - f(p, 1 - gap), on flat arrays.
    """
    flat = np.ravel(parameters)
    result = np.empty(flat.size, complex)
    active, previous = np.arange(flat.size), np.ones(flat.size, complex)
    gap = complement(flat, previous)
    previous_residual = gap - previous
    for _ in range(_MOST_STEPS):
        residual = complement(flat[active], gap) - gap
        with np.errstate(all="ignore"):
            secant = gap - residual * ((gap - previous) / (residual - previous_residual))
            inside = secant.real**2 + secant.imag**2 <= 2 * secant.real
        # Plain iteration is slow but never leaves the disc, where the root is unique.
        following = np.where(inside, secant, gap + residual)
        result[active] = following
        going = np.abs(residual) > _NEARLY * np.abs(gap)
        if not going.any():
            break
        active, previous, previous_residual = active[going], gap[going], residual[going]
        gap = following[going]
    else:
        warn_inaccurate(f"a root in the unit disc did not converge at {active.size} points")
    return result.reshape(np.shape(parameters))
