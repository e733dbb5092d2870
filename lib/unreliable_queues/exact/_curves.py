"""Invert a queue's transforms to the accuracy that its times allow."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._checks import Complexes, Floats
from .._errors import warn_inaccurate
from ..models._queues import Queue
from ..numerics import Inversion, invert_laplace
from ..numerics._inversion import MOST_TERMS, relative_error, warn_where_short
from ._resonances import Ripple
from ._ripples import is_smooth, terms_needed

_ROUGH_TOLERANCE = 1e-4
_SHORTEST_TIME = 1e-100


def invert_quietly(
    transform: Callable[[Complexes], Any], times: Floats, ripples: list[Ripple], aim: float
) -> Inversion:
    """Invert at flat times above zero, with enough terms to see the ripples."""
    times = np.maximum(times, _SHORTEST_TIME)
    terms = np.minimum(terms_needed(ripples, times), MOST_TERMS)
    return invert_laplace(transform, times, tolerance=aim, terms=terms, warn=False)


def curves(
    queue: Queue,
    transform: Callable[[Complexes], Any],
    times: Floats,
    *,
    at_zero: Any,
    ripples: list[Ripple],
    tolerance: float = 1e-8,
) -> Floats:
    """Values shaped like `at_zero` and then `times`, with a warning where they fall short."""
    later, positions = np.unique(times[times > 0], return_inverse=True)
    values = np.multiply.outer(at_zero, np.ones(times.shape))
    if later.size == 0:
        return values
    promised = tolerance if is_smooth(queue) else _ROUGH_TOLERANCE
    # Near a kink the error estimate is rough itself, so aim well inside the promise.
    found = invert_quietly(transform, later, ripples, max(tolerance, promised / 10))
    warn_where_short(relative_error(found, later.size), later, promised)
    blind = later[terms_needed(ripples, later) > 1.25 * MOST_TERMS]
    if blind.size:
        warn_inaccurate(
            f"this system is so nearly periodic that at t = {blind[0]:g} its curves may still "
            "ripple faster than Laplace inversion can resolve; the result averages over the ripple"
        )
    values = np.asarray(values)
    values[..., times > 0] = found.value[..., positions]
    return values
