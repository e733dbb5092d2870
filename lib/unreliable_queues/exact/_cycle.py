"""The three long-run figures that depend on the policy. All the others follow from them."""

from typing import NamedTuple


class Cycle(NamedTuple):
    """What an engine works out for a stable queue."""

    throughput: float
    mean_waiting_time: float
    mean_cycle: float
