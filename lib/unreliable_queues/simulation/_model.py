"""A queue, restated as the numbers and sources that the loop reads."""

import math
from typing import Any

import numpy as np

from .._checks import Floats
from ..models import AdaptiveVacations, NPolicy, RetrialQueue, SingleVacation
from ..models._queues import Queue
from . import _layout as at
from ._sources import Source, exponential, sampled, time_source

# Vacations are summed in bulk only this many at a time or more (times their scv, if above 1).
SHORTEST_LEAP = 256


def _life(failure_rate: float) -> Source:
    return exponential(1 / failure_rate if failure_rate else math.inf)


class Model:
    """The `record` of a queue's rules, its `rates` of entry by state, and its `sources`."""

    def __init__(self, queue: Queue) -> None:
        server, rates = queue.server, queue._rates
        self.queue = queue
        self.record: Any = np.zeros(1, at.MODEL)[0]
        self.record["phases"] = len(server.repair_phases)
        self.record["has_setup"] = server.setup is not None
        self.rates: Floats = np.array(
            [*[rates.idle] * at.SERVING, rates.serving, rates.setup, *np.repeat(rates.repair, 2)]
        )
        facility = server.facility
        self.sources: dict[int, Source] = {
            at.ARRIVAL_GAP: exponential(1.0),
            at.RETRIAL_GAP: exponential(1.0),
            at.NORMAL: sampled(lambda size, generator: generator.standard_normal(size)),
            at.SERVICE_TIME: time_source(server.service),
            at.SERVER_LIFE: _life(server.failure_rate),
            at.FACILITY_LIFE: _life(facility.failure_rate if facility else 0),
        }
        if server.setup:
            self.sources[at.SETUP_TIME] = time_source(server.setup)
        if facility:
            self.sources[at.REPLACEMENT_TIME] = time_source(facility.replacement)
        for phase, time in enumerate(server.repair_phases):
            self.sources[at.PHASE_TIME + phase] = time_source(time)

        if isinstance(queue, RetrialQueue):
            self.record["retrials"] = True
            self.record["classical"] = queue.policy == "classical"
            self.record["retrial_rate"] = queue.retrial_rate
        elif queue.policy is not None:
            self._add_policy(queue.policy)

    def _add_policy(self, policy: Any) -> None:
        record = self.record
        record["threshold"] = getattr(policy, "threshold", math.inf)
        record["vacation_limit"] = 1 if isinstance(policy, SingleVacation) else math.inf
        if isinstance(policy, NPolicy):
            # One endless vacation, which only the threshold can cut short.
            self.sources[at.VACATION_TIME] = exponential(math.inf)
            record["vacation_mean"] = record["leap_beyond"] = math.inf
            return
        if isinstance(policy, AdaptiveVacations):
            limit = policy._limit
            record["vacation_limit"] = limit.fixed or -1
            self.sources[at.VACATION_LIMIT] = sampled(limit.sample)
            self.rates[at.VACATION] *= policy.entry_probability
            self.rates[at.IDLE] *= policy.idle_entry_probability
        vacation = policy.vacation
        self.sources[at.VACATION_TIME] = time_source(vacation)
        record["vacation_mean"], record["vacation_scv"] = vacation.mean, vacation.scv
        record["leap_beyond"] = 2 * SHORTEST_LEAP * max(vacation.scv, 1) * vacation.mean
        if vacation.mean == 0:
            record["vacation_limit"] = 0

    @property
    def stays_empty(self) -> bool:
        """Whether the server sooner or later waits for a customer who never enters."""
        return bool(self.rates[at.IDLE] == 0)

    @property
    def can_fail(self) -> bool:
        """Whether a service can be interrupted."""
        return self.queue.server.failure_rate > 0 and self.queue.server.service.mean > 0

    @property
    def waits_out_vacations(self) -> bool:
        """Whether any number of customers can pile up during a vacation."""
        away = self.record["vacation_limit"] != 0 and self.rates[at.VACATION] > 0
        return bool(away and math.isinf(self.record["threshold"]))
