"""The waiting time, as the time until a tagged customer's own chain exits."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_root

from .. import _checks
from .._checks import Floats
from .._errors import warn_inaccurate
from ..models import VacationQueue
from ..models._guards import require_line, require_stable
from ._absence import absence_of
from ._budget import Budget
from ._chain import Model, dies_out
from ._evolution import Evolution
from ._generator import Generator
from ._linear import Occupation
from ._phases import busy_server, require_phase_type
from ._tagged import tagged_customer
from ._truncation import ACCURACY, settled_chain


def waiting_time_survival(queue: VacationQueue, times: ArrayLike) -> Any:
    """The probability that a customer who enters waits longer than each of the `times`.

    The wait lasts until the customer's service first starts, first come first served.

    Parameters
    ----------
    queue
        A stable `VacationQueue` with phase-type times.
    times
        One time or an array of them, in any order. The result has the same shape.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> uq.markov.waiting_time_survival(queue, [0, 2]).round(6)
    array([0.5    , 0.18394])
    """
    _check(queue)
    points = _checks.times(times)
    _checks.memory(f"times, with {points.size} values,", 100 * points.size)
    if dies_out(queue):
        return np.zeros(points.shape)[()]
    survival = _survival(*_wait(queue))(points.ravel())[0][0]
    return np.clip(survival, 0, 1).reshape(points.shape)[()]


def waiting_time_quantile(queue: VacationQueue, q: ArrayLike) -> Any:
    """The shortest time within which a share `q` of the customers start their service.

    The accuracy is that of the probability: the share served by the result is within 1e-9 of `q`.

    Parameters
    ----------
    queue
        A stable `VacationQueue` with phase-type times.
    q
        One probability below 1, or an array of them. The result has the same shape.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> uq.markov.waiting_time_quantile(queue, [0.25, 0.95]).round(6)
    array([0.     , 4.60517])
    """
    _check(queue)
    tails = 1 - _checks.quantile_levels(q)
    result = np.zeros(tails.shape)
    if dies_out(queue) or not tails.size:
        return result[()]
    rarest = float(tails.min())
    if rarest < ACCURACY / 2:
        warn_inaccurate(
            f"q is within {rarest:.1g} of 1, but the markov route states the waiting-time "
            f"distribution only to {ACCURACY:g}"
        )
    generator, start = _wait(queue, rarest)
    waits = tails < min(start.sum(), 1) * (1 - 1e-14)
    if not waits.any():
        return result[()]

    # Search in units of the mean wait of those who wait at all.
    unit = Occupation(generator)(start).sum() / start.sum()
    survival = _survival(generator, start)

    def excess(scaled: Floats, tail: Floats | float) -> Floats:
        return survival(unit * scaled.ravel())[0].reshape(scaled.shape) - tail

    longest = np.array(2.0)
    while excess(longest, rarest) >= 0:
        longest = np.array(1.5 * longest)
    roots = find_root(excess, (0.0, longest), args=(tails[waits],), tolerances={"xrtol": 1e-13})
    result[waits] = unit * roots.x
    return result[()]


def _check(queue: VacationQueue) -> None:
    require_line(queue)
    require_stable(queue)
    require_phase_type(queue)


def _wait(queue: VacationQueue, rarity: float = 1.0) -> tuple[Generator, Floats]:
    absence = absence_of(queue)
    chain, probabilities = settled_chain(Model(queue, busy_server(queue), absence), rarity=rarity)
    return tagged_customer(chain, absence, probabilities)


def _survival(generator: Generator, start: Floats) -> Evolution:
    return Evolution(generator, start, np.ones((1, generator.size)), Budget())
