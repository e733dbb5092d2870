"""A survival function as polynomial pieces, whose transform is known exactly.

The pieces double in length away from zero, and are halved wherever a polynomial does not yet fit.
What error remains is the exact transform of a nearby function, so inversion does not amplify it.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import chebyshev, legendre

from .._checks import Floats
from ._sums import OctaveTransform, Terms, binned

_DEGREE = 20
# These nodes include both ends, so no drop in the function can hide between two pieces.
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_FIT = np.linalg.inv(chebyshev.chebvander(_NODES, _DEGREE)).T
_GAUSS_NODES, _GAUSS_WEIGHTS = legendre.leggauss(28)
_AT_GAUSS_NODES = chebyshev.chebvander(_GAUSS_NODES, _DEGREE).T
_ORDERS = np.arange(_DEGREE + 1)
# Entry (n, k) is the kth derivative at 1 of the nth Chebyshev polynomial.
_AT_RIGHT = np.cumprod(
    np.c_[
        np.ones(_DEGREE + 1), (_ORDERS[:, None] ** 2 - _ORDERS[:-1] ** 2) / (2 * _ORDERS[1:] - 1)
    ],
    axis=1,
)
_AT_LEFT = _AT_RIGHT * (-1.0) ** np.add.outer(_ORDERS, _ORDERS)

_TOLERANCE = 2e-15
_MOST_PIECES = 20_000
# Up to this |s| × half-width Gauss's rule is exact; above half of it, so is integration by parts.
_NARROW = 6.0

Survival = Callable[[Floats], Floats]


class Mesh(OctaveTransform):
    """Fit `survival` from zero to `end`; `breaks` are points where it may have a kink."""

    def __init__(self, survival: Survival, end: float, breaks: Sequence[float] = ()) -> None:
        self._left, self._right, self._series, errors = _fit(
            survival, _edges(survival, end, breaks)
        )
        self._half = (self._right - self._left)[:, None] / 2
        self._points = self._left[:, None] + self._half * (1 + _GAUSS_NODES)
        self._weights = self._half * _GAUSS_WEIGHTS * (self._series @ _AT_GAUSS_NODES)
        areas = self._weights.sum(axis=1)
        super().__init__(math.fsum(areas), end)
        self._matters = np.cumsum(np.abs(areas[::-1]))[::-1] > 1e-18 * self._mean
        self.error = float(2 * errors @ self._half[:, 0]) / self._mean
        """The area between the function and its fit, as a share of the mean."""
        self.kinked = bool((self._half[:, 0] < 2e-5 * self._right)[self._matters].any())
        """Whether the fit had to close in on some point after zero."""

    def integral(self, survival: Survival, order: int) -> float:
        """∫ k x^(k-1) P(T > x) dx over the mesh, from new values of the function itself."""
        values = survival(self._points.ravel()).reshape(self._points.shape)
        with np.errstate(over="ignore"):
            heights = (self._points * values ** (1 / order)) ** order / self._points
            return order * float((heights * self._half * _GAUSS_WEIGHTS).sum())

    def _expand(self, octave: int) -> list[Terms]:
        unit = math.ldexp(1.0, -octave)
        narrow = self._half[:, 0] <= _NARROW * unit
        near, wide = narrow & self._matters, ~narrow & self._matters
        # Integration by parts leaves each piece's derivatives at its two ends.
        scales = unit * (unit / self._half[wide]) ** _ORDERS
        ends, index = np.unique([self._left[wide], self._right[wide]], return_inverse=True)
        index, jumps = index.reshape(2, -1), np.zeros((ends.size, _DEGREE + 1))
        jumps[index[0]] += self._series[wide] @ _AT_LEFT * scales
        jumps[index[1]] -= self._series[wide] @ _AT_RIGHT * scales
        return [
            binned(self._points[near].ravel(), self._weights[near].ravel(), octave),
            Terms(ends, jumps, first=-1, inverse=True),
        ]


def _edges(survival: Survival, end: float, breaks: Sequence[float]) -> Floats:
    """Zero, the breaks, and halvings of `end` down to where the function is 1."""
    edges = np.array([end])
    while edges[-1] > 1e-290:
        block = edges[-1] * 0.5 ** np.arange(1, 17)
        whole = survival(block) >= 1 - _TOLERANCE / 4
        edges = np.append(edges, block[: whole.argmax() + 1] if whole.any() else block)
        if whole.any():
            break
    return np.unique([0.0, *edges, *(point for point in breaks if point < end)])


def _fit(survival: Survival, edges: Floats) -> tuple[Floats, ...]:
    """The pieces' left and right ends, Chebyshev series and errors, in order."""
    heights = survival(edges)
    # Far out, an error matters in proportion to what it adds to the second moment.
    sizes = np.append(1.0, (np.maximum.accumulate(edges * heights**0.5)[1:-1] / edges[1:-1]) ** 2)
    left, right, sizes, before = edges[1:-1], edges[2:], sizes[1:], None
    first = np.eye(1, _DEGREE + 1) * heights[1]
    pieces = [(edges[:1], edges[1:2], first, np.zeros(1))]
    while left.size:
        width = right - left
        points = left[:, None] + width[:, None] * (1 + _NODES) / 2
        values = survival(points.ravel()).reshape(points.shape)
        series = (values - values[:, :1]) @ _FIT
        series[:, 0] += values[:, 0]
        errors = np.abs(series[:, -3:]).max(axis=1)
        # Rounding a node moves the value by the slope times that rounding.
        allowed = _TOLERANCE * (sizes + np.ptp(values, axis=1) * (right / width) / 4)
        done = errors <= allowed
        if before is not None:
            # Halving cures a kink in one half at least. It cures noise in neither.
            stuck = ~done & (errors > before / 8) & (errors < 1e-7 * sizes + 1e-14)
            done |= np.tile(stuck.reshape(2, -1).all(axis=0), 2)
        if sum(piece[0].size for piece in pieces) + 2 * left.size > _MOST_PIECES:
            done[:] = True
        # Trailing terms that are only noise would be magnified in the derivatives.
        trailing = np.maximum.accumulate(np.abs(series[:, :1:-1]), axis=1)[:, ::-1]
        series[:, 2:][trailing <= np.maximum(errors, allowed / 8)[:, None]] = 0
        pieces.append((left[done], right[done], series[done], errors[done]))
        left, right, middle = left[~done], right[~done], (left + width / 2)[~done]
        left, right = np.append(left, middle), np.append(middle, right)
        sizes, before = np.tile(sizes[~done], 2), np.tile(errors[~done], 2)
    columns = [np.concatenate(column) for column in zip(*pieces, strict=True)]
    return tuple(column[columns[0].argsort()] for column in columns)
