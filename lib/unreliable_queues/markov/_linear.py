"""Linear equations of a chain, solved so that rare events keep their digits."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .._checks import Floats
from ._generator import Generator

_EPSILON = float(np.finfo(float).eps)


class TooStiffError(ValueError):
    """The rates are too far apart for double precision."""

    def __init__(self) -> None:
        super().__init__(
            "the Markov chain is too stiff for double precision: its fastest and slowest rates are "
            "some 15 orders of magnitude apart. The exact route has no such limit"
        )


class Occupation:
    """Call with starting probabilities, for the mean time spent in each state before the exit."""

    def __init__(self, generator: Generator) -> None:
        self._generator = generator
        try:
            # The diagonal dominates, so it is a safe pivot; small panels suit so sparse a matrix.
            # A state that many lead to is a dense column, which the ordering handles; as a dense
            # row of the transpose it would fill the factors.
            self._factors = splu(
                -generator.matrix(-generator.leaving),
                diag_pivot_thresh=0,
                relax=1,
                panel_size=1,
                options={"SymmetricMode": True, "Equil": False},
            )
        except RuntimeError:
            raise TooStiffError from None
        self.entries: int = self._factors.nnz
        self.solves = 0

    def roughly(self, start: Floats) -> Floats:
        """The times, with a relative error of about one rounding per jump of the chain."""
        self.solves += 1
        return self._factors.solve(start, trans="T")

    def __call__(self, start: Floats) -> Floats:
        times = self.roughly(start)
        jumps = np.abs(times) @ self._generator.leaving / np.abs(start).sum()
        if jumps * _EPSILON < 1e-12:
            return times
        previous = 1.0
        for _ in range(20):
            if not np.isfinite(times).all():
                break
            correction = self.roughly(self._imbalance(start, times))
            times += correction
            change = np.abs(correction).sum() / np.abs(times).sum()
            if change * change < 1e-14 * previous:
                return times
            if change > previous / 2:
                break
            previous = change
        raise TooStiffError

    def _imbalance(self, start: Floats, times: Floats) -> Floats:
        """Entries less exits of each state, summed so that the large flows cancel exactly."""
        moves, size = self._generator.moves, self._generator.size
        flows = times[moves.row] * moves.data
        scale = np.abs(times) * self._generator.leaving + np.bincount(moves.col, abs(flows), size)
        grid = np.ldexp(4.0, np.frexp(scale)[1])
        large, small = np.zeros((2, size))
        for states, signed in ((moves.col, flows), (moves.row, -flows)):
            # Rounded to a grid common to the state, the leading parts add up with no error.
            leading = (signed + grid[states]) - grid[states]
            large += np.bincount(states, leading, size)
            small += np.bincount(states, signed - leading, size)
        return (large + small) + (start - times * self._generator.exits)


def stationary(generator: Generator, start: Floats) -> Floats:
    """The long-run probabilities of a chain with no exits, and one closed class within reach.

    They are the shares of time between visits to one state. It must be a much visited one: the
    empty system, for one, can be too rare for floating point.
    """
    leaving, moves = generator.leaving, generator.moves
    stuck = leaving == 0
    stopping = 1e-10 * leaving + stuck
    anchor = (Occupation(generator.with_exits(stopping)).roughly(start) * stopping).argmax()

    returns = moves.col == anchor
    others = sparse.coo_array((moves.data * ~returns, moves.coords), shape=moves.shape)
    exits = np.bincount(moves.row[returns], moves.data[returns], generator.size) + stuck
    times = Occupation(Generator(others, exits))(np.eye(1, generator.size, anchor)[0])
    times = np.maximum(times, 0)
    return times / times.sum()
