"""Frozen, validated descriptions of a system. Nothing here solves one."""

from ._policies import AdaptiveVacations, MinNV, MultipleVacations, NPolicy, SingleVacation
from ._queues import ArrivalRates, RetrialQueue, VacationQueue
from ._server import RepairFacility, Server

__all__ = [
    "AdaptiveVacations",
    "ArrivalRates",
    "MinNV",
    "MultipleVacations",
    "NPolicy",
    "RepairFacility",
    "RetrialQueue",
    "Server",
    "SingleVacation",
    "VacationQueue",
]
