"""The solution of drift(x) y' = decay(x) y - source(x) that is regular where the drift vanishes.

Let a point start at 0 and move by dx/du = drift(x), so that it tends to the root. Then y(0) is the
source it collects, discounted at the rate decay(x). We follow it panel by panel, until one panel
reaches the root or the discount leaves nothing to collect. Most problems need just one panel.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import special

from .._checks import Complexes, Floats
from ._collocation import DEGREE, FRACTIONS, Coefficients, solve_panel

_PROBLEMS_AT_ONCE = 2**11
# Noisy coefficients can defeat any panel. So after many tries the tolerance is relaxed, and the
# last try goes to the root whatever its error. Both show in the error that is returned.
_STRICT_TRIES = 100
_MOST_TRIES = 300
_RELAXATION = 1.1
# A stride of h shrinks the distance to the root by exp(-h). Beyond this one, go all the way.
_LONGEST_STRIDE = 1.0
_NEGLIGIBLE = 1e-17

Indices = NDArray[np.intp]
Equation = Callable[[Indices, Complexes], Coefficients]


def regular_solution(
    equation: Equation, roots: Complexes, tolerance: Floats, floor: Floats
) -> tuple[Complexes, Floats]:
    """y(0) for many problems at once, and an estimate of its error.

    Parameters
    ----------
    equation
        Maps the indices of some problems, and a row of points for each, to the coefficients there.
        They must be analytic in the disc |1 - x| < 1, where Re decay > 0.
    roots
        For each problem, the zero of its drift, which must attract the whole disc.
    tolerance, floor
        For each problem, the error allowed in a panel is tolerance × (|y(0)| + floor).
    """
    value, error = np.empty(roots.size, complex), np.zeros(roots.size)
    for first in range(0, roots.size, _PROBLEMS_AT_ONCE):
        chosen = np.arange(first, min(first + _PROBLEMS_AT_ONCE, roots.size))
        value[chosen], error[chosen] = _march(
            equation, chosen, roots[chosen], tolerance[chosen], floor[chosen]
        )
    return value, error


def _march(
    equation: Equation, problems: Indices, root: Complexes, tolerance: Floats, floor: Floats
) -> tuple[Complexes, Floats]:
    at_root = equation(problems, root[:, None])
    rest = (at_root.source / at_root.decay)[:, 0]
    value, error = np.where(root == 0, rest, 0), np.zeros(root.size)
    near, discount, heading = np.zeros_like(root), np.ones_like(root), np.ones_like(root)
    stride, live = np.full(root.size, np.inf), np.flatnonzero(root)
    for tries in range(1, _MOST_TRIES + 1):
        if not live.size:
            break
        final = (stride[live] > _LONGEST_STRIDE) | (tries == _MOST_TRIES)
        step = np.minimum(stride[live], _LONGEST_STRIDE)
        far = np.where(final, root[live], _advance(near[live], root[live], step * heading[live]))
        width = near[live] - far
        found = equation(problems[live], near[live, None] - width[:, None] * (1 - FRACTIONS))
        with np.errstate(all="ignore"):  # A panel that overflows is refused like any other.
            panel = solve_panel(found, width, rest[live], final)
            total = value[live] + discount[live] * panel.gain
            left = np.where(final, 0, discount[live] * np.exp(-panel.exponent))
            slip = np.abs(discount[live]) * panel.error
            size = np.abs(total) + np.abs(left * rest[live]) + floor[live]
            allowed = tolerance[live] * _RELAXATION ** max(tries - _STRICT_TRIES, 0) * size
            # A discount that grew would magnify every later error.
            sound = np.isfinite(slip + size) & (panel.exponent.real > -1)
            room = np.where(sound, np.where(slip == 0, np.inf, allowed / slip), 0)
            good = (room >= 1) | (tries == _MOST_TRIES)
            stride[live] = step * np.where(final, 0.5, _stretch(room))

            moved = live[good]
            near[moved], value[moved], discount[moved] = far[good], total[good], left[good]
            error[moved] += slip[good]
            drift, decay, source = (np.where(good, each[:, 0], each[:, -1]) for each in found)
            heading[live] = _heading(drift / (root[live] - near[live]), decay)
            beyond = np.abs(left) * (np.abs(rest[live]) + np.abs(source) / decay.real)
        live = live[~(good & (final | (beyond <= _NEGLIGIBLE * size)))]
    return value, error


def _stretch(room: Floats) -> Floats:
    """How much to lengthen the stride after a panel whose error was 1 / room of that allowed."""
    longer = np.clip(0.9 * room ** (1.5 / DEGREE), 1, 4)
    return np.where(room >= 1, longer, np.clip(0.8 * room ** (2 / DEGREE), 0.1, 0.7))


def _heading(pull: Complexes, decay: Complexes) -> Complexes:
    """Head straight for the root, unless the discount would grow: along the drift it never does."""
    return np.where((decay / pull).real < -0.5, pull / np.abs(pull), 1)


def _advance(near: Complexes, root: Complexes, stride: Complexes) -> Complexes:
    """The next corner of a spiral into the root, kept within the disc."""
    far = near - (root - near) * special.expm1(-stride)
    outside = far.real**2 + far.imag**2 > 2 * far.real
    return np.where(outside, -special.expm1(1j * np.angle(1 - far)), far)
