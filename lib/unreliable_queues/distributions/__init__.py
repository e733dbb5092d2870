"""Random times: transform, moments, sampling and phase-type form."""

from ._base import Time
from ._gamma import Deterministic, Erlang, Exponential, Gamma
from ._phase_type import HyperExponential, PhaseType

__all__ = [
    "Deterministic",
    "Erlang",
    "Exponential",
    "Gamma",
    "HyperExponential",
    "PhaseType",
    "Time",
]
