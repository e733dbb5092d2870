"""The model's assumptions, as the server lives them."""

import math

import numpy as np

from . import _layout as at
from ._clock import OVER, draw, spend, until_arrival
from ._layout import World, inlined, seldom
from ._watchers import leave_line


@inlined
def serve(world: World) -> None:
    """Serve one customer. The server ages only while it serves, and resumes after an outage."""
    now = world.now
    if seldom(world.plan.watch == at.WAITS):
        leave_line(world)
    now.waiting -= 1
    work = draw(world, at.SERVICE_TIME)
    while now.server_life < work and now.running:
        spend(world, at.SERVING, now.server_life)
        work -= now.server_life
        _break_down(world)
        now.server_life = draw(world, at.SERVER_LIFE)
    spend(world, at.SERVING, work)
    now.server_life -= work


@inlined
def _break_down(world: World) -> None:
    """Set up, then repair phase by phase. The facility ages only while it repairs."""
    now = world.now
    now.failures += 1
    if world.plan.ends_at_failure:
        now.running = False
    if world.model.has_setup:
        spend(world, at.SETUP, draw(world, at.SETUP_TIME))
    for phase in range(world.model.phases):
        repairing = at.REPAIR + 2 * phase
        work = draw(world, at.PHASE_TIME + phase)
        while now.facility_life < work and now.running:
            spend(world, repairing, now.facility_life)
            work -= now.facility_life
            now.facility_failures += 1
            spend(world, repairing + 1, draw(world, at.REPLACEMENT_TIME))
            now.facility_life = draw(world, at.FACILITY_LIFE)
        spend(world, repairing, work)
        now.facility_life -= work


@inlined
def find_customer(world: World) -> None:
    """Pass the time from a departure until the next service can start."""
    model, now = world.model, world.now
    if now.waiting == 0:
        if model.vacation_limit != 0:
            _take_vacations(world)
        if now.waiting == 0 and now.running:
            world.tally[at.LAST_WAITS] += 1
            until_arrival(world, at.IDLE, math.inf)
    elif model.retrials:
        # The orbit races the next newcomer for the free server.
        rate = model.retrial_rate * (now.waiting if model.classical else 1)
        until_arrival(world, at.IDLE, draw(world, at.RETRIAL_GAP) / rate)


@inlined
def _take_vacations(world: World) -> None:
    """Stay away until a vacation ends with someone waiting, or the threshold or limit is met."""
    model, now = world.model, world.now
    allowed = model.vacation_limit if model.vacation_limit > 0 else draw(world, at.VACATION_LIMIT)
    while allowed > 0 and now.waiting == 0 and now.running:
        quiet = now.exposure_left * world.mean_gaps[at.VACATION]
        quiet = min(quiet, 2 * allowed * model.vacation_mean)
        if seldom(quiet > model.leap_beyond):
            # Hundreds of vacations that end long before anyone comes are one normal sum.
            taken = min(np.floor(quiet / (2 * model.vacation_mean)), allowed)
            spread = math.sqrt(model.vacation_scv / taken)
            left = taken * model.vacation_mean * (1 + spread * draw(world, at.NORMAL))
        else:
            taken, left = 1.0, draw(world, at.VACATION_TIME)
        allowed -= taken
        while left != OVER and now.waiting < model.threshold and now.running:
            left = until_arrival(world, at.VACATION, left)
