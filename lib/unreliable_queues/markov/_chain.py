"""The chain of a whole queue, written from the model's rules and cut off at a top level."""

import math
from dataclasses import dataclass

import numpy as np

from .. import _checks
from .._checks import Floats
from ..models import AdaptiveVacations, RetrialQueue, VacationQueue
from ..models._queues import Queue
from ._absence import Absence, absence_of
from ._generator import Generator, Rules, States
from ._phases import BusyServer, busy_server


def dies_out(queue: Queue) -> bool:
    """Whether the system can come to rest, empty, with nobody ever entering again."""
    policy = queue.policy
    closed = isinstance(policy, AdaptiveVacations) and policy.idle_entry_probability == 0
    return closed or queue._rates.idle == 0


@dataclass(frozen=True)
class Model:
    """The parts that each level is made of."""

    queue: Queue
    server: BusyServer
    absence: Absence | None

    @classmethod
    def of(cls, queue: Queue, outages: bool = True) -> "Model":
        """The parts of a queue, with or without the server's `outages`."""
        absence = absence_of(queue) if isinstance(queue, VacationQueue) else None
        return cls(queue, busy_server(queue, outages), absence)

    @property
    def threshold(self) -> float:
        """The number of customers that calls the server back, if any does."""
        return self.absence.threshold if self.absence else math.inf

    def bytes_needed(self, top: float) -> float:
        """The peak memory for building and factorising the chain up to level `top`."""
        states, transitions = top * (self.server.size + 1), top * self.server.transitions
        if self.absence:
            away = min(top, self.threshold) + self.absence.stop.size
            states += away * (self.absence.vacation.size - 1)
            transitions += away * self.absence.vacation.transitions
        fill = min(self.server.size, 50)
        return states * (350 + 12 * fill) + transitions * 100

    def require_memory(self, top: float, cause: str) -> None:
        """Refuse a chain that would not fit."""
        what = f"the Markov chain of {top:.3g} levels with {self.server.size} busy phases ({cause})"
        _checks.memory(what, self.bytes_needed(top))


class Chain:
    """The states and transitions for at most `top` customers. Arrivals beyond that are lost.

    A `bottomless` top level errs the other way: once there, the server never runs out of work. The
    real queue lies between the two.

    Attributes
    ----------
    busy, idle
        The states with n customers are in row n - 1.
    first
        The state in which the server waits for the very first arrival.
    on_vacation
        The states of the empty system during the first, second, ... vacation.
    level, entering, emptying
        For each state: the number of customers, the rate at which customers enter, and the rate of
        departures that leave nobody behind.
    """

    def __init__(self, model: Model, top: int, bottomless: bool = False) -> None:
        self.server, self.top, self._rules = model.server, top, Rules()
        absence, rules = model.absence, self._rules
        self._threshold = model.threshold
        if bottomless and top < model.threshold < math.inf:
            self._threshold = top
        phases, vacations = (absence.vacation.size, absence.stop.size) if absence else (1, 0)

        self.first, self._waiting = rules.states(1), rules.states(1)
        self.on_vacation = rules.states(vacations, phases)
        self.idle = rules.states(int(min(top, self._threshold - 1)), phases)
        self.busy = rules.states(top, self.server.size)
        self.entering, self.emptying, self.level = np.zeros((3, rules.size))
        for states in (self.idle, self.busy):
            self.level[states] = np.arange(1, len(states) + 1)[:, None]

        # An emptied system starts its first vacation, or else waits.
        self._emptied = self._waiting, np.ones(1)
        if absence and phases:
            self._emptied = self.on_vacation[0], absence.vacation.start

        # Whatever the model, a busy server works, fails and is repaired, and customers join.
        rules.within(self.busy, self.server.generator)
        self._join(self.busy, self.server.arrival_rates)
        self._empty(self.busy[0], self.server.end)
        self._arrive_and_start(self.first, model.queue._rates.idle)

        # The level that a departure from each of the levels 2, 3, ..., top leads to.
        after_departure = np.arange(1, top)
        after_departure[-1] += bottomless
        if absence:
            self._start_service(self.busy[1:], self.server.end, after_departure)
            self._vacation_rules(absence)
        elif isinstance(model.queue, RetrialQueue):
            self._retrial_rules(model.queue, after_departure, bottomless)
        self.generator: Generator = rules.generator()
        del self._rules

    def start(self, initial: int) -> Floats:
        """The probabilities at time 0, when one of `initial` customers starts service."""
        result = np.zeros(self.generator.size)
        if initial and self.server.size:
            result[self.busy[min(initial, self.top) - 1]] = self.server.start
        else:
            states, chances = self._emptied if initial else (self.first, np.ones(1))
            result[states] = chances
        return result

    def when_busy(self, values: Floats | float) -> Floats:
        """Spread one value per busy phase over the states; an idle server gets zero."""
        result = np.zeros(self.generator.size)
        result[self.busy] = values
        return result

    @property
    def losing(self) -> Floats:
        """The rate at which each state loses customers to the truncation."""
        return self.entering * (self.level == self.top)

    def _vacation_rules(self, absence: Absence) -> None:
        rules, vacation, empty, idle = self._rules, absence.vacation, self.on_vacation, self.idle
        self._arrive_and_start(self._waiting, absence.waiting_rate)
        if not vacation.size:
            return
        rules.within(empty, vacation.generator)
        rules.within(idle, vacation.generator)

        # A vacation that ends with nobody there is followed by another, unless it was the last.
        stop = absence.stop[:, None]
        following = np.r_[empty[1:], empty[-1:]]
        rules.branch(empty, vacation.end * (1 - stop), following, vacation.start)
        rules.move(empty, self._waiting, vacation.end * stop)

        # One that ends with customers there starts a service.
        self._start_service(idle, vacation.end, np.arange(1, len(idle) + 1))

        # Customers gather meanwhile, and the one who makes up the threshold calls the server back.
        self.entering[empty] = absence.entry_rate
        rules.move(empty[:, None], idle[:1], absence.entry_rate)
        self._join(idle, absence.entry_rate)
        if self._threshold <= self.top:
            one_short = idle[-1] if len(idle) else empty
            self._start_service(one_short, absence.entry_rate, int(self._threshold))

    def _retrial_rules(self, queue: RetrialQueue, after: States, bottomless: bool) -> None:
        rules, idle, rate = self._rules, self.idle, queue._rates.idle
        self._arrive_and_start(self._waiting, rate)
        orbit = np.arange(1, self.top + 1)
        classical = queue.policy == "classical"
        retrials = np.where(classical, queue.retrial_rate * orbit, queue.retrial_rate)[:, None]
        self.entering[idle] = rate
        if not self.server.size:
            return  # Nobody ever finds the server busy, so there is no orbit.

        # After a departure the server is idle, until a newcomer or a retrial finds it so.
        departing = self.busy[1:]
        if bottomless and classical:  # From an endless orbit, a retrial comes at once.
            self._start_service(departing[-1], self.server.end, self.top)
            departing, after = departing[:-1], after[:-1]
        rules.move(departing, idle[after - 1], self.server.end)
        self._start_service(idle, rate, np.minimum(orbit + 1, self.top))
        self._start_service(idle, retrials, orbit)

    def _join(self, states: States, rates: Floats | float) -> None:
        self.entering[states] = rates
        self._rules.move(states[:-1], states[1:], rates)

    def _arrive_and_start(self, state: States, rate: float) -> None:
        self.entering[state] = rate
        self._start_service(state, rate, 1)

    def _start_service(self, sources: States, rates: Floats | float, levels: States | int) -> None:
        if self.server.size:
            self._rules.branch(sources, rates, self.busy[levels - 1], self.server.start)
        else:  # Services of length zero clear the line at once.
            self._empty(sources, rates)

    def _empty(self, sources: States, rates: Floats | float) -> None:
        self.emptying[sources] += rates
        self._rules.branch(sources, rates, *self._emptied)
