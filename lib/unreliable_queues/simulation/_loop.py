"""The compiled entry point: episodes of the queue's life, summed into the rows of a table."""

import math
import zlib
from collections.abc import Callable
from pathlib import Path

import numba

from .._checks import Floats
from . import _layout as at
from ._clock import draw, until_arrival
from ._layout import World, inlined
from ._rules import find_customer, serve

_SOURCES = ("_layout.py", "_watchers.py", "_clock.py", "_rules.py")


@inlined
def _episode(world: World) -> None:
    """One batch of whole cycles, which starts at a departure; or one replication from time 0."""
    plan, now, tally = world.plan, world.now, world.tally
    now.running, now.waiting, now.place = True, plan.start, 0
    now.clock = now.failures = now.facility_failures = 0.0
    now.exposure_left = draw(world, at.ARRIVAL_GAP)
    now.server_life = draw(world, at.SERVER_LIFE)
    now.facility_life = draw(world, at.FACILITY_LIFE)
    if not plan.steady and plan.start == 0:
        until_arrival(world, at.FIRST_WAIT, math.inf)

    served = busy_arrivals = emptyings = progress = 0
    earlier = now.progress
    while now.running:
        if served or plan.steady:
            find_customer(world)
        found = now.waiting - 1
        serve(world)
        served += 1
        busy_arrivals += now.waiting - found
        emptyings += now.waiting == 0
        if plan.steady:
            returned = now.waiting == plan.start
            progress += returned | (not plan.counts_cycles)
            now.progress = earlier + progress
            if progress >= plan.quota and returned:
                break

    now.progress += not plan.steady
    tally[at.SERVED] += served
    tally[at.BUSY_ARRIVALS] += busy_arrivals
    tally[at.EMPTYINGS] += emptyings
    tally[at.FAILURES] += now.failures
    tally[at.FACILITY_FAILURES] += now.facility_failures
    tally[at.DURATION] += now.clock


def _compile(digest: int) -> Callable[[World, Floats], int]:
    # Numba's cache watches this file alone, but its key includes what a closure holds.
    @numba.njit(cache=True, nogil=True, **at.OPTIONS)
    def fill_table(world: World, table: Floats) -> int:
        for row in range(len(table)):
            repeats = world.plan.repeats
            while repeats and not world.now.abandoned:
                _episode(world)
                repeats -= 1
            for column in range(len(world.tally)):
                table[row, column], world.tally[column] = world.tally[column], 0.0
        return digest

    return fill_table


_code = b"".join(Path(__file__).with_name(name).read_bytes() for name in _SOURCES)
fill_table = _compile(zlib.crc32(_code))
