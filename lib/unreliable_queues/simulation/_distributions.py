"""The long-run distributions of the queue length and of the wait."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _checks
from .._checks import Floats
from .._errors import warn_inaccurate
from ..distributions._base import Seed
from ..measures import Estimate
from ..models import VacationQueue
from ..models._guards import require_line, require_stable
from ..models._queues import Queue
from . import _layout as at
from ._cycles import Batches, LongRun
from ._intervals import arranged, ratio
from ._model import Model
from ._streams import ROWS

# Eight points to each doubling, over 24 decades; then 256 to each cell that matters.
_COARSE = np.append(0.0, np.ldexp(1 + np.arange(8) / 8, np.arange(-40, 40)[:, None]))
_FINE = np.arange(257) / 256


def queue_length_pmf(
    queue: Queue,
    size: int,
    *,
    customers: int | None = None,
    replications: int | None = None,
    seed: Seed = None,
) -> Estimate:
    """The shares of time with 0, ..., `size` - 1 customers in the system, with 95% intervals.

    The run's length is either `customers`, as in `steady_state`, or `replications`: a number of
    regeneration cycles. A cycle runs from one emptying of the system to the next, or, for an orbit
    that seldom empties, between departures that leave its usual size.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.4, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> print(queue_length_pmf(queue, 3, seed=1).value.round(2))
    [0.6  0.24 0.1 ]
    """
    require_stable(queue)
    size = _checks.count("size", size)
    _checks.memory(f"size={size}", 32 * ROWS * size)
    model = Model(queue)
    request = LongRun(model, customers, replications, seed)
    if model.stays_empty or not size:
        return Estimate(np.eye(1, size)[0], np.zeros(size))
    batches = request.batches(at.QUEUE_LENGTHS, bins=size + 1)
    batches.warn_if_doubtful(order=1)
    # A level that is reached at all is held for about this long before the queue drains.
    stay = batches.histogram[:, 1:].sum() / batches.served.sum() / request.workload.slack
    stay = max(stay, request.workload.orbit_stay)
    return ratio(batches.histogram[:, :size], batches.time, stay, share=True)


def waiting_time_survival(
    queue: VacationQueue,
    times: ArrayLike,
    *,
    customers: int | None = None,
    replications: int | None = None,
    seed: Seed = None,
) -> Estimate:
    """P(W > t) with 95% intervals, where W runs from entry until service first starts.

    Results are shaped like `times`. The run's length is as in `queue_length_pmf`.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> print(waiting_time_survival(queue, [0, 2], seed=1).value.round(1))
    [0.5 0.2]
    """
    require_line(queue)
    require_stable(queue)
    asked, model = _checks.times(times), Model(queue)
    request = LongRun(model, customers, replications, seed)
    if model.stays_empty or not asked.size:
        return _zeros(asked)
    points = np.unique(asked)
    batches, survival = _survival(request, points)
    batches.warn_if_doubtful(order=1)
    return arranged(survival, points.searchsorted(asked))


def waiting_time_quantile(
    queue: VacationQueue,
    q: ArrayLike,
    *,
    customers: int | None = None,
    replications: int | None = None,
    seed: Seed = None,
) -> Estimate:
    """The least t with P(W ≤ t) ≥ q, with a 95% interval, for levels `q` in [0, 1).

    The interval holds every t whose own interval for P(W > t) holds 1 - q. No waits are stored:
    the same run is made twice, to find each quantile roughly and then to within 0.05%. The run's
    length is as in `queue_length_pmf`.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> print(waiting_time_quantile(queue, [0.4, 0.8165], seed=1).value.round(1))
    [0. 2.]
    """
    require_line(queue)
    require_stable(queue)
    levels, model = _checks.quantile_levels(q), Model(queue)
    request = LongRun(model, customers, replications, seed)
    if model.stays_empty or not levels.size:
        return _zeros(levels)
    workload, tails = request.workload, 1 - levels.ravel()
    scale = workload.completion + (workload.backlog and workload.backlog / model.rates[at.VACATION])
    coarse = np.unique(scale * _COARSE)
    cells = np.unique(_crossings(_survival(request, coarse)[1], tails))
    cells = cells[(cells > 0) & (cells < coarse.size)]
    fine = coarse[cells - 1, None] + np.diff(coarse)[cells - 1, None] * _FINE
    points = np.union1d(coarse[[0, -1]], fine)
    batches, survival = _survival(request, points)
    batches.warn_if_doubtful(order=1)

    first, middle, last = _crossings(survival, tails)
    ends = np.append(points, np.inf)
    value = points[np.minimum(middle, points.size - 1)]
    width = np.maximum(ends[last] - value, value - ends[np.maximum(first - 1, 0)])
    if np.isinf(width).any():
        warn_inaccurate(
            f"the run is too short to bound the quantile at q={levels.max():.12g}: "
            "too few waits exceed it. Use more customers"
        )
    return arranged(Estimate(value, width), np.arange(tails.size).reshape(levels.shape))


def _zeros(like: Floats) -> Estimate:
    return Estimate(np.zeros(like.shape)[()], np.zeros(like.shape)[()])


def _survival(request: LongRun, points: Floats) -> tuple[Batches, Estimate]:
    batches, beyond = request.waits(points)
    # Long waits come in runs of about this many customers.
    cluster = request.workload.memory + request.workload.backlog
    return batches, ratio(beyond, batches.served, cluster, share=True)


def _crossings(survival: Estimate, tails: Floats) -> NDArray[np.intp]:
    """Where the lower limit, the estimate and the upper limit first fall to each tail."""
    curves = survival.value + np.array([[-1], [0], [1]]) * survival.half_width
    falling = np.minimum.accumulate(np.minimum(curves, 1), axis=1)
    return np.array([np.searchsorted(-curve, -tails) for curve in falling])
