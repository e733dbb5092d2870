"""Power series: coefficients from values, and long runs of powers."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import fft, special

from .. import _checks
from .._checks import Complexes, Floats

# Aliasing errs by radius^points, and round-off grows by radius^-size: 1e-13 and about 40.
_ALIASING = 1e-13
OVERSAMPLING = 8

# Up to this many powers, plain products are accurate, and quicker than logarithms.
_FEW = 16


def series_coefficients(function: Callable[[Complexes], Any], size: int) -> Floats:
    """The first `size` coefficients of a power series whose coefficients are real and bounded.

    `function` maps an array of points z inside the unit circle to the series' values. For a
    probability generating function the absolute error is about 1e-13.

    Examples
    --------
    >>> print(series_coefficients(lambda z: 1 / (2 - z), 3).round(10))
    [0.5   0.25  0.125]
    """
    size = _checks.count("size", size)
    _checks.memory(f"size={size}", 200 * OVERSAMPLING * size)
    gaps, scales = circle(size)
    half = 1 - gaps[: gaps.size // 2 + 1]
    # In pieces, so that the function's temporaries stay in the cache.
    values = np.concatenate([function(z) for z in np.array_split(half, half.size // 2**13 + 1)])
    return fft.hfft(values, gaps.size)[:size] * scales


def circle(size: int) -> tuple[Complexes, Floats]:
    """1 - z around a circle, and the factors that turn the values' FFT into coefficients."""
    points = 2 * fft.next_fast_len(OVERSAMPLING * max(size, 2) // 2)
    log_radius = math.log(_ALIASING) / points
    gaps = -special.expm1(log_radius + 2j * np.pi * np.rint(fft.fftfreq(points) * points) / points)
    return gaps, np.exp(-log_radius * np.arange(size)) / points


def log_one_minus(gap: Any) -> Complexes:
    """log(1 - gap), accurate for a small gap and finite for a gap of 1."""
    gap = np.asarray(gap, complex)
    return np.where(gap == 1, -800, special.log1p(-np.where(gap == 1, 0, gap)))


def power_gap(gap: Any, exponent: int) -> Any:
    """1 - (1 - gap)^exponent, accurate for a small gap."""
    if exponent > _FEW:
        return -special.expm1(float(exponent) * log_one_minus(gap))
    return gap * geometric_sum(gap, exponent)


def geometric_sum(gap: Any, size: int) -> Any:
    """The sum of (1 - gap)^m over m = 0, ..., size - 1."""
    if size > _FEW:
        return np.where(gap == 0, size, power_gap(gap, size) / np.where(gap == 0, 1, gap))
    total, ratio = np.zeros_like(gap), 1 - gap
    for _ in range(size):
        total = 1 + ratio * total
    return total


def powers(gap: Any, size: int) -> Complexes:
    """(1 - gap)^m for m = 0, ..., size - 1, along a new last axis."""
    if size <= _FEW:
        return np.vander(1 - np.ravel(gap), size, increasing=True).reshape(*np.shape(gap), size)
    # Repeated products would pile up round-off, and an exponential for each power is slow.
    logarithm, block = log_one_minus(gap)[..., None], math.isqrt(size - 1) + 1
    steps = np.arange(block)
    table = np.exp(logarithm * block * steps)[..., None] * np.exp(logarithm * steps)[..., None, :]
    return table.reshape(*np.shape(gap), block**2)[..., :size]
