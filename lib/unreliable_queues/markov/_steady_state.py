"""Long-run measures, read off the chain's stationary probabilities."""

import math

import numpy as np

from .. import _checks
from .._checks import Floats
from ..measures import SteadyState
from ..models._guards import require_stable
from ..models._queues import Queue
from ._chain import Model, dies_out
from ._linear import Occupation
from ._phases import busy_server, require_phase_type
from ._truncation import settled_chain


def steady_state(queue: Queue) -> SteadyState[float]:
    """The long-run averages of a stable queue.

    Parameters
    ----------
    queue
        A `VacationQueue` or a `RetrialQueue`, with phase-type times.

    Raises
    ------
    UnstableQueueError
        If the queue has no steady state.
    ValueError
        If a time is not phase-type, or the chain is too large for memory.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> server = uq.Server(service=uq.Exponential(mean=1))
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=server, policy=uq.NPolicy(threshold=3))
    >>> round(uq.markov.steady_state(queue).mean_waiting_time, 9)
    3.0
    """
    require_stable(queue)
    require_phase_type(queue)
    if dies_out(queue):
        server = busy_server(queue)
        phases, idle = np.zeros(server.size), 1.0
        waiting = throughput = emptying = 0.0
    else:
        chain, probabilities = settled_chain(Model.of(queue))
        server, is_busy = chain.server, chain.when_busy(1)
        phases, idle = probabilities[chain.busy].sum(axis=0), float(probabilities @ (1 - is_busy))
        waiting = float(probabilities @ (chain.level - is_busy))
        throughput = float(probabilities @ chain.entering)
        emptying = float(probabilities @ chain.emptying)

    one_service = Occupation(server.generator)(server.start) if server.size else np.zeros(0)
    busy, serving = float(phases.sum()), float(phases @ server.serving)
    setup, *repair = (server.stages @ phases).tolist()
    down = setup + sum(repair)
    return SteadyState(
        load=float(one_service @ server.arrival_rates),
        throughput=throughput,
        idle_probability=min(idle, 1.0),
        busy_probability=min(busy, 1.0),
        serving_probability=serving,
        availability=1 - down,
        unavailability=down,
        setup_probability=setup,
        repair_phase_probabilities=tuple(repair),
        failure_frequency=queue.server.failure_rate * serving,
        facility_unavailability=float(phases @ server.replacing),
        facility_failure_frequency=float(phases @ server.facility_failure_rates),
        mean_number_in_system=waiting + busy,
        mean_number_waiting=waiting,
        mean_waiting_time=waiting / throughput if throughput else 0.0,
        mean_cycle=1 / emptying if emptying else math.inf,
    )


def queue_length_pmf(queue: Queue, size: int) -> Floats:
    """The long-run shares of time with 0, 1, ..., `size` - 1 customers in the system.

    Parameters
    ----------
    queue
        A stable `VacationQueue` or `RetrialQueue`, with phase-type times.
    size
        How many probabilities to return. Those beyond the chain's top level are zero.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> uq.markov.queue_length_pmf(queue, 3)
    array([0.5  , 0.25 , 0.125])
    """
    require_stable(queue)
    size = _checks.count("size", size)
    _checks.memory(f"size={size}", 8 * size)
    require_phase_type(queue)
    if dies_out(queue) or not size:
        return np.eye(1, size)[0]
    # Within reason, keep the top level clear of those asked for, so that a log plot is right too.
    chain, probabilities = settled_chain(Model.of(queue), levels=min(2 * size, 1000))
    return np.minimum(np.bincount(chain.level.astype(int), probabilities, size)[:size], 1.0)
