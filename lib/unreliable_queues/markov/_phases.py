"""Phase-type times as small chains, and the phases of a busy server."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .. import _checks
from .._checks import Floats
from ..distributions import Time
from ..models._queues import Queue
from ._generator import Generator, Rules, States


@dataclass(frozen=True)
class Phases:
    """A time that starts in a phase drawn from `start`, and ends when its chain exits.

    A time of length zero has no phases.
    """

    start: Floats
    generator: Generator

    @property
    def size(self) -> int:
        """The number of phases."""
        return self.start.size

    @property
    def end(self) -> Floats:
        """The rate at which the time ends, from each phase."""
        return self.generator.exits

    @property
    def transitions(self) -> int:
        """The number of moves within this time, and from its end into a new one."""
        restarts = np.count_nonzero(self.end) * np.count_nonzero(self.start)
        return int(self.generator.moves.nnz + restarts)


def phases_of(time: Time | None) -> Phases:
    """The phases of a time; one that is absent has length zero."""
    start, rates = time.phase_type() if time else (np.zeros(0), np.zeros((0, 0)))
    leaving, exits = -np.diag(rates), -rates.sum(axis=1)
    exits[exits < 1e-14 * leaving] = 0  # Round-off in a row that sums to zero.
    return Phases(start, Generator(sparse.coo_array(rates + np.diag(leaving)), exits))


def require_phase_type(queue: Queue) -> None:
    """Refuse a queue with a time that is not phase-type, naming the argument."""
    for name, time in queue._times.items():
        try:
            time.phase_type()
        except ValueError as error:
            shown = "repair" if name == "repair[0]" and queue.server.repair is time else name
            raise ValueError(f"{shown}: {error}") from None


@dataclass(frozen=True)
class BusyServer(Phases):
    """One service with its outages. Each array has one entry per phase."""

    arrival_rates: Floats
    serving: Floats
    """1 where the server works, and 0 where it is down."""
    stages: Floats
    """A row for the set-up and one for each repair phase: 1 where the server is in it."""
    replacing: Floats
    """1 where the facility is being replaced."""
    facility_failure_rates: Floats


def busy_server(queue: Queue, outages: bool = True) -> BusyServer:
    """The phases of a busy server; up to its first failure, it needs no `outages`."""
    server, rates = queue.server, queue._rates
    failure_rate = server.failure_rate if outages else 0.0
    facility = server.facility if failure_rate else None
    facility_rate = facility.failure_rate if facility else 0.0
    service = phases_of(server.service)
    replacement = phases_of(facility.replacement if facility and facility_rate else None)
    stages = [phases_of(t if failure_rate else None) for t in (server.setup, *server.repair_phases)]
    per_phase = sum(stage.size + stage.transitions for stage in stages)
    per_phase *= 1 + replacement.size + replacement.transitions
    _checks.memory("the chain of one service with its outages", 200 * service.size * per_phase)

    rules = Rules()
    serving = rules.states(service.size)
    rules.within(serving, service.generator)

    # The server fails while serving, then goes through the set-up and each repair phase in turn.
    # Its first index remembers where the service stopped.
    previous, previous_end = serving[:, None], np.array([failure_rate])
    working: list[States] = []
    replacing: list[States] = []
    for index, stage in enumerate(stages):
        working.append(rules.states(service.size, stage.size))
        if stage.size:
            rules.branch(previous, previous_end, working[-1], stage.start)
            rules.within(working[-1], stage.generator)
            previous, previous_end = working[-1], stage.end

        # The facility fails during a repair phase, which resumes after the replacement.
        replacing.append(rules.states(service.size, stage.size, replacement.size if index else 0))
        if replacing[-1].size:
            rules.branch(working[-1][..., None], facility_rate, replacing[-1], replacement.start)
            rules.within(replacing[-1], replacement.generator)
            rules.move(replacing[-1], working[-1][..., None], replacement.end)

    # After the last phase the service resumes.
    rules.move(previous, serving[:, None], previous_end)

    def on(*blocks: States, value: Floats | float = 1.0) -> Floats:
        result = np.zeros(rules.size)
        for block in blocks:
            result[block] = value
        return result

    in_stage = np.array([on(*blocks) for blocks in zip(working, replacing, strict=True)])
    return BusyServer(
        start=on(serving, value=service.start),
        generator=rules.generator().with_exits(on(serving, value=service.end)),
        arrival_rates=rates.serving * on(serving) + (rates.setup, *rates.repair) @ in_stage,
        serving=on(serving),
        stages=in_stage,
        replacing=on(*replacing),
        facility_failure_rates=on(*working[1:], value=facility_rate),
    )
