"""The chain of one tagged customer, from entering until service starts."""

import numpy as np

from .._checks import Floats
from ._absence import Absence
from ._chain import Chain
from ._generator import Generator, Rules, States
from ._phases import Phases

Starts = list[tuple[States, Floats]]


def tagged_customer(
    chain: Chain, absence: Absence, probabilities: Floats
) -> tuple[Generator, Floats]:
    """The chain, and its starting probabilities; what they lack of 1 is the chance of no wait."""
    server, vacation = chain.server, absence.vacation
    # What a customer finds on entering. Row n of `found_away` has n customers already waiting.
    found = probabilities * chain.entering
    found /= found.sum()
    found_away = np.vstack([found[chain.on_vacation].sum(axis=0), found[chain.idle]])

    # Once the server is at work, only the customers ahead matter: n of them in row n - 1.
    rules = Rules()
    served = rules.states(1)
    ahead = rules.states(chain.top, server.size)
    rules.within(ahead, server.generator)
    rules.branch(ahead[1:], server.end, ahead[:-1], server.start)
    rules.move(ahead[0], served, server.end)
    starts = [(ahead, found[chain.busy])]

    away = rules.states(*found_away.shape)
    rules.within(away, vacation.generator)
    if absence.threshold > chain.top:
        # The vacation runs its course, and then those ahead are served.
        starts.append((away, found_away))
        rules.move(away[:1] if server.size else away, served, vacation.end)
        rules.branch(away[1:], vacation.end, ahead, server.start)
    else:
        # Row n now means n + 1 customers in all. Later arrivals bring the threshold nearer.
        rules.move(away, served, vacation.end)
        rules.move(away[:-2], away[1:-1], absence.entry_rate)
        rules.move(away[-2:], served, absence.entry_rate)
        starts += _services_first(rules, server, away[:-1], found_away[:-1])
        # The customer who makes up the threshold calls the server back at once.
        if len(away) > 1:
            starts.append((ahead[len(away) - 2], found_away[-1].sum() * server.start))

    start = np.zeros(rules.size)
    for states, chances in starts:
        start[states] += chances
    whole = rules.generator().moves.tocsr()
    return Generator(whole[1:, 1:].tocoo(), whole[1:, :1].toarray()[:, 0]), start[1:]


def _services_first(rules: Rules, server: Phases, away: States, found: Floats) -> Starts:
    """The wait of a customer who finds the server away, under a threshold N.

    With n ahead, it is the rest of the absence and then n services. Keeping both n and the number
    behind would take N² states. But the order of the two parts does not change their sum, so count
    the services first, and decide after each whether it was the last: n is then known.
    """
    if not server.size or len(found) < 2:
        return [(away, found)]
    found = np.maximum(found, 1e-300)  # An underflow would leave a state with no way out.
    at_least = np.cumsum(found.sum(axis=1)[::-1])[::-1, None]
    counting = rules.states(len(found) - 1, server.size)
    rules.within(counting, server.generator)
    rules.branch(counting, server.end, away[1:], found[1:] / at_least[1:])
    another = at_least[2:] / at_least[1:-1]
    rules.branch(counting[:-1], server.end * another, counting[1:], server.start)
    return [(away[0], found[0]), (counting[0], at_least[1] * server.start)]
