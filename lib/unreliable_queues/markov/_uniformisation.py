"""Follow a chain through a short stretch of time, by uniformisation.

Let the chain jump at the ticks of one Poisson clock, as fast as its fastest state. The result is a
Poisson mixture of the steps of a discrete chain. Nothing is subtracted, so even tiny probabilities
keep their digits; the cost is one step per tick.
"""

import math

import numpy as np
from scipy import special

from .._checks import Floats
from ._budget import Budget
from ._generator import Generator


class UniformisedStretch:
    """The `rewards` (one row each) over the `span` that follows the probabilities `start`."""

    def __init__(
        self, generator: Generator, start: Floats, rewards: Floats, span: float, budget: Budget
    ) -> None:
        self._rate = float(generator.leaving.max())
        ticks = self._rate * span
        self._counts = np.arange(math.ceil(ticks + 9 * math.sqrt(ticks)) + 25)
        per_step = 8000 + generator.moves.nnz + generator.size * (2 + len(rewards) / 2)
        budget.spend(5e5 + self._counts.size * per_step, generator.size)

        step = generator.matrix(self._rate - generator.leaving).T / self._rate
        self._values = np.empty((self._counts.size, len(rewards)))
        self.final, current = np.zeros_like(start), start.copy()
        for count, weight in enumerate(self._weights(np.array([span]))[0]):
            self._values[count] = rewards @ current
            if weight > 1e-30:
                self.final += weight * current
            if count % 16 == 0:
                current[current < 1e-200] = 0  # Subnormal numbers are many times slower.
            current = step @ current

    def __call__(self, times: Floats) -> tuple[Floats, Floats]:
        """The mean rewards at `times` into the stretch, and their integrals up to then."""
        earned = np.zeros_like(self._values)
        earned[1:] = np.cumsum(self._values[:-1], axis=0) / self._rate
        weights = self._weights(times)
        return weights @ self._values, weights @ earned

    def _weights(self, times: Floats) -> Floats:
        ticks, counts = self._rate * times[:, None], self._counts
        logarithms = counts * np.log(np.maximum(ticks, 1e-300))
        logarithms -= ticks + special.gammaln(counts + 1)
        weights = np.exp(logarithms, out=np.zeros_like(logarithms), where=logarithms > -460)
        return weights / weights.sum(axis=1, keepdims=True)
