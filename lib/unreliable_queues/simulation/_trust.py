"""Dangers that a run cannot see in its own numbers: long times that it seldom or never drew."""

import math

from ..distributions import Time
from . import _layout as at
from ._model import Model
from ._workload import Workload

# E[T⁴] / E[T²]², which is 6 for an exponential time and 256 for a lognormal one with an scv of 3.
_LONG_TAIL = 50


def _uses(workload: Workload) -> dict[str, tuple[Time, float, float]]:
    """The times during which customers pile up, with draws per customer and the arrival rate."""
    model, uses = workload.model, dict(workload.uses)
    if model.waits_out_vacations:
        draws = max(workload.vacations, 1) / workload.cycle
        uses["vacation"] = model.queue._times["vacation"], draws, float(model.rates[at.VACATION])
    return {name: use for name, use in uses.items() if use[0].mean and use[1]}


def infinite_variance(workload: Workload) -> str | None:
    """The name of a time whose infinite second moment makes the mean queue infinite."""
    for name, (time, _, rate) in _uses(workload).items():
        # A long service also brings the arrivals of its many outages.
        if math.isinf(time.scv) and (workload.load if name == "service" else rate):
            return name
    return None


def advice(customers: float) -> str:
    """Ask for a run of at least this length, rounded up to one digit."""
    unit = 10.0 ** math.floor(math.log10(customers))
    return f"Use customers={math.ceil(customers / unit - 1e-9) * unit:g} or more"


def unseen_long_time(workload: Workload, served: float, order: int, precision: float) -> str | None:
    """Name a time that matters to the result, but whose long values the run can hardly have met.

    The result rests on the moments of the given order, and claims a relative `precision`.
    """
    uses = _uses(workload)
    weights = {name: draws * time.moment(order) for name, (time, draws, _) in uses.items()}
    for name, (time, draws, _) in uses.items():
        higher = time.moment(2 * order)
        if math.isinf(higher):
            return f"{name} has so heavy a tail that its moment of order {2 * order} is infinite"
        matters = weights[name] > precision * sum(weights.values())
        # About this many draws come between the values that make up most of the moment.
        spacing = higher / time.moment(order) ** 2 if higher else 1.0
        if matters and served * draws < 3 * spacing:
            return f"the long values of {name} matter, but are too rare for this run. " + advice(
                10 * spacing / draws
            )
    return None


def long_tail_spread(workload: Workload, served: float) -> float:
    """The standard deviation that long-tailed times alone give to the sum of all waits.

    Most runs miss the few longest values, and so underrate it. A time T brings rate × T
    customers, who wait T / 2 each and delay those after them.
    """
    variance = 0.0
    for time, draws, rate in _uses(workload).values():
        second, fourth = time.moment(2), time.moment(4)
        if _LONG_TAIL * second**2 < fourth < math.inf:
            variance += served * draws * (rate / (2 * workload.slack)) ** 2 * (fourth - second**2)
    return math.sqrt(variance)


def seldom_joined_orbit(workload: Workload, served: float, duration: float) -> str | None:
    """Warn of an orbit that few customers join, but for so long that they would tip the result."""
    joining = served * workload.load
    if joining < 30 and joining * workload.orbit_stay > duration / 100:
        return (
            "customers seldom join the orbit, but at this retrial_rate they stay long. "
            + advice(100 / workload.load)
        )
    return None


def long_last_wait(model: Model, seen: float, duration: float) -> str | None:
    """Warn of a wait after the last vacation that was seldom seen, but would tip the result."""
    rate = model.rates[at.IDLE]
    if rate < model.rates[at.FIRST_WAIT] / 10 and seen < 10 and rate * duration < 1000:
        return (
            f"idle_entry_probability makes the wait after the last vacation very long, and the "
            f"run met it {seen:.0f} times"
        )
    return None
