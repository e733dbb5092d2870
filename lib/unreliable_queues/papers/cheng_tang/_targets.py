"""Every figure and claim of the paper, recomputed. It prints no values to compare with."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ... import exact, markov
from ...models import VacationQueue
from ...numerics import invert_laplace
from .._records import Target
from ._claims import readings
from ._formulas import MENDS, printed_limits, printed_mean_time_to_failure, printed_transforms
from ._parameters import SECTION_5

_TIMES, _STARTS = (1.0, 5.0, 20.0), (0, 2)
_CURVES = ("reliability", "busy_probability", "unavailability")
_CLAIMS = {
    1: "The first failure comes sooner as $p$ grows",
    2: "The first failure comes sooner as $p_h$ grows",
    3: "The server is busier as $p$ grows",
    4: "The unavailability grows with $p$",
}


def targets() -> list[Target]:
    """The paper's claims, figures and theorems, each with a computed verdict."""
    return [*_claims(), *_figures(), *_theorems(), _overloaded()]


def _claims() -> Iterator[Target]:
    found = readings()
    for figure, claim in _CLAIMS.items():
        yield Target.from_checks(
            f"Claim {figure}",
            f"{claim}: each reading, in section 5's example",
            kind="claim",
            section="cheng-claims",
            checks=[reading.holds for reading in found if reading.figure == figure],
        )


def _figures() -> Iterator[Target]:
    def agreement(**change: Any) -> Any:
        queue = replace(SECTION_5, **change).queue()
        return np.isclose(_curves(exact, queue, 0), _curves(markov, queue, 0), 0, 1e-8)

    by_entry = np.array([agreement(entry_probability=p) for p in (0.7, 0.8, 0.9)])
    by_stop = np.array([agreement(stop_probability=p) for p in (0.2, 0.5, 0.8)])
    figures = [
        ("The first failure, by $p$", by_entry[:, 0]),
        ("The first failure, by $p_h$", by_stop[:, 0]),
        ("The busy probability, by $p$", by_entry[:, 1]),
        ("The unavailability, by $p$", by_entry[:, 2]),
    ]
    for number, (subject, checks) in enumerate(figures, start=1):
        yield Target.from_checks(
            f"Figure {number}",
            f"{subject}: our curves against a Markov chain",
            kind="figure",
            section=f"cheng-figure-{number}",
            checks=checks,
        )


def _theorems() -> Iterator[Target]:
    """Each theorem's curve and its mean or limit, from two starts, in the stated model."""
    queue = SECTION_5.queue()
    steady = markov.steady_state(queue)
    chain = []
    for i in _STARTS:
        ends = (
            markov.mean_time_to_failure(queue, initial=i),
            *(getattr(steady, n) for n in _CURVES[1:]),
        )
        chain.append(np.column_stack([_curves(markov, queue, i), ends]))

    def agreement(mend: Collection[str]) -> Any:
        return np.isclose([_printed(i, mend) for i in _STARTS], chain, 1e-8, 1e-8)

    as_printed, mended = agreement(()), agreement(MENDS)
    theorems = [
        ("(1)–(4)", "cheng-first-failure", "the failure-free busy period, $z$ in $H(z)$"),
        ("(7)–(9)", "cheng-busy", "$1/s$ in (7), $z$ in $H(z)$"),
        ("(16) and (17)", "cheng-unavailability", r"$s$ in (16), $\gamma$ in (17), $z$ in $H(z)$"),
    ]
    for k, (equations, section, needs) in enumerate(theorems):
        yield Target.from_checks(
            f"Theorem {k + 1}",
            f"{equations}, against a Markov chain of the stated model",
            kind="claim",
            section=section,
            checks=as_printed[:, k],
            explained=mended[:, k],
            note=f"They need {needs}, and the stated entry rate.",
        )


def _overloaded() -> Target:
    crowded = replace(SECTION_5, arrival_rate=1.0)
    ours = exact.long_run(crowded.queue())

    def agreement(mend: Collection[str]) -> list[bool]:
        limits = printed_limits(crowded, mend=mend)
        return [bool(np.isclose(getattr(ours, name), x, 1e-9, 0)) for name, x in limits.items()]

    return Target.from_checks(
        "Overload",
        r"(9) and (17) at $\lambda = 1$",
        kind="claim",
        section="cheng-overload",
        checks=agreement(()),
        explained=agreement(["repair mean"]),
        note=r"(17) needs $\gamma$.",
    )


def _curves(route: Any, queue: VacationQueue, initial: int) -> Any:
    state = route.transient(queue, _TIMES, initial=initial)
    survival = route.reliability(queue, _TIMES, initial=initial)
    return np.array([survival, state.busy_probability, state.unavailability])


def _printed(initial: int, mend: Collection[str]) -> Any:
    def transforms(s: Any) -> list[Any]:
        found = printed_transforms(SECTION_5, s, initial=initial, mend=mend)
        return [found[name] for name in _CURVES]

    mean = printed_mean_time_to_failure(SECTION_5, initial=initial, mend=mend)
    ends = [mean, *printed_limits(SECTION_5, mend=mend).values()]
    return np.column_stack([invert_laplace(transforms, _TIMES).value, ends])
