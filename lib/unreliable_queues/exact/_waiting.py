"""The waiting-time distribution of a vacation queue."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from .. import _checks
from .._errors import warn_inaccurate
from ..models import VacationQueue
from ..models._guards import require_line, require_stable
from ..numerics import Inversion
from ._completion import completion_moments
from ._curves import curves, invert_quietly
from ._engines import stays_empty
from ._resonances import Ripple
from ._ripples import is_smooth, server_ripples
from ._vacation._engine import no_wait_probability, waiting_survival_transform
from ._vacation._laws import idle_law

_TOLERANCE = 1e-7


def waiting_time_survival(queue: VacationQueue, times: ArrayLike) -> Any:
    """P(W > t), where W runs from a customer's entry until service first starts.

    Results are shaped like `times`, and within 1e-7 when all times are smooth. Otherwise they are
    within 1e-4, or come with an `AccuracyWarning`.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> print(uq.waiting_time_survival(queue, [0, 2]).round(7))
    [0.5       0.1839397]
    """
    require_line(queue)
    require_stable(queue)
    points = _checks.times(times)
    if stays_empty(queue):
        return np.zeros(points.shape)[()]
    values = curves(
        queue,
        partial(waiting_survival_transform, queue),
        points,
        at_zero=1 - no_wait_probability(queue),
        ripples=_ripples(queue),
        tolerance=_TOLERANCE,
    )
    return np.clip(values, 0, 1)[()]


def waiting_time_quantile(queue: VacationQueue, q: ArrayLike) -> Any:
    """The least t with P(W ≤ t) ≥ q, for one level q in [0, 1) or an array of them.

    The relative error is below 1e-5 when all times are smooth and below 0.5% otherwise, or else
    there is an `AccuracyWarning`.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> print(uq.waiting_time_quantile(queue, [0.4, 0.95]).round(5))
    [0.      4.60517]
    """
    require_line(queue)
    require_stable(queue)
    levels = _checks.quantile_levels(q)
    at_once = 1.0 if stays_empty(queue) else no_wait_probability(queue)
    waits = [0.0 if level <= at_once + 1e-14 else _quantile(queue, level) for level in levels.flat]
    return np.reshape(waits, levels.shape)[()]


def _ripples(queue: VacationQueue) -> list[Ripple]:
    return list(server_ripples(queue, idle_law(queue).moments().customers))


def _quantile(queue: VacationQueue, level: float) -> float:
    tail, ripples = 1 - level, _ripples(queue)
    precision, aim = (1e-5, _TOLERANCE / 10) if is_smooth(queue) else (5e-3, 1e-4 * tail)
    transform = partial(waiting_survival_transform, queue)

    def survival(*times: float) -> Inversion:
        return invert_quietly(transform, np.array(times), ripples, max(aim, _TOLERANCE / 10))

    known: dict[float, float] = {}

    def excess(log_time: float) -> float:
        if log_time not in known:
            known[log_time] = survival(np.exp(log_time)).value[0] - tail
        return known[log_time]

    # Start from a scale that is finite even when the mean wait is not.
    idle, first = idle_law(queue).moments(), completion_moments(queue.server).first
    near = np.log(first / (1 - queue.arrival_rate * first) * idle.customers or idle.length)
    step = 1.0 if excess(near) > 0 else -1.0
    while (excess(near + step) > 0) == (step > 0):
        near += step
        if abs(near) > np.log(_checks.LONGEST_TIME) - 3:
            warn_inaccurate(f"the quantile at q = {level:g} is too extreme to locate")
            return float(np.exp(near))
    wait = np.exp(optimize.brentq(excess, near, near + step, xtol=precision / 1e4))

    (before, after), error = survival(wait * (1 - precision), wait * (1 + precision))
    if not before - error[0] > tail > after + error[1]:
        warn_inaccurate(
            f"the quantile at q = {level:.15g} may be off by more than {precision:g} of itself: "
            f"P(W > t) is too flat there for an inversion error of {error.max():.0e}"
        )
    return float(wait)
