"""One straight panel of the equation drift(x) y' = decay(x) y - source(x), for many at once.

The solution is a polynomial that satisfies the equation at the panel's Radau points. Its last
Legendre coefficients show whether the panel is short enough.
"""

from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray
from scipy import special

from .._checks import Complexes, Floats

DEGREE = 16
_ROUND_OFF = 1e-15

# Fractions of the way from a panel's far end to its near end.
_RADAU = np.append(special.roots_jacobi(DEGREE - 1, 1, 0)[0], 1)
FRACTIONS = np.append(0, (1 + _RADAU) / 2)

# From slopes at the Radau points to their Legendre series, their integral's, and its values.
_SERIES = np.linalg.inv(legendre.legvander(_RADAU, DEGREE - 1))
_INTEGRAL_SERIES = legendre.legint(_SERIES, lbnd=-1, scl=0.5)
_INTEGRAL = legendre.legvander(_RADAU, DEGREE) @ _INTEGRAL_SERIES


class Coefficients(NamedTuple):
    """The equation at some points, with a row for each problem."""

    drift: Complexes
    decay: Complexes
    source: Complexes


class Panel(NamedTuple):
    """y(near end) = gain + exp(-exponent) y(far end), within `error`."""

    gain: Complexes
    exponent: Complexes
    error: Floats


def solve_panel(
    equation: Coefficients, width: Complexes, rest: Complexes, final: NDArray[np.bool_]
) -> Panel:
    """Cross panels of the given `width` (near end minus far end), sampled at `FRACTIONS`.

    Where `final` is true the far end is the root of the drift, at which y equals `rest`.
    """
    level = equation.source[:, 0] / equation.decay[:, 0]
    drift, decay, source = (values[:, 1:] for values in equation)
    speed = drift / width[:, None]

    # Two solutions, as slopes: one leaves the far end at `level`, the other has no source.
    matrix = np.broadcast_to(-_INTEGRAL + 0j, (width.size, DEGREE, DEGREE)).copy()
    matrix.reshape(width.size, -1)[:, :: DEGREE + 1] += speed / decay
    sides = np.stack([level[:, None] - source / decay, np.ones_like(decay)], axis=-1)
    forced, free = np.moveaxis(np.linalg.solve(matrix, sides), -1, 0)

    # Any solution will do, so take the smoothest (Levin's method): it needs no short panels
    # however fast the others decay or oscillate.
    tail, free_tail = forced @ _INTEGRAL_SERIES[-3:].T, free @ _INTEGRAL_SERIES[-3:].T
    shift = -(free_tail.conj() * tail).sum(axis=1) / (_norm(free_tail) ** 2 + _ROUND_OFF**2)
    shift = np.where(final, 0, shift)
    rise = (forced + shift[:, None] * free) @ _INTEGRAL[-1]
    error = _norm(tail + shift[:, None] * free_tail) + _ROUND_OFF * np.abs(shift)

    rates = -decay / speed
    exponent = np.where(final, np.inf, rates @ _INTEGRAL[-1])
    lost = np.where(final, 1, -special.expm1(-exponent))
    mismatch = np.abs(rest - level) + np.abs(shift) + np.abs(rise)
    carried = _quadrature_error(rates) * np.exp(-exponent.real) * mismatch
    return Panel(rise + lost * (level + shift), exponent, error + np.where(final, 0, carried))


def _quadrature_error(values: Complexes) -> Floats:
    """Radau's rule is exact to twice the degree, so follow the series' decay half-way there."""
    middle = _norm(values @ _SERIES[DEGREE // 2 - 2 : DEGREE // 2].T)
    last = _norm(values @ _SERIES[-2:].T)
    return last * np.fmin(last / middle, 1)


def _norm(rows: Complexes) -> Floats:
    return np.hypot.reduce(np.abs(rows), axis=1)
