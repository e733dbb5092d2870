"""Follow a chain through a long stretch of time, at a cost that its fastest rate does not affect.

Let M move the probabilities on by an exponential time of mean h, which takes one sparse solve. The
probabilities over the next few dozen h lie very nearly in the span of p, Mp, M²p, ..., and there
the chain is a small dense matrix. This is the shift-and-invert Krylov method.

Time is measured in spans here, so the stretch runs from 0 to 1.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from .._checks import MEMORY_LIMIT, Floats
from ._budget import Budget
from ._generator import Generator
from ._linear import Occupation, TooStiffError

_STEPS_PER_SPAN = 32
_FASTEST = 300.0  # The highest rate that is followed, in units of 1 / h.
_DIMENSIONS = (4, 8, 14, 20, 26, 32, 40, 48, 56, 64, 72, 80)
_TOLERANCE = 1e-11
_CHECKPOINTS = np.array([0.002, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0])


@dataclass(frozen=True)
class KrylovStretch:
    """The small chain that stands for the large one during `span`."""

    span: float
    rates: Floats
    rewards: Floats
    final: Floats

    def __call__(self, times: Floats) -> tuple[Floats, Floats]:
        """The mean rewards at `times` into the stretch, and their integrals up to then."""
        size, count = len(self.rates), len(self.rewards)
        scale = np.abs(self.rewards).max(axis=1) + 1e-300
        # Further coordinates, which only gather, give the integrals.
        rates = np.zeros((size + count, size + count))
        rates[:size, :size], rates[size:, :size] = self.rates, self.rewards / scale[:, None]
        path = _path(rates, times / self.span)
        return path[:, :size] @ self.rewards.T, path[:, size:] * scale * self.span


def krylov_stretch(
    generator: Generator, start: Floats, rewards: Floats, span: float, budget: Budget
) -> KrylovStretch | None:
    """Follow the chain for `span`, or return None if that is too far for one stretch.

    The chain must already have run for span / 16, so that its fastest modes have died down.
    """
    size, rate = generator.size, _STEPS_PER_SPAN / span
    most = min(_DIMENSIONS[-1], MEMORY_LIMIT // (32 * size))
    basis, projection = np.empty((most + 1, size)), np.zeros((most + 1, most))
    norm = float(np.linalg.norm(start))
    basis[0] = start / norm
    path = np.full((_CHECKPOINTS.size, 1), np.inf)
    try:
        occupation = Occupation(generator.with_exits(rate))
        budget.spend(1e6 + 600 * size + 40 * occupation.entries, size)
        for used in range(1, most + 1):
            solves = occupation.solves
            # The floor keeps the solver clear of subnormal numbers, which are slow.
            vector = rate * occupation(basis[used - 1] + 1e-200)
            closed = _extend(basis, projection, used, vector)
            solving = (3 * (occupation.solves - solves) - 2) * (30 * size + 2 * occupation.entries)
            budget.spend(2e5 + solving + 2 * used * size, size)
            if not (closed or used in _DIMENSIONS):
                continue
            with np.errstate(all="ignore"):  # Too small a space can blow up, and is passed over.
                rates, omitted = _small_generator(projection[:used, :used])
                previous, path = path, _path(rates, _CHECKPOINTS)
                converged = closed or _converged(previous, path, basis[:used])
            # Under a threshold the queue oscillates, and a mode can be fast yet far from dead.
            if converged and omitted < 10 * _TOLERANCE:
                final = norm * path[-1] @ basis[:used]
                return KrylovStretch(span, rates, norm * rewards @ basis[:used].T, final)
            if converged:
                break
    except (TooStiffError, np.linalg.LinAlgError):
        budget.spend(1e7 + 2000 * size, size)
    return None


def _extend(basis: Floats, projection: Floats, used: int, vector: Floats) -> bool:
    """One step of Arnoldi's method. True if the vector adds no new direction."""
    lengths = []
    for _ in range(2):
        overlap = basis[:used] @ vector
        vector -= overlap @ basis[:used]
        projection[:used, used - 1] += overlap
        lengths.append(np.linalg.norm(vector))
    if lengths[1] < max(1e-6 * lengths[0], 1e-140):
        return True
    projection[used, used - 1], basis[used] = lengths[1], vector / lengths[1]
    return False


def _converged(previous: Floats, path: Floats, basis: Floats) -> bool:
    """Whether the latest dimensions changed the probabilities by less than the tolerance."""
    change = path - np.pad(previous, ((0, 0), (0, len(basis) - previous.shape[1])))
    if not np.abs(change).max() < _TOLERANCE:
        return False
    return bool(np.abs(change @ basis).sum(axis=1).max() < _TOLERANCE * np.abs(basis[0]).sum())


def _small_generator(projection: Floats) -> tuple[Floats, float]:
    """The generator A for which the projection is (I - hA)⁻¹, and the share of the start it omits.

    Inverting the whole projection would give huge rates, of either sign, to modes that are long
    dead. Schur's form sets those apart, and they are given one finite rate of decay.
    """

    def slow(real: float, imaginary: float) -> bool:
        square = real**2 + imaginary**2
        return square > _FASTEST**-2 and real > 0.9 * square

    triangle, vectors, count = linalg.schur(projection, sort=slow)
    rates = -_FASTEST * np.eye(len(projection))
    rates[:count, :count] = np.eye(count) - np.linalg.inv(triangle[:count, :count])
    return _STEPS_PER_SPAN * vectors @ rates @ vectors.T, float(np.linalg.norm(vectors[0, count:]))


def _path(rates: Floats, times: Floats) -> Floats:
    """The first column of exp(rates × t), in one row for each t in [0, 1].

    One ladder of squarings serves all the times, each taking the rungs of its binary digits.
    """
    halvings = min(max(int(np.frexp(8 * np.abs(rates).sum(axis=0).max())[1]), 0), 50)
    small = rates.T / 2**halvings
    digits, remainder = np.divmod(times * 2**halvings, 1)
    term = np.eye(1, len(rates))
    path, power, rung = term, np.eye(len(rates)), np.zeros_like(rates)
    for order in range(1, 11):
        term, power = remainder[:, None] * (term @ small) / order, power @ small / order
        path, rung = path + term, rung + power
    for _ in range(halvings + 1):
        digits, taken = np.divmod(digits, 2)
        path = path + taken[:, None] * (path @ rung)
        rung = 2 * rung + rung @ rung  # The exponential less I, which keeps the slow modes' digits.
    return path
