"""Sources of random values: each turns a generator into a function that fills a block."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from .._checks import Floats
from ..distributions import Exponential, Time
from ._layout import OPTIONS, inlined, seldom

Fill = Callable[[Floats], Any]
Source = Callable[[np.random.SFC64], Fill]


def sampled(sample: Callable[[int, np.random.Generator], Any]) -> Source:
    """The source that calls `sample(size, generator)`."""

    def source(bits: np.random.SFC64) -> Fill:
        generator = np.random.Generator(bits)
        return lambda block: np.copyto(block, sample(block.size, generator))

    return source


def exponential(mean: float) -> Source:
    """The source of exponential times, which are endless if the mean is."""
    if math.isinf(mean):
        return lambda bits: lambda block: block.fill(math.inf)
    return lambda bits: partial(_fill_exponential, bits.state["state"]["state"], mean)


def time_source(time: Time) -> Source:
    """The source of any time."""
    return exponential(time.mean) if type(time) is Exponential else sampled(time._sample)


# Most draws are exponential, and NumPy's would take half of a run. Below is the same method,
# Marsaglia and Tsang's ziggurat on SFC64, with the generator's state kept in registers. It gives
# the values of Generator(SFC64).exponential, to round-off, in a third of the time.
def _layer_edges() -> Floats:
    """The right edges of 256 layers of equal area under exp(-x), from the top down."""
    edges = [_TAIL]
    for _ in range(254):
        edges.append(-math.log(_AREA / edges[-1] + math.exp(-edges[-1])))
    return np.array([0.0, *edges[::-1]])


_TAIL = 7.69711747013105
_AREA = (1 + _TAIL) * math.exp(-_TAIL)
_EDGES = _layer_edges()
_HEIGHTS = np.array([math.exp(-edge) for edge in _EDGES])
# Layer 0 is the base, stretched to hold the tail's area too.
_WIDTHS = np.append(1 + _TAIL, _EDGES[1:]) / 2**53
_CORES = np.roll(_EDGES, 1)

_State = tuple[Any, Any, Any, Any]
_word = np.uint64


@inlined
def _next(state: _State) -> tuple[Any, _State]:
    """SFC64: 64 random bits, and the state that follows."""
    a, b, c, counter = state
    bits = a + b + counter
    rotated = (c << _word(24)) | (c >> _word(40))
    return bits, (b ^ (b >> _word(11)), c + (c << _word(3)), rotated + bits, counter + _word(1))


@numba.njit(cache=True, nogil=True, **OPTIONS)
def _fill_exponential(stored: NDArray[np.uint64], mean: float, block: Floats) -> None:
    state = stored[0], stored[1], stored[2], stored[3]
    for index in range(len(block)):
        while True:
            bits, state = _next(state)
            layer = (bits >> _word(3)) & _word(255)
            value = np.int64(bits >> _word(11)) * _WIDTHS[layer]
            if not seldom(value >= _CORES[layer]):
                break
            bits, state = _next(state)
            uniform = np.int64(bits >> _word(11)) / 2**53
            if layer == 0:
                value = _TAIL - math.log1p(-uniform)
                break
            low, high = _HEIGHTS[layer], _HEIGHTS[layer - _word(1)]
            if low + (high - low) * uniform < math.exp(-value):
                break
        block[index] = mean * value
    stored[0], stored[1], stored[2], stored[3] = state
