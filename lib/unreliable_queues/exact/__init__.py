"""Route 1: transforms and closed forms, for any times."""

from ._steady_state import long_run, queue_length_pmf, steady_state
from ._transient import mean_time_to_failure, reliability, transient
from ._waiting import waiting_time_quantile, waiting_time_survival

__all__ = [
    "long_run",
    "mean_time_to_failure",
    "queue_length_pmf",
    "reliability",
    "steady_state",
    "transient",
    "waiting_time_quantile",
    "waiting_time_survival",
]
