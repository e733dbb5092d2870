"""Rough sizes of a run, from the model's means.

They decide how work is shared out, refused or warned about, and how wide an interval must be
round an event that was not seen. No estimate's value is computed from them.
"""

import math

from . import _layout as at
from ._model import SHORTEST_LEAP, Model

MOST_EVENTS = 3e7
"""The most events that one cycle or one replication may be expected to need."""


class Workload:
    """What one customer, one cycle and one replication of a model involve, on average."""

    def __init__(self, model: Model) -> None:
        server, record, rates = model.queue.server, model.record, model.rates.tolist()
        self.model = model
        self.failures = server.failure_rate * server.service.mean
        # For each time: its draws per customer, and the arrival rate while it runs.
        self.uses = {"service": (server.service, 1.0, rates[at.SERVING])}
        if server.setup:
            self.uses["setup"] = server.setup, self.failures, rates[at.SETUP]
        for index, phase in enumerate(server.repair_phases):
            rate = rates[at.REPAIR + 2 * index]
            self.uses[f"repair[{index}]"] = phase, self.failures, rate
            if server.facility:
                count = self.failures * server.facility.failure_rate * phase.mean
                self.uses[f"replacement in repair[{index}]"] = (
                    server.facility.replacement,
                    count,
                    rate,
                )
        self.completion = sum(count * time.mean for time, count, _ in self.uses.values())
        self.load = sum(count * time.mean * rate for time, count, rate in self.uses.values())
        self.stretches = 1 + sum(count for _, count, _ in self.uses.values())

        self.vacations = self.backlog = 0.0
        if record["vacation_limit"]:
            mean, scv = float(record["vacation_mean"]), float(record["vacation_scv"])
            arrivals = rates[at.VACATION] * mean if rates[at.VACATION] else 0.0
            self.backlog = min(arrivals, float(record["threshold"]))
            limit = record["vacation_limit"] if record["vacation_limit"] > 0 else math.inf
            most = min(float(limit), 2 * SHORTEST_LEAP * max(scv, 1))
            self.vacations = min(1 / arrivals if arrivals else math.inf, most)

        # The level that departures leave most often, and how far the load is from critical.
        self.home, self.slack = 0, 1 - self.load
        if record["retrials"] and self.load < 1:
            balance = self.load * rates[at.IDLE] / float(record["retrial_rate"])
            if record["classical"]:
                self.home = int(min(balance / self.slack + 1e-9, 1e18))
            else:
                self.slack -= balance

    @property
    def per_customer(self) -> float:
        """Events for each customer served by a stable queue."""
        return 1 + self.stretches + self.vacations * max(self.slack, 0.0)

    @property
    def cycle(self) -> float:
        """Customers between returns to the home level."""
        return (1 + self.backlog + 2.5 * math.sqrt(self.home)) / self.slack

    @property
    def memory(self) -> float:
        """Customers served before the queue forgets its length."""
        return 1 / self.slack**2 + self.home / self.slack

    @property
    def orbit_stay(self) -> float:
        """The time for which the orbit keeps a size that it has reached; zero if there is none."""
        record = self.model.record
        if not record["retrials"] or not self.load:
            return 0.0
        pace = max(self.home, 1) if record["classical"] else self.slack
        return 1 / (float(record["retrial_rate"]) * pace)

    @property
    def congestion(self) -> str:
        """What sets the length of a cycle, in words."""
        retrial_rate = self.model.record["retrial_rate"]
        also = f" and a retrial_rate of {retrial_rate:g}" if retrial_rate else ""
        return f"a load of {self.load:.12g}{also}"

    def until(self, horizon: float, initial: int) -> float:
        """Events in a replication that stops at `horizon`."""
        rate = float(self.model.rates[: at.SERVING + 1].max())
        arrivals = horizon * max(rate, self.load / self.completion if self.completion else 0.0)
        served = min(arrivals + initial, horizon / self.completion if self.completion else math.inf)
        mean = float(self.model.record["vacation_mean"])
        vacations = min(horizon / mean, (1 + served) * self.vacations) if self.vacations else 0.0
        return 4 + arrivals + served * self.stretches + vacations

    def until_failure(self) -> float:
        """Events in a replication that stops at the first failure."""
        if not self.model.can_fail or self.model.stays_empty:
            return math.inf
        arrivals = float(self.model.rates[at.SERVING]) / self.model.queue.server.failure_rate
        return 4 + arrivals + self.backlog + (2 + self.vacations) / self.failures

    def refuse_beyond_reach(self, what: str, events: float, otherwise: str) -> None:
        """Refuse work whose smallest piece would take too long, and name the likeliest cause."""
        if events <= MOST_EVENTS:
            return
        cause = otherwise
        if self.backlog > events / 100:
            argument = "vacation" if self.backlog < self.model.record["threshold"] else "threshold"
            cause = f"the {argument} lets about {self.backlog:.3g} customers pile up"
        elif self.stretches > 1e4:
            cause = f"a failure_rate splits each service into about {self.stretches:.3g} pieces"
        raise ValueError(
            f"{what} is too long to simulate: {cause}, so it needs about {events:.2g} events, and "
            f"the limit is {MOST_EVENTS:.0g}. The exact route does not have this limit"
        )
