"""Laplace inversion by Abate and Whitt's Euler method, with an error estimate."""

import math
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Complexes, Floats
from .._errors import warn_inaccurate

# The trapezoid rule errs by exp(-A) f(3t), and round-off grows by exp(A/2): 23 balances them.
_DAMPING = 23.0
_FEWEST_TERMS = 24
_LEVELS = 9
MOST_TERMS = _FEWEST_TERMS * 2 ** (_LEVELS - 1)
_NODES_AT_ONCE = 2**12  # Small enough for a transform's temporaries to stay in the cache.


class Inversion(NamedTuple):
    """A function's `value` at each time, and an estimate of its absolute `error`."""

    value: Any
    error: Any


def invert_laplace(
    transform: Callable[[Complexes], Any],
    times: ArrayLike,
    *,
    tolerance: float = 1e-8,
    terms: ArrayLike = _FEWEST_TERMS,
    warn: bool = True,
) -> Inversion:
    """Recover f(t) from its Laplace transform F(s) = ∫ exp(-st) f(t) dt.

    The series along a vertical line is summed by Euler's method, and doubled in length at each
    time until the error estimate is within the tolerance. F is called only where Re s > 0.

    Parameters
    ----------
    transform
        Maps a flat complex array s to F(s). It may return several transforms, stacked so that s
        runs along the last axis.
    times
        Times above zero, of any shape. f must grow no faster than a power of t.
    tolerance
        The error aimed for: absolute where f is below 1 in size, and relative above.
    terms
        The fewest terms to sum, overall or for each time. A ripple of period T is invisible at
        time t, even to the error estimate, with fewer than 2t/T terms.
    warn
        Whether to issue an `AccuracyWarning` where the tolerance is not reached.

    Examples
    --------
    >>> print(invert_laplace(lambda s: 1 / (s + 1), [1.0, 2.0]).value.round(8))
    [0.36787944 0.13533528]
    """
    points = _checks.times(times)
    if (points == 0).any():
        raise ValueError("times must be above zero; f(0) is the limit of s F(s) as s grows")
    tolerance = _checks.positive("tolerance", tolerance)
    flat = points.ravel()
    wanted = np.broadcast_to(_checks.array("terms", terms), points.shape).ravel()
    levels = np.ceil(np.log2(np.clip(wanted, _FEWEST_TERMS, MOST_TERMS) / _FEWEST_TERMS))

    # An empty array of times still needs the shape of the transform's stack.
    results = None if flat.size else _euler(transform, np.ones(1), _FEWEST_TERMS)[..., :0]
    for level in range(_LEVELS):
        length = _FEWEST_TERMS * 2**level
        pending, step = np.flatnonzero(levels == level), max(_NODES_AT_ONCE // (2 * length), 1)
        for start in range(0, pending.size, step):
            chosen = pending[start : start + step]
            found = _euler(transform, flat[chosen], length)
            if results is None:
                results = np.empty((*found.shape[:-1], flat.size))
            results[..., chosen] = found
            levels[chosen] += relative_error(Inversion(*found), chosen.size) > tolerance
    assert results is not None
    if warn:
        warn_where_short(relative_error(Inversion(*results), flat.size), flat, tolerance)
    value, error = results.reshape(results.shape[:-1] + points.shape)
    return Inversion(value, error)


def relative_error(inversion: Inversion, size: int) -> Floats:
    """The worst error of a stack at each of `size` times, as the tolerance measures it."""
    errors = inversion.error / np.maximum(np.abs(inversion.value), 1)
    return errors.reshape(-1, size).max(axis=0) if size else np.zeros(0)


def warn_where_short(errors: Floats, times: Floats, tolerance: float) -> None:
    """Warn if any error is beyond the tolerance."""
    short = errors > tolerance
    if short.any():
        worst = errors.argmax()
        warn_inaccurate(
            f"Laplace inversion missed its tolerance of {tolerance:g} at {short.sum()} of "
            f"{times.size} times: the error may be {errors[worst]:.0e} at t = {times[worst]:g}. "
            "The usual cause is a jump or kink there, from a fixed or nearly fixed time"
        )


def _euler(transform: Callable[[Complexes], Any], times: Floats, terms: int) -> Floats:
    """Values and error estimates, stacked."""
    nodes, weights = _rule(terms)
    samples = np.ascontiguousarray(transform(np.outer(1 / times, nodes).ravel()), complex)
    parts = samples.view(float).reshape(*samples.shape[:-1], times.size, 2 * nodes.size)
    if not np.isfinite(parts).all():
        raise ValueError("transform must be finite wherever Re s > 0, but gave NaN or infinity")
    # The real part of a complex product, without computing its imaginary part.
    value, shorter, shortest, jump = (
        np.moveaxis(parts @ weights.conj().view(float).T, -1, 0) / times
    )
    drift = np.maximum(np.abs(value - shorter), np.abs(value - shortest))
    # At a kink the sums converge like 1/n, and the error is three times their drift.
    error = 4 * drift + np.abs(jump) + 10 * np.exp(-_DAMPING) * np.abs(value)
    return np.stack([value, error])


@cache
def _rule(terms: int) -> tuple[Complexes, Complexes]:
    """Nodes, and weights for three sums of falling length and for the jump of f at t."""
    index = np.arange(2 * terms + 1)
    nodes = _DAMPING / 2 + 1j * np.pi * index
    signs = np.exp(_DAMPING / 2) * (-1.0) ** index * np.where(index == 0, 0.5, 1)
    windows = [_window(index.size, length) for length in (terms, terms * 7 // 8, terms * 3 // 4)]
    tapers = [np.cumsum(window[::-1])[::-1] for window in windows]
    # At a jump the series converges happily to the midpoint, but s F(s) stops alternating.
    return nodes, signs * np.array([*(taper / taper[0] for taper in tapers), windows[0] * nodes])


def _window(size: int, terms: int) -> Floats:
    """The weights with which the partial sums from n to 2n are averaged."""
    order = min(terms, _FEWEST_TERMS)
    binomial = [float(math.comb(order, index)) for index in range(order + 1)]
    # Euler's binomial weights cancel the alternation. Spreading them over the whole range lets a
    # long series resolve a jump at a distance t / n, where binomial weights alone need t / √n.
    weights = np.convolve(binomial, np.kaiser(terms - order + 1, 14))
    return np.pad(weights / weights.sum(), (terms, size - 2 * terms - 1))
