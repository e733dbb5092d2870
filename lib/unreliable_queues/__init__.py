"""Single-server queues whose server breaks down, solved by three independent routes."""

from . import distributions, models
from ._errors import AccuracyWarning, UnstableQueueError
from .distributions import *
from .measures import *
from .models import *

def __getattr__(name):
    import importlib
    if name in ("markov", "simulation", "exact"):
        return importlib.import_module("." + name, __name__)
    raise AttributeError(name)
