"""Long runs, as independent batches of whole regeneration cycles.

At a departure the future depends only on the number left behind. So a batch that starts and ends
at a departure that leaves the same number needs no warm-up, and is independent of the others.
That number is zero, except for an orbit that seldom empties.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Floats
from .._errors import warn_inaccurate
from . import _layout as at
from ._intervals import ratio
from ._model import Model
from ._streams import ROWS, Job, core_count, entropy_from, run
from ._trust import advice, long_last_wait, seldom_joined_orbit, unseen_long_time
from ._workload import Workload

_CUSTOMERS = 1_000_000
_DEFAULT_EVENTS = 3e8
_SHORTEST_LINE = 2**14


class Batches:
    """The tallies of a run: one row per batch."""

    def __init__(self, table: Floats, workload: Workload, ending: Any) -> None:
        self.table, self.workload = table, workload
        self.cut_short, self.left_waiting = bool(ending["abandoned"]), int(ending["waiting"])
        end = at.TIME_IN + workload.model.rates.size
        self.time_in, self.histogram = table[:, at.TIME_IN : end], table[:, end:]
        self.time, self.served = self.time_in.sum(axis=1), table[:, at.SERVED]
        self.busy = self.time_in[:, at.SERVING :].sum(axis=1)

    def doubt(self, order: int) -> str | None:
        """Why the intervals may mislead, for a measure that rests on moments of this order."""
        workload, served = self.workload, self.served.sum()
        cause = workload.congestion
        if self.cut_short:
            return f"a cycle was cut short, as with {cause} the queue did not come back down"
        if served < 100 * workload.memory:
            return (
                f"the run is too short: with {cause} the queue takes about {workload.memory:.2g} "
                f"customers to forget its length. {advice(100 * workload.memory)}"
            )
        number = ratio(self.table[:, at.WAITING_AREA] + self.busy, self.time)
        precision = number.half_width / number.value if number.value else 0.0
        if order == 1:
            precision = min(precision, ratio(self.busy, self.time).half_width)
        if precision > 0.3:
            return "the run is too short, as a few long cycles dominate it. Use more customers"
        return (
            unseen_long_time(workload, served, order, precision)
            or long_last_wait(workload.model, self.table[:, at.LAST_WAITS].sum(), self.time.sum())
            or seldom_joined_orbit(workload, served, self.time.sum())
        )

    def warn_if_doubtful(self, order: int) -> None:
        """Pass any doubt on to the user."""
        if doubt := self.doubt(order):
            warn_inaccurate(f"the intervals may be too narrow: {doubt}")


class LongRun:
    """A checked request for a long run, which can be repeated draw for draw."""

    def __init__(self, model: Model, customers: Any, replications: Any, seed: Any) -> None:
        if customers is not None and replications is not None:
            raise TypeError("give customers or replications, not both")
        self.workload = workload = Workload(model)
        in_cycles = replications is not None
        each = workload.per_customer * (workload.cycle if in_cycles else 1)
        if in_cycles:
            size = _checks.count("replications", replications, minimum=2)
        elif customers is not None:
            size = _checks.count("customers", customers, minimum=2)
        else:
            size = int(min(_CUSTOMERS, max(_DEFAULT_EVENTS / each, ROWS)))
        self._cycle_events = workload.per_customer * workload.cycle
        self._line = _SHORTEST_LINE
        self._job = Job(
            model=model,
            entropy=entropy_from(seed),
            size=size,
            events=size * each + min(size, ROWS) * self._cycle_events,
            unit="cycles" if in_cycles else "customers",
            plan={"steady": True, "start": workload.home, "counts_cycles": in_cycles},
        )

    def batches(self, watch: int = at.NOTHING, **details: Any) -> Batches:
        """Run, watching one thing more than the tallies if asked."""
        workload = self.workload
        cause = f"it has {workload.congestion}"
        workload.refuse_beyond_reach("one cycle of the queue", self._cycle_events, cause)
        job = replace(self._job, plan=self._job.plan | {"watch": watch}, **details)
        tables = []
        for outcome in run(job):
            tables.append(outcome.table)
            if outcome.now["abandoned"]:
                break
        return Batches(np.concatenate(tables), workload, outcome.now)

    def waits(self, points: Floats) -> tuple[Batches, Floats]:
        """Run, and count in each batch the waits beyond each of the ascending points."""
        _checks.memory(f"a histogram of {points.size} waits", 40 * ROWS * points.size)
        # The margin keeps a wait that equals a point from exceeding it by round-off.
        edges = np.append(points * (1 + 1e-10), math.inf)
        while True:
            batches = self.batches(at.WAITS, points=edges, bins=edges.size, notes=(self._line, 1))
            if batches.left_waiting < self._line:
                return batches, np.cumsum(batches.histogram[:, :0:-1], axis=1)[:, ::-1]
            self._line *= 8
            _checks.memory("the line of waiting customers", 24 * core_count() * self._line)
