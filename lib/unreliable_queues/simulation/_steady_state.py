"""Long-run averages."""

import math
from dataclasses import fields, replace

import numpy as np

from .._checks import Floats
from .._errors import warn_inaccurate
from ..distributions._base import Seed
from ..measures import Estimate, SteadyState
from ..models._guards import require_stable
from ..models._queues import Queue
from . import _layout as at
from ._cycles import Batches, LongRun
from ._intervals import ratio
from ._model import Model
from ._trust import infinite_variance, long_tail_spread

_FEWEST_EMPTYINGS = 30


def steady_state(
    queue: Queue, *, customers: int | None = None, seed: Seed = None
) -> SteadyState[Estimate]:
    """Long-run averages of a stable queue, each with a 95% interval.

    The run is split into independent batches of whole regeneration cycles, so it needs no
    warm-up, and the intervals allow for the correlation between customers.

    Parameters
    ----------
    queue
        The queue.
    customers
        How many to serve at least; each batch goes on to the end of its cycle. The default is a
        million, or fewer if each takes hundreds of events.
    seed
        A whole number or a NumPy generator. The result does not depend on the number of cores.

    Warns
    -----
    AccuracyWarning
        If the run is too short to trust, or the mean queue is infinite.

    Examples
    --------
    >>> import unreliable_queues as uq
    >>> queue = uq.VacationQueue(arrival_rate=0.5, server=uq.Server(service=uq.Exponential(mean=1)))
    >>> wait = steady_state(queue, seed=1).mean_waiting_time
    >>> print(f"{wait.value:.1f} ± {wait.half_width:.2f}")
    1.0 ± 0.01
    """
    require_stable(queue)
    model = Model(queue)
    if model.stays_empty:
        return _empty_system(model, customers, seed)
    batches = LongRun(model, customers, None, seed).batches()
    result, emptyings = _averages(batches), batches.table[:, at.EMPTYINGS].sum()
    if name := infinite_variance(batches.workload):
        warn_inaccurate(
            f"{name} has an infinite second moment, so the mean queue and the mean wait are "
            "infinite, and the other intervals may be too narrow"
        )
        endless = Estimate(math.inf, 0.0)
        return replace(
            result,
            mean_number_in_system=endless,
            mean_number_waiting=endless,
            mean_waiting_time=endless,
        )
    batches.warn_if_doubtful(order=2)
    if (
        batches.workload.home
        and np.count_nonzero(batches.table[:, at.EMPTYINGS]) < _FEWEST_EMPTYINGS
    ):
        warn_inaccurate(
            f"mean_cycle is unreliable: at this load and retrial_rate the system emptied only "
            f"{emptyings:.0f} times. The other measures do not depend on it"
        )
    return result


def _averages(batches: Batches) -> SteadyState[Estimate]:
    table, time, time_in, served = batches.table, batches.time, batches.time_in, batches.served
    workload = batches.workload
    model, server = workload.model, workload.model.queue.server

    def share(spent: Floats, grain: float = 0.0) -> Estimate:
        return ratio(spent, time, grain, share=True)

    # What one failure adds to each sum bounds a measure whose failures were never seen.
    fails, facility = float(model.can_fail), server.facility
    setup = fails * server.setup.mean if server.setup else 0.0
    repairs = [fails * phase.mean for phase in server.repair_phases]
    breaks = facility.failure_rate * sum(repairs) if facility else 0.0
    replacement = facility.replacement.mean if facility and breaks else 0.0
    stretch = 1 + facility.failure_rate * replacement if facility else 1.0
    delay = workload.completion * (workload.load > 0)
    if model.record["retrials"]:
        delay += (workload.load > 0) / model.record["retrial_rate"]
    elif model.waits_out_vacations:
        delay += model.record["vacation_mean"]
    delay = max(delay, long_tail_spread(workload, served.sum()) / 2)

    busy = share(batches.busy)
    down = share(time_in[:, at.SETUP :].sum(axis=1), setup + stretch * sum(repairs))
    phases = time_in[:, at.REPAIR :: 2] + time_in[:, at.REPAIR + 1 :: 2]
    area, emptyings = table[:, at.WAITING_AREA], table[:, at.EMPTYINGS]
    return SteadyState(
        load=ratio(table[:, at.BUSY_ARRIVALS], served, workload.load > 0),
        throughput=ratio(served, time),
        idle_probability=Estimate(1 - busy.value, busy.half_width),
        busy_probability=busy,
        serving_probability=share(time_in[:, at.SERVING]),
        availability=Estimate(1 - down.value, down.half_width),
        unavailability=down,
        setup_probability=share(time_in[:, at.SETUP], setup),
        repair_phase_probabilities=tuple(
            share(spent, stretch * mean) for spent, mean in zip(phases.T, repairs, strict=True)
        ),
        failure_frequency=ratio(table[:, at.FAILURES], time, fails),
        facility_unavailability=share(
            time_in[:, at.REPAIR + 1 :: 2].sum(axis=1), replacement * (1 + breaks)
        ),
        facility_failure_frequency=ratio(
            table[:, at.FACILITY_FAILURES], time, breaks and 1 + breaks
        ),
        mean_number_in_system=ratio(area + batches.busy, time, delay),
        mean_number_waiting=ratio(area, time, delay),
        # Over whole cycles, the area under the number waiting is the sum of the waits.
        mean_waiting_time=ratio(area, served, delay),
        mean_cycle=ratio(time, emptyings) if emptyings.any() else Estimate(math.inf, math.inf),
    )


def _empty_system(model: Model, customers: int | None, seed: Seed) -> SteadyState[Estimate]:
    """Nobody enters in the long run. The load is still that of a service, were there one."""
    model.rates[at.IDLE] = 1.0
    model.record["retrials"] = model.record["vacation_limit"] = 0
    batches = LongRun(model, customers, None, seed).batches()
    zero, one = Estimate(0.0, 0.0), Estimate(1.0, 0.0)
    return replace(
        SteadyState(**{field.name: zero for field in fields(SteadyState)}),  # type: ignore[arg-type]
        load=_averages(batches).load,
        idle_probability=one,
        availability=one,
        repair_phase_probabilities=(zero,) * len(model.queue.server.repair_phases),
        mean_cycle=Estimate(math.inf, 0.0),
    )
