"""The five queues of data/reference.json, each with its reference values."""

import json
from pathlib import Path

from scipy import stats

import unreliable_queues as uq

_REFERENCE = json.loads((Path(__file__).parent / "data/reference.json").read_text("utf-8"))
TIMES = _REFERENCE["times"]
STARTS = {"from empty": 0, "from 2 customers": 2}


def _wu():
    facility = uq.RepairFacility(failure_rate=0.2, replacement=uq.Exponential(rate=4.5))
    server = uq.Server(
        service=uq.Exponential(rate=2),
        failure_rate=0.4,
        repair=uq.Exponential(rate=3),
        facility=facility,
    )
    policy = uq.MinNV(threshold=3, vacation=uq.Exponential(rate=0.25))
    return uq.VacationQueue(arrival_rate=0.8, server=server, policy=policy)


def _cheng(idle_entry_probability):
    server = uq.Server(
        service=uq.Exponential(mean=1.2), failure_rate=0.01, repair=uq.Exponential(mean=2)
    )
    policy = uq.AdaptiveVacations(
        vacation=uq.Exponential(mean=3),
        limit=stats.geom(0.2),
        entry_probability=0.7,
        idle_entry_probability=idle_entry_probability,
    )
    return uq.VacationQueue(arrival_rate=0.7, server=server, policy=policy)


def _singh(policy, retrial_rate):
    server = uq.Server(
        service=uq.Erlang(stages=4, mean=0.1),
        failure_rate=3,
        setup=uq.Exponential(rate=12),
        repair=[uq.Exponential(rate=10), uq.Exponential(rate=8)],
    )
    rates = uq.ArrivalRates(idle=1.5, serving=3, setup=2.55, repair=(2.1, 2.1))
    return uq.RetrialQueue(
        arrival_rate=rates, server=server, retrial_rate=retrial_rate, policy=policy
    )


# In the order of the file.
QUEUES = {
    "wu": _wu(),
    "cheng_stated": _cheng(1.0),
    "cheng_proved": _cheng(0.7),
    "singh_classical": _singh("classical", 2),
    "singh_constant": _singh("constant", 4),
}
VALUES = dict(zip(QUEUES, _REFERENCE["cases"].values(), strict=True))
