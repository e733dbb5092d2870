"""The retrial queue in time: one equation gives both P(busy) and the reliability.

Let P(z) be the Laplace transform of E[z^orbit; idle at t], k(z) that of a completion time joint
with its arrivals, λ the idle arrival rate and θ the retrial rate. Balancing the flows in and out
of the idle states gives

    θ (z - k) ∂P + (s + λ (1 - k)) P = f,

where f is 1 from an empty start and k z^(i-1) from i customers. Under classical retrials ∂P is
dP/dz, and this is Singh's (65); under constant ones it is (P(z) - P(0)) / z. Only one solution is
bounded in the unit disc, and we need its value at z = 1.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._checks import Complexes, Floats
from ..._errors import warn_inaccurate
from ...models import RetrialQueue, Server
from ...numerics._collocation import Coefficients
from ...numerics._roots import fixed_point_gap
from ...numerics._series import log_one_minus, power_gap
from ...numerics._singular import regular_solution
from .._completion import busy_period_gap, completion_complement, failure_free

# The estimate of a panel's error is cautious: the error itself is usually below 1e-15.
_TOLERANCE = 1e-12
_WARNING_LEVEL = 1e-9

Source = Callable[[Complexes, Complexes, Complexes], Complexes]
"""The right-hand side f, from s, 1 - z and 1 - k."""


def busy_transform(queue: RetrialQueue, s: Complexes, initial: int) -> Complexes:
    """The Laplace transform of P(busy at t).

    It is (1 - sP) / s, and 1 - sP solves the same equation with another right-hand side. Solving
    for it directly keeps its digits when the server is seldom busy.
    """

    def source(s: Complexes, gap: Complexes, complement: Complexes) -> Complexes:
        arriving = queue._rates.idle * complement
        if not initial:
            return arriving
        orbit = power_gap(gap, initial - 1)
        return arriving + s * (complement + (1 - complement) * orbit)

    return _solve(queue, queue.server, s, 0.0, source, floor=np.zeros(s.size)) / s


def idle_before_failure(queue: RetrialQueue, s: Complexes, initial: int) -> Complexes:
    """The Laplace transform of P(idle at t, and no failure yet)."""

    def source(s: Complexes, gap: Complexes, complement: Complexes) -> Complexes:
        if not initial:
            return np.ones_like(complement)
        return (1 - complement) * np.exp((initial - 1.0) * log_one_minus(gap))

    rate = queue.server.failure_rate
    # An idle time far shorter than the wait for the next event of any kind needs no digits.
    floor = 1 / (np.abs(s) + rate + queue._rates.idle)
    return _solve(queue, failure_free(queue.server), s, rate, source, floor)


def _solve(
    queue: RetrialQueue, server: Server, s: Complexes, killing: float, source: Source, floor: Floats
) -> Complexes:
    """The bounded solution at z = 1, when busy time is discounted at s + killing."""
    rates, retrial_rate = queue._rates, queue.retrial_rate

    def complement(s: Complexes, gap: Any) -> Complexes:
        return completion_complement(server, s + killing, gap, rates)

    if queue.policy == "constant":
        return _constant(rates.idle, retrial_rate, s, complement, source)

    def equation(chosen: Any, gap: Complexes) -> Coefficients:
        at = s[chosen, None]
        rest = complement(at, gap)
        return Coefficients(
            retrial_rate * (rest - gap), at + rates.idle * rest, source(at, gap, rest)
        )

    # Far up the line of inversion, phases carry more round-off and terms count for less.
    leeway = 1 + 0.01 * np.abs(s.imag) / np.where(s == 0, 1, s.real)
    roots = busy_period_gap(server, rates, s + killing)
    value, error = regular_solution(equation, roots, _TOLERANCE * leeway, floor)
    short = ~(error <= _WARNING_LEVEL * leeway * (np.abs(value) + floor))
    if short.any():
        warn_inaccurate(
            f"the differential equation of classical retrials was not solved to full accuracy at "
            f"{short.sum()} of {s.size} points of the transform"
        )
    return value


def _constant(
    idle_rate: float,
    retrial_rate: float,
    s: Complexes,
    complement: Callable[[Complexes, Any], Complexes],
    source: Source,
) -> Complexes:
    """The equation is algebraic, and P(0) follows from the one z at which P(z) drops out of it."""

    def following(s: Complexes, gap: Complexes) -> Complexes:
        rest = complement(s, gap)
        return (s + (idle_rate + retrial_rate) * rest) / (s + retrial_rate + idle_rate * rest)

    root, zero = fixed_point_gap(following, s), np.zeros_like(s)
    at_root, at_one = complement(s, root), complement(s, zero)
    empty = source(s, root, at_root) / (s + idle_rate * at_root)
    leaving = s + (idle_rate + retrial_rate) * at_one
    return (source(s, zero, at_one) + retrial_rate * at_one * empty) / leaving
