"""The records from which the scorecard and the list of corrections are made.

Text in a record may hold ``$maths$``. A ``section`` is the label of a section in the paper's
chapter, such as ``"wu-tables"``.
"""

from dataclasses import dataclass
from typing import Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

Kind = Literal["table", "figure", "number", "claim"]
Status = Literal["confirmed", "corrected", "definition", "proof step"]


@dataclass(frozen=True)
class Target:
    """A table, figure, number or claim of a paper, and how it fared when recomputed.

    Make one with `Target.from_checks`, so that the verdict is computed and not typed.

    Attributes
    ----------
    item, description : str
        Its name in the paper, and what was compared.
    kind : {"table", "figure", "number", "claim"}
    section : str
        Where the chapter deals with it.
    total, matched : int
        How many comparisons were made, and how many hold for the paper as it stands.
    explained : int
        How many of the others hold once a known cause is allowed for.
    note : str
        The cause, or anything else that the verdict needs beside it.
    """

    item: str
    description: str
    kind: Kind
    section: str
    total: int
    matched: int
    explained: int = 0
    note: str = ""

    def __post_init__(self) -> None:
        _require_one_of("kind", self.kind, get_args(Kind))
        if self.total < 1:
            raise ValueError(f"{self.item} needs at least one check")
        if min(self.matched, self.explained) < 0 or self.matched + self.explained > self.total:
            raise ValueError(f"matched and explained must be parts of total, in {self.item}")

    @classmethod
    def from_checks(
        cls,
        item: str,
        description: str,
        *,
        kind: Kind,
        section: str,
        checks: ArrayLike,
        explained: ArrayLike = False,
        note: str = "",
    ) -> "Target":
        """Count the comparisons that hold.

        Parameters
        ----------
        checks : bool or array of bool
            Each comparison, under the paper's stated model and parameters.
        explained : bool or array of bool
            The same comparisons with the cause in `note` allowed for. They never count as matches.

        Examples
        --------
        >>> table = Target.from_checks("Table 9", "costs", kind="table", section="costs",
        ...                            checks=[True, True, False], explained=[True, True, True])
        >>> table.verdict, table.tally
        ('differs, explained', '2 of 3; 1 more explained')
        """
        held, rescued = np.asarray(checks), np.asarray(explained)
        if held.size and (held.dtype != bool or rescued.dtype != bool):
            raise TypeError(f"checks and explained must be true or false, in {item}")
        if rescued.ndim and rescued.shape != held.shape:
            raise ValueError(f"explained must have one entry for each check, in {item}")
        others = int(np.sum(np.logical_and(rescued, np.logical_not(held))))
        return cls(item, description, kind, section, held.size, int(held.sum()), others, note)

    @property
    def verdict(self) -> str:
        """The outcome in a few words."""
        claim = self.kind == "claim"
        if self.matched == self.total:
            return {"claim": "holds", "figure": "redrawn"}.get(self.kind, "reproduced")
        if self.matched + self.explained == self.total:
            return "holds once corrected" if claim else "differs, explained"
        if self.explained:
            return "differs, partly explained"
        if self.matched:
            return "holds in part" if claim else "partly reproduced"
        return "does not hold" if claim else "not reproduced"

    @property
    def tally(self) -> str:
        """The counts behind the verdict."""
        rest = f"; {self.explained} more explained" if self.explained else ""
        return f"{self.matched} of {self.total}{rest}"


@dataclass(frozen=True, kw_only=True)
class Correction:
    """A place where the book differs from a paper.

    Attributes
    ----------
    where, printed, right, evidence : str
        The place, what stands there, what should, and how we know.
    changes_number : bool
        False for a slip of notation, which a reader would mend without noticing.
    size : str
        How much it matters, from computed values. Required if it changes a number.
    section : str
        Where the chapter deals with it.
    """

    where: str
    printed: str
    right: str
    evidence: str
    changes_number: bool
    section: str
    size: str = ""

    def __post_init__(self) -> None:
        if self.changes_number and not self.size:
            raise ValueError(f"size is needed, since {self.where} changes a number")


@dataclass(frozen=True)
class Equation:
    """What became of one of a paper's numbered equations.

    Attributes
    ----------
    number : str
        As in the paper, without brackets: ``"7"``, ``"A1"``.
    status : {"confirmed", "corrected", "definition", "proof step"}
        A proof step belongs to a proof that the chapter makes another way.
    note : str
        What the equation says, and how it was checked or what is wrong with it.
    section : str
        Where the chapter deals with it.
    """

    number: str
    status: Status
    note: str
    section: str

    def __post_init__(self) -> None:
        _require_one_of("status", self.status, get_args(Status))


def _require_one_of(name: str, value: str, allowed: tuple[str, ...]) -> None:
    if value not in allowed:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, allowed))}; got {value!r}")
