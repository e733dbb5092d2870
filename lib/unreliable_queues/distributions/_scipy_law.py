"""One face for the two generations of scipy.stats distributions."""

import warnings
from typing import Any

import numpy as np

from .._checks import Floats
from ._base import Time


class Law:
    """A scipy.stats distribution, frozen or of the newer kind."""

    def __init__(self, source: Any) -> None:
        self.source, self.frozen = source, hasattr(source, "rvs")

    def _quietly(self, frozen_name: str, newer_name: str, points: Any) -> Floats:
        # The tails are probed far beyond where scipy's formulas overflow.
        method = getattr(self.source, frozen_name if self.frozen else newer_name)
        with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
            return np.nan_to_num(np.asarray(method(points), float), nan=0.0, posinf=0.0)

    def survival(self, points: Any) -> Floats:
        """P(T > t), for t inside the support."""
        whole = getattr(self.source, "_dist", None)
        if type(self.source).__name__ == "TruncatedDistribution" and whole is not None:
            # scipy would integrate the density at each point, which is slow and noisy.
            law, (low, high) = Law(whole), self.source.support()
            names = ("sf", "ccdf") if law.survival(high) < 0.5 else ("cdf", "cdf")
            start, end, values = (law._quietly(*names, at) for at in (low, high, points))
            return np.clip((values - end) / (start - end), 0.0, 1.0)
        return np.clip(self._quietly("sf", "ccdf", points), 0.0, 1.0)

    def density(self, points: Any) -> Floats:
        """The density of a continuous law."""
        return self._quietly("pdf", "pdf", points)

    def mass(self, points: Any) -> Floats:
        """The probabilities of a discrete law."""
        return self._quietly("pmf", "pmf", points)

    def median(self) -> float:
        """The median."""
        return float(self._quietly("ppf", "icdf", 0.5))

    def sample(self, size: int, generator: np.random.Generator) -> Floats:
        """Independent draws."""
        if self.frozen:
            return np.asarray(self.source.rvs(size=size, random_state=generator), float)
        return np.asarray(self.source.sample(size, rng=generator), float)

    @property
    def discrete(self) -> bool:
        """Whether the law has masses rather than a density."""
        if self.frozen:
            return hasattr(self.source, "pmf")
        # The newer kind all have both a pmf and a pdf, and their base classes are not public.
        return any(kind.__name__ == "DiscreteDistribution" for kind in type(self.source).__mro__)

    @property
    def family(self) -> Any:
        """What a frozen distribution was made from; None for the newer kind."""
        return self.source.dist if self.frozen else None

    @property
    def arguments(self) -> dict[str, Any]:
        """A frozen distribution's arguments, by name."""
        if not self.frozen:
            return {}
        names = [*(self.family.shapes or "").replace(",", " ").split(), "loc", "scale"]
        given = dict(zip(names, self.source.args, strict=False)) | self.source.kwds
        return {name: given[name] for name in names if name in given}

    def __repr__(self) -> str:
        if not self.frozen:
            return " ".join(str(self.source).split())
        kind = type(self.family).__name__
        name = self.family.name if kind.endswith("_gen") else kind
        return f"{name}({', '.join(f'{key}={value}' for key, value in self.arguments.items())})"


class Adapted(Time):
    """A time that stands for a scipy.stats distribution, and equals one made from the same."""

    _law: Law

    def _sample(self, size: int, generator: np.random.Generator) -> Floats:
        return self._law.sample(size, generator)

    def _key(self) -> tuple[Any, ...]:
        family = type(self._law.family)
        if family.__module__.startswith("scipy.") and family.__name__.endswith("_gen"):
            return (repr(self._law),)
        return (self._law.source,)

    def __repr__(self) -> str:
        return repr(self._law)
