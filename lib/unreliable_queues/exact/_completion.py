"""The completion time: a service stretched by its outages.

A time interrupted at rate a by outages D has the transform g(s + a - a d(s)). The repair facility
interrupts each repair phase in this way, and the whole outage interrupts the service.
"""

from typing import Any, NamedTuple

import numpy as np

from .._checks import Complexes
from ..distributions import Time
from ..models import Server
from ..models._queues import StateRates
from ..numerics._roots import fixed_point_gap


class Moments(NamedTuple):
    """The first two moments of a non-negative quantity."""

    first: float
    second: float


def product(weight: float, moment: float) -> float:
    """A product in which something that never happens has no effect, even if it is infinite."""
    return weight * moment if weight else 0.0


def _moments(time: Time, scale: float = 1.0) -> Moments:
    return Moments(scale * time.mean, product(scale**2, time.moment(2)))


def _interrupted(time: Time, scale: float, rate: float, outage: Moments) -> Moments:
    plain = _moments(time, scale + rate * outage.first)
    return Moments(plain.first, plain.second + product(rate * time.mean, outage.second))


def _unit_rates(server: Server) -> StateRates:
    return StateRates(1.0, 1.0, 1.0, (1.0,) * len(server.repair_phases))


def outage_moments(server: Server, rates: StateRates | None = None) -> Moments:
    """Moments of one outage; with `rates`, the factorial moments of the arrivals during it."""
    rates, facility = rates or _unit_rates(server), server.facility
    parts = [_moments(server.setup, rates.setup)] if server.setup else []
    for rate, phase in zip(rates.repair, server.repair_phases, strict=True):
        if facility:
            replacement = _moments(facility.replacement, rate)
            parts.append(_interrupted(phase, rate, facility.failure_rate, replacement))
        else:
            parts.append(_moments(phase, rate))
    first = second = 0.0
    for part in parts:
        first, second = first + part.first, second + 2 * first * part.first + part.second
    return Moments(first, second)


def completion_moments(server: Server, rates: StateRates | None = None) -> Moments:
    """Moments of the completion time; with `rates`, factorial moments of the arrivals in it."""
    serving = rates.serving if rates else 1.0
    return _interrupted(server.service, serving, server.failure_rate, outage_moments(server, rates))


class Outage(NamedTuple):
    """Discounted time spent in one outage: each is E ∫ exp(-st) z^(arrivals by t) dt."""

    complement: Any
    """1 - E[exp(-sD) z^(arrivals in D)]."""
    total: Any
    repairing: Any
    """Only while the facility works on a phase, which is when it can fail."""
    replacing: Any


def outage(server: Server, s: Any, gap: Any = 0.0, rates: StateRates | None = None) -> Outage:
    """Transforms of one outage, at z = 1 - gap. Sums of products avoid any 1 - (nearly 1)."""
    rates, facility = rates or _unit_rates(server), server.facility
    complement = total = repairing = replacing = 0 * (s + gap)
    if not server.failure_rate:
        return Outage(complement, total, repairing, replacing)
    if server.setup:
        discount = s + rates.setup * gap
        total = server.setup.survival_transform(discount)
        complement = discount * total
    for rate, phase in zip(rates.repair, server.repair_phases, strict=True):
        discount, lost = s + rate * gap, 0.0
        if facility and facility.failure_rate:
            lost = facility.failure_rate * facility.replacement.survival_transform(discount)
        working = (1 - complement) * phase.survival_transform(discount * (1 + lost))
        whole = working * (1 + lost)
        repairing, replacing = repairing + working, replacing + working * lost
        total, complement = total + whole, complement + discount * whole
    return Outage(complement, total, repairing, replacing)


class Completion(NamedTuple):
    """Transforms of one completion time C, joint with the arrivals during it."""

    complement: Any
    """1 - E[exp(-sC) z^(arrivals in C)]."""
    total: Any
    """E ∫ exp(-st) z^(arrivals by t) dt over C; at z = 1 it is (1 - c(s)) / s."""


def completion(
    server: Server, s: Any, gap: Any = 0.0, rates: StateRates | None = None
) -> Completion:
    """Transforms of the completion time at z = 1 - gap."""
    down, failure_rate = outage(server, s, gap, rates), server.failure_rate
    discount = s + (rates.serving if rates else 1.0) * gap + failure_rate * down.complement
    serving = server.service.survival_transform(discount)
    return Completion(discount * serving, serving * (1 + failure_rate * down.total))


def completion_complement(server: Server, s: Any, gap: Any, rates: StateRates) -> Any:
    """`completion(...).complement` alone, at half the cost: root-finders ask for nothing else."""

    def complement(time: Time, discount: Any) -> Any:
        return discount * time.survival_transform(discount)

    discounts = {rate: s + rate * gap for rate in {rates.serving, *rates.repair}}
    if not server.failure_rate:
        return complement(server.service, discounts[rates.serving])
    down: Any = complement(server.setup, s + rates.setup * gap) if server.setup else None
    for rate, phase in zip(rates.repair, server.repair_phases, strict=True):
        discount = discounts[rate]
        if facility := server.facility:
            discount = discount + facility.failure_rate * complement(facility.replacement, discount)
        part = complement(phase, discount)
        down = part if down is None else down + part - down * part
    return complement(server.service, discounts[rates.serving] + down * server.failure_rate)


def busy_period_gap(server: Server, rates: StateRates, s: Complexes) -> Complexes:
    """1 - b(s), where b is the root in the unit disc of z = E[exp(-sC) z^(arrivals in C)]."""
    return fixed_point_gap(lambda at, gap: completion_complement(server, at, gap, rates), s)


def failure_free(server: Server) -> Server:
    """The same server with its failures switched off, as it runs until the first of them."""
    return Server(service=server.service)


def busy_shares(server: Server, s: Complexes) -> Complexes:
    """What turns the transform of P(busy) into that of each measure of a `Transient`, stacked.

    While busy, the server alternates between exponential spells of service and outages, and every
    busy period starts and ends in service.
    """
    down = outage(server, s)
    failing = server.failure_rate / (1 + server.failure_rate * down.total)
    facility_rate = server.facility.failure_rate if server.facility else 0.0
    shares = (down.total, 1 / s, down.replacing, facility_rate * down.repairing / s)
    return np.array([np.ones_like(s), *(failing * share for share in shares)])
