"""Measures that start from a given state, by independent replications."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Floats
from .._errors import warn_inaccurate
from ..distributions._base import Seed
from ..measures import Estimate, Transient
from ..models._guards import require_queue
from ..models._queues import Queue
from . import _layout as at
from ._intervals import arranged, mean_count, proportion, ratio
from ._model import Model
from ._replications import Replications
from ._trust import long_last_wait


def transient(
    queue: Queue,
    times: ArrayLike,
    initial: int = 0,
    *,
    replications: int | None = None,
    seed: Seed = None,
) -> Transient[Estimate]:
    """The five transient measures with 95% intervals, for a stable queue or an overloaded one.

    Parameters
    ----------
    queue
        The queue.
    times
        When to look, in any shape and order. Each interval is for one time alone, and as all
        times share the same runs, neighbouring errors go together.
    initial
        The number in the system at time 0. With 0, the server waits for the first arrival.
    replications
        The number of independent runs. The default is 10,000, or as few as 30 if each is long.
    seed
        A whole number or a NumPy generator. The result does not depend on the number of cores.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> print(transient(queue, [0, 50], seed=1).busy_probability.value.round(1))
    [0.  0.5]
    """
    require_queue(queue)
    asked, request = _checks.times(times), Replications(Model(queue), initial, replications, seed)
    points = np.unique(asked)
    notes, count = request.at_instants(points, ends_at_failure=False)

    server, facility = queue.server, queue.server.facility
    repair = sum(phase.mean for phase in server.repair_phases)
    breaks = facility.failure_rate * repair if facility else 0.0
    known = (points == 0) | request.never_starts
    never_fails = known | (not request.model.can_fail)
    never_breaks = never_fails | (not breaks)
    places = points.searchsorted(asked)

    def chance(column: int, certain: Any) -> Estimate:
        return arranged(proportion(notes[:, column], count), places, certain)

    def mean(column: int, grain: float, certain: Any) -> Estimate:
        estimate = mean_count(notes[:, column], notes[:, column + 1], count, grain)
        return arranged(estimate, places, certain)

    return Transient(
        times=asked[()],
        busy_probability=chance(at.BUSY, known),
        unavailability=chance(at.DOWN, never_fails),
        expected_failures=mean(at.FAILED, 1, never_fails),
        facility_unavailability=chance(at.REPLACING, never_breaks),
        expected_facility_failures=mean(at.FACILITY_FAILED, 1, never_breaks),
    )


def reliability(
    queue: Queue,
    times: ArrayLike,
    initial: int = 0,
    *,
    replications: int | None = None,
    seed: Seed = None,
) -> Estimate:
    """P(no failure by t) with 95% intervals. The arguments are those of `transient`.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> server = uq.Server(
    ...     service=uq.Deterministic(value=1), failure_rate=0.5, repair=uq.Exponential(mean=1)
    ... )
    >>> queue = uq.VacationQueue(arrival_rate=0, server=server)
    >>> print(reliability(queue, [0, 5], initial=1, seed=1).value.round(1))
    [1.  0.6]
    """
    require_queue(queue)
    asked, request = _checks.times(times), Replications(Model(queue), initial, replications, seed)
    if request.never_starts or not request.model.can_fail:
        return Estimate(np.ones(asked.shape)[()], np.zeros(asked.shape)[()])
    points: Floats = np.unique(asked)
    notes, count = request.at_instants(points, ends_at_failure=True)
    survivors = proportion(notes[:, at.REACHED], count)
    return arranged(survivors, points.searchsorted(asked), points == 0)


def mean_time_to_failure(
    queue: Queue, initial: int = 0, *, replications: int | None = None, seed: Seed = None
) -> Estimate:
    """The mean time to the first failure, with a 95% interval.

    It is infinite if there is a chance of never failing. The arguments are those of `transient`.

    Raises
    ------
    ValueError
        If failures are so rare that one replication needs tens of millions of events.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> one = uq.Exponential(mean=1)
    >>> server = uq.Server(service=one, failure_rate=0.25, repair=one)
    >>> queue = uq.VacationQueue(arrival_rate=50, server=server)
    >>> round(mean_time_to_failure(queue, seed=1).value)
    4
    """
    require_queue(queue)
    model = Model(queue)
    request = Replications(model, initial, replications, seed)
    if model.stays_empty or not model.can_fail:
        return Estimate(math.inf, 0.0)
    table, sizes = request.until_failure()
    result = ratio(table[:, at.DURATION], sizes)
    doubt = long_last_wait(model, table[:, at.LAST_WAITS].sum(), table[:, at.DURATION].sum())
    if math.isinf(model.record["vacation_scv"]) and math.isinf(model.record["threshold"]):
        doubt = "vacation has an infinite second moment"
    elif result.half_width > 0.6 * result.value:
        doubt = "a few long runs dominate the mean. Use more replications"
    if doubt:
        warn_inaccurate(f"the interval may be too narrow: {doubt}")
    return result
