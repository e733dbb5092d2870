"""Choose the top level: raise it until what is cut off no longer matters."""

import math
from collections.abc import Callable

import numpy as np

from .._checks import MEMORY_LIMIT, Floats
from .._errors import warn_inaccurate
from ..models import RetrialQueue
from ._budget import Budget, TooSlowError
from ._chain import Chain, Model
from ._linear import stationary

ACCURACY = 1e-9
MARGIN = 48
_WORTH_A_WARNING = 1e-2

Solver = Callable[[Chain, Budget], tuple[Floats, float]]
"""Gives a chain's results, and the number of customers it loses per busy cycle."""


def settled_chain(model: Model, levels: int = 0, rarity: float = 1.0) -> tuple[Chain, Floats]:
    """A chain that loses next to no customers in the long run, and its stationary probabilities.

    It has at least so many `levels`, and is cut late enough for events of the given `rarity`.
    """
    gathered, cause = _gathering(model)
    top = max(gathered + MARGIN, levels)
    decay = math.nan
    while True:
        model.require_memory(top, cause)
        chain = Chain(model, math.ceil(top))
        probabilities = stationary(chain.generator, chain.start(1))
        # A lost customer would have stayed for about as many services as there are levels.
        loss = top * float(probabilities @ chain.losing) / float(probabilities @ chain.entering)
        excess = loss / (ACCURACY / 100 * rarity)
        if excess <= 1:
            return chain, probabilities

        cause = "the queue can be that long: its load is too near 1, or a time has a long tail"
        previous, decay = decay, _decay(chain, probabilities, model.threshold)
        needed = top + 1.2 * math.log(10 * excess) / decay if decay > 0 else math.inf
        if top < model.threshold:
            needed = min(needed, model.threshold + MARGIN)
        # Trust a long extrapolation only once the tail has shown the same decay twice.
        trusted = decay > 0 and abs(previous - decay) < 0.05 * decay
        top = max(1.25 * top, needed if trusted else min(needed, 4 * top))


def _gathering(model: Model) -> tuple[float, str]:
    """About how many customers gather before the server gets to them, and why."""
    queue, absence = model.queue, model.absence
    if isinstance(queue, RetrialQueue):
        joining = queue._rates.serving * queue.server.service.mean * queue._rates.idle
        slow = joining / queue.retrial_rate if queue.policy == "classical" else 0
        return slow, "so many gather in the orbit at this retrial_rate"
    vacation = getattr(queue.policy, "vacation", None)
    during = absence.entry_rate * vacation.mean if absence and vacation else 0
    if queue.policy and (vacation is None or model.threshold < 20 * during):
        return model.threshold, "to reach the threshold"
    return 20 * during, "so many can arrive during one vacation"


def _decay(chain: Chain, probabilities: Floats, threshold: float) -> float:
    """The fall in log probability per level, in the tail but clear of the top."""
    masses = np.bincount(chain.level.astype(int), probabilities)
    base = int(threshold) if threshold < chain.top - 8 else 0
    low, high = (base + chain.top) // 2, (base + 3 * chain.top) // 4
    if min(masses[low], masses[high]) <= 0:
        return math.nan
    return (math.log(masses[low]) - math.log(masses[high])) / (high - low)


def bracketed(
    model: Model, solve: Solver, initial: int, least: float = 0, most: float = math.inf
) -> Floats:
    """Results that depend on the start, for a queue that need not be stable.

    A chain will do if it loses next to nobody. An overloaded queue passes any top level, but then
    it hardly matters by how much: so a chain will also do if its bottomless twin agrees with it.
    The top level is at `least` so high, and there is no point in passing `most`.
    """
    top = min(max(least, min(initial, 1000)) + MARGIN, most)
    model.require_memory(top, "to reach the threshold" if least else "its smallest size")
    budget = Budget()
    results, error, reached = np.zeros(0), math.inf, 0
    while True:
        before = budget.left
        try:
            results, error = _attempt(model, solve, math.ceil(top), initial, budget)
        except TooSlowError:
            if not reached:
                raise
            break
        if error < ACCURACY / 10:
            return results

        reached = math.ceil(top)
        top = max(1.25 * top, min(top * (4 if error > 1e-5 else 2), most))
        work = (before - budget.left) * top / reached
        if work > budget.left or model.bytes_needed(top) > MEMORY_LIMIT:
            break

    cause = f"the queue grows beyond {reached:,} customers"
    if error > _WORTH_A_WARNING:
        model.require_memory(top, cause)
        raise TooSlowError(cause)
    if error > ACCURACY:
        warn_inaccurate(
            f"{cause}, and the Markov chain cannot afford to count further, so the result may be "
            f"off by {error:.1g}, not {ACCURACY:g}. The exact route needs no chain"
        )
    return results


def _attempt(
    model: Model, solve: Solver, top: int, initial: int, budget: Budget
) -> tuple[Floats, float]:
    """The results for one top level, and how far the truncation may have moved them."""
    results, loss = solve(Chain(model, top), budget)
    if initial < top and loss < 1e-5:
        return results, 100 * loss  # A loss falls in a long cycle, and so counts for more.
    twin, _ = solve(Chain(model, top, bottomless=True), budget)
    return results, float((np.abs(twin - results) / np.maximum(results, 1)).max(initial=0))
