"""One engine for every vacation policy."""

from ._engine import (
    busy_transform,
    cycle,
    idle_before_failure,
    overloaded_busy_probability,
    queue_length_generating_function,
)

__all__ = [
    "busy_transform",
    "cycle",
    "idle_before_failure",
    "overloaded_busy_probability",
    "queue_length_generating_function",
]
