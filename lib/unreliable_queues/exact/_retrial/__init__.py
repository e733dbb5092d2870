"""The retrial queue, under the classical and the constant policy."""

from ._stationary import cycle, overloaded_busy_probability, queue_length_generating_function
from ._transforms import busy_transform, idle_before_failure

__all__ = [
    "busy_transform",
    "cycle",
    "idle_before_failure",
    "overloaded_busy_probability",
    "queue_length_generating_function",
]
