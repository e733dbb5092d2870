"""Which engine solves which queue."""

from types import ModuleType

from ..models import VacationQueue
from ..models._queues import Queue
from . import _retrial, _vacation


def engine(queue: Queue) -> ModuleType:
    """The two engines offer the same functions."""
    return _vacation if isinstance(queue, VacationQueue) else _retrial


def stays_empty(queue: Queue) -> bool:
    """Whether the server can come to wait for a customer who never enters."""
    return queue._rates.idle * getattr(queue.policy, "idle_entry_probability", 1) == 0
