"""Turn what a user passes as a time into a `Time`."""

from typing import Any

from ._base import Time


def as_time(name: str, value: Any) -> Time:
    """Check the time passed as the argument `name`."""
    if isinstance(value, Time):
        return value
    raise TypeError(
        f"{name} must be a time such as Exponential(mean=2) or Deterministic(value=2), "
        f"or a scipy.stats distribution, got {value!r:.80}"
    )
