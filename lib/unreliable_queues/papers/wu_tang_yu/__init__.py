"""Wu, Tang and Yu (2014): the min(N, V) policy, with a repair facility that fails."""

from ._corrections import corrections
from ._equations import equations
from ._examples import EXAMPLE_1, EXAMPLE_2, Example
from ._formulas import (
    printed_cost,
    printed_limits,
    printed_transforms,
)
from ._targets import targets

__all__ = [
    "EXAMPLE_1",
    "EXAMPLE_2",
    "Example",
    "corrections",
    "equations",
    "printed_cost",
    "printed_limits",
    "printed_transforms",
    "targets",
]
