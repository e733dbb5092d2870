"""Cheng and Tang: multiple adaptive vacations, p-entering, and the time to first failure."""

from ._claims import readings
from ._corrections import corrections
from ._equations import equations
from ._formulas import MENDS, printed_limits, printed_mean_time_to_failure, printed_transforms
from ._parameters import SECTION_5, Parameters
from ._targets import targets

__all__ = [
    "MENDS",
    "SECTION_5",
    "Parameters",
    "corrections",
    "equations",
    "printed_limits",
    "printed_mean_time_to_failure",
    "printed_transforms",
    "readings",
    "targets",
]
