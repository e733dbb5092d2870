"""Tables of a paper's targets, corrections and equations, linked to its chapter."""

from collections import Counter
from itertools import groupby
from types import ModuleType

from ._tables import Table, table


def targets_table(paper: ModuleType) -> Table:
    """List every table, figure, number and claim of a paper, with its verdict.

    Parameters
    ----------
    paper : module
        A package in `unreliable_queues.papers`. The links work from any page that is one folder
        below the book's first page.
    """
    targets = paper.targets()
    rows = [
        (
            _link(paper, target.item, target.section),
            " ".join(filter(None, [target.description.removesuffix(".") + ".", target.note])),
            target.tally,
            f"**{target.verdict}**",
        )
        for target in targets
    ]
    caption = _counts("targets", [target.verdict for target in targets])
    return table(rows, ["In the paper", "What we compare", "Matches", "Verdict"], caption=caption)


def corrections_table(paper: ModuleType, *, changes_number: bool) -> Table:
    """List a paper's corrections: those that change a number, or the slips of notation."""
    rows = [
        (
            _link(paper, correction.where, correction.section),
            correction.printed,
            correction.right,
            " ".join(filter(None, [correction.evidence, correction.size])),
        )
        for correction in paper.corrections()
        if correction.changes_number == changes_number
    ]
    last = "Evidence and size" if changes_number else "Evidence"
    return table(rows, ["Where", "Printed", "Should be", last])


def equations_table(paper: ModuleType) -> Table:
    """List what became of each numbered equation. Neighbours with one fate share a row."""
    equations = paper.equations()
    rows = []
    for (status, note, section), group in groupby(
        equations, lambda equation: (equation.status, equation.note, equation.section)
    ):
        first, *rest = (f"({equation.number})" for equation in group)
        numbers = f"{first}–{rest[-1]}" if rest else first
        rows.append((_link(paper, numbers, section), status, note))
    caption = _counts("equations", [equation.status for equation in equations])
    return table(rows, ["Equation", "Status", "What it says"], caption=caption)


def _link(paper: ModuleType, text: str, section: str) -> str:
    chapter = paper.__name__.rpartition(".")[2]
    # JupyterLab follows this link as it is, and the built book turns it into one to the page.
    return f"[{text}](../papers/{chapter}.ipynb#{section})"


def _counts(noun: str, outcomes: list[str]) -> str:
    parts = "; ".join(f"{name}: {count}" for name, count in Counter(outcomes).most_common())
    return f"{len(outcomes)} {noun} ({parts})."
