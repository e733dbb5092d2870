"""The rates of a sparse chain, and a way to write down one rule for all levels at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from .._checks import Floats

States = NDArray[np.int64]


@dataclass(frozen=True)
class Generator:
    """The rates of the `moves` between states, and of the `exits` from the chain.

    The diagonal is not stored: a small exit rate would be rounded away in it.
    """

    moves: sparse.coo_array
    exits: Floats

    @property
    def size(self) -> int:
        """The number of states."""
        return self.exits.size

    @cached_property
    def leaving(self) -> Floats:
        """The total rate out of each state."""
        return self.exits + np.bincount(self.moves.row, self.moves.data, self.size)

    def with_exits(self, rates: Floats | float) -> "Generator":
        """The same chain with further exits."""
        return Generator(self.moves, self.exits + rates)

    def matrix(self, diagonal: Floats) -> sparse.csc_array:
        """The rates from each row's state to each column's, with the given diagonal."""
        states = np.arange(self.size)
        rows, columns = np.r_[self.moves.row, states], np.r_[self.moves.col, states]
        values = np.r_[self.moves.data, diagonal]
        return sparse.csc_array((values, (rows, columns)), shape=self.moves.shape)


class Rules:
    """Collects transitions. In an array of states, the last axis is the phase."""

    def __init__(self) -> None:
        self.size = 0
        self._sources = [np.zeros(0, np.int64)]
        self._targets = [np.zeros(0, np.int64)]
        self._rates = [np.zeros(0)]

    def states(self, *shape: int) -> States:
        """Number a new block of states."""
        block = self.size + np.arange(np.prod(shape), dtype=np.int64)
        self.size += block.size
        return block.reshape(shape)

    def move(self, sources: ArrayLike, targets: ArrayLike, rates: ArrayLike) -> None:
        """Each source moves to the target in the same place."""
        sources, targets, rates = np.broadcast_arrays(sources, targets, rates)
        real = (rates > 0) & (sources != targets)
        self._sources.append(sources[real])
        self._targets.append(targets[real])
        self._rates.append(rates[real])

    def within(self, states: States, generator: Generator) -> None:
        """The phase changes as in a smaller chain, and all else stays."""
        moves = generator.moves
        self.move(states[..., moves.row], states[..., moves.col], moves.data)

    def branch(self, sources: States, rates: ArrayLike, targets: States, chances: Floats) -> None:
        """Each source phase is left at its rate, for a target phase drawn with the `chances`."""
        rates = np.asarray(rates) * np.ones(sources.shape[-1])
        left, entered = _used(rates), _used(chances)
        self.move(
            sources[..., left, None],
            targets[..., None, entered],
            rates[..., left, None] * chances[..., None, entered],
        )

    def generator(self) -> Generator:
        """The chain written so far, with no exits."""
        places = np.concatenate(self._sources), np.concatenate(self._targets)
        moves = sparse.coo_array((np.concatenate(self._rates), places), shape=(self.size,) * 2)
        return Generator(moves, np.zeros(self.size))


def _used(weights: Floats) -> States:
    return np.flatnonzero(weights.any(axis=tuple(range(weights.ndim - 1))))
