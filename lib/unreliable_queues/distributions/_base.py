"""What every random time offers."""

import math
from abc import ABC, abstractmethod
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from .. import _checks
from .._checks import Complexes, Floats

Seed = int | np.random.Generator | None


class Time(ABC):
    """A random length of time: the base of `Exponential`, `Gamma` and the rest.

    Times are immutable, and equal when their class and parameters are.
    """

    _parameters: ClassVar[tuple[str, ...]]

    mean: float
    """The mean, which is always finite."""

    @abstractmethod
    def _moment(self, order: int) -> float:
        """E[T^order] for order >= 1."""

    @abstractmethod
    def _survival(self, times: Floats) -> Floats:
        """P(T > t) on a flat array of times >= 0."""

    @abstractmethod
    def _survival_transform(self, s: Complexes) -> Complexes:
        """(1 - E[exp(-sT)]) / s on a flat array with Re s >= 0, to full relative accuracy."""

    @abstractmethod
    def _sample(self, size: int, generator: np.random.Generator) -> Floats:
        """Independent draws."""

    @property
    def _smooth(self) -> bool:
        """Whether the distribution is free of jumps and kinks after time zero."""
        return True

    @property
    def _rhythm(self) -> tuple[float, float]:
        """The period at which sums of this time bunch, and the variance each term adds."""
        return self.mean, self.scv * self.mean**2

    @property
    def scv(self) -> float:
        """The squared coefficient of variation, variance / mean²."""
        return max(self._moment(2) / self.mean**2 - 1, 0.0) if self.mean**2 else 0.0

    def moment(self, order: int) -> float:
        """The moment E[Tᵏ] of order k; infinite where the tail is too heavy."""
        order = _checks.count("order", order)
        return float(self._moment(order)) if order else 1.0

    def survival(self, times: ArrayLike) -> Any:
        """P(T > t), shaped like `times`."""
        points = _checks.non_negative_array("times", times)
        return self._survival(points.ravel()).reshape(points.shape)[()]

    def transform(self, s: ArrayLike) -> Any:
        """The Laplace-Stieltjes transform E[exp(-sT)], for real or complex s with Re s ≥ 0."""
        return 1 - np.asarray(s) * self.survival_transform(s)

    def survival_transform(self, s: ArrayLike) -> Any:
        """The Laplace transform of P(T > t), which is (1 - transform(s)) / s.

        It keeps its digits as s → 0, where the subtraction would lose them, and is the mean at 0.
        """
        points = np.asarray(s)
        if points.dtype.kind not in "iufc":
            raise TypeError(f"s must hold real or complex numbers, got {s!r:.80}")
        values = self._survival_transform(np.asarray(points, complex).ravel())
        values = values.reshape(points.shape)
        return (values if points.dtype.kind == "c" else values.real)[()]

    def sample(self, size: int, seed: Seed = None) -> Floats:
        """Draw `size` independent values; `seed` is an int or a NumPy generator."""
        size = _checks.count("size", size)
        _checks.memory(f"size={size}", 8 * size)
        return self._sample(size, np.random.default_rng(seed))

    def phase_type(self) -> tuple[Floats, Floats]:
        """The initial probabilities and the generator; both are empty for a time of length zero.

        Raises
        ------
        ValueError
            If the time is not phase-type.
        """
        if self.mean == 0:
            return np.zeros(0), np.zeros((0, 0))
        return self._phase_type()

    def _phase_type(self) -> tuple[Floats, Floats]:
        raise ValueError(
            f"{self!r} is not phase-type, which the markov route needs. The exact and simulation "
            "routes take any time, and fit_phase_type(time) gives a two-moment stand-in"
        )

    def _key(self) -> tuple[Any, ...]:
        return tuple(getattr(self, name) for name in self._parameters)

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and isinstance(other, Time) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash((type(self), self._key()))

    def __repr__(self) -> str:
        shown = (f"{name}={_brief(getattr(self, name))}" for name in self._parameters)
        return f"{type(self).__name__}({', '.join(shown)})"

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable: make a new one to change {name}")


def _brief(value: object) -> str:
    # Ten digits hide the round-off that differs between processors.
    if isinstance(value, tuple):
        return f"[{', '.join(map(_brief, value))}]"
    return f"{value:.10g}" if isinstance(value, float) else repr(value)


def mean_from(rate: float | None, mean: float | None, stages: int = 1) -> float:
    """The mean of `stages` exponential stages, given by exactly one of `rate` and `mean`."""
    if (rate is None) == (mean is None):
        raise TypeError(f"give exactly one of rate and mean, got rate={rate} and mean={mean}")
    if rate is None:
        return _checks.non_negative("mean", mean)
    result = stages / _checks.positive("rate", rate)
    if math.isinf(result):
        raise ValueError(f"rate must be large enough to give a finite mean, got {rate}")
    return result
