"""Timing by CPU seconds, and Markdown tables."""

import time
from collections.abc import Callable, Sequence
from typing import Any


def cpu_seconds(*works: Callable[[], Any], repeats: int = 5) -> list[float]:
    """The least CPU time of each work, all threads counted.

    The works take turns, so that a slow spell of the machine touches them alike.
    """
    best = [float("inf")] * len(works)
    for _ in range(repeats):
        for index, work in enumerate(works):
            start = time.process_time()
            work()
            best[index] = min(best[index], time.process_time() - start)
    return best


def duration(seconds: float) -> str:
    """A time to three digits, in a unit that suits it."""
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= 0.9995 * size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """A Markdown table."""
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))
