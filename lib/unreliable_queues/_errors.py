"""The library's own error and warning."""

import inspect
import warnings
from pathlib import Path

_PACKAGE = str(Path(__file__).parent)


class UnstableQueueError(ValueError):
    """The queue grows without bound, so it has no steady state."""


class AccuracyWarning(UserWarning):
    """A result may be less accurate than its function states."""


def warn_inaccurate(message: str) -> None:
    """Issue an `AccuracyWarning` that points at the caller's line, not the library's."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AccuracyWarning, stacklevel=level)
