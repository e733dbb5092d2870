"""What became of each numbered equation."""

from .._records import Equation, Status

_SIGN = r"Right once the two terms of $\Delta(s)$ are added."
_DELAY = r"The unknown function's argument needs a further $-z$."

_ROWS: list[tuple[str, Status, str, str]] = [
    ("1", "confirmed", "The generalised repair time; its transform is (2).", "wu-times"),
    ("2 3", "corrected", r"Its transform and mean; $\tilde y$ is printed as $\hat y$.", "wu-times"),
    ("4", "confirmed", "The generalised service time; its transform is (5).", "wu-times"),
    ("5", "corrected", r"The right side needs $\hat g$, not $\tilde g$.", "wu-times"),
    ("6", "confirmed", "Its mean, derived in SymPy.", "wu-times"),
    ("7", "corrected", r"Lemma 2; read $\tilde y$ for $\hat y$.", "wu-never-idle"),
    ("8 9", "corrected", f"Theorem 1. {_SIGN}", "wu-theorems"),
    ("10", "confirmed", "Both limits of the unavailability, derived in SymPy.", "wu-limits"),
    ("11 12", "corrected", f"The paper's integral equations. {_DELAY}", "wu-paper-proof"),
    ("13", "confirmed", "The first busy period's share, by subtraction.", "wu-theorems"),
    ("14 15", "confirmed", "Solved in SymPy, they give Theorem 1 with the plus.", "wu-paper-proof"),
    ("16 17", "corrected", f"Theorem 2. {_SIGN}", "wu-theorems"),
    ("18", "confirmed", "Both limits of the failure frequency, derived in SymPy.", "wu-limits"),
    ("19", "confirmed", "Lemma 3, derived as Lemma 2 is.", "wu-never-idle"),
    ("20 21", "corrected", f"Theorem 3. {_SIGN}", "wu-theorems"),
    ("22", "confirmed", "Both limits for the facility, derived in SymPy.", "wu-limits"),
    ("23", "confirmed", "An empty system waits for its first customer.", "wu-one-formula"),
    ("24", "corrected", f"Theorem 3's integral equation. {_DELAY}", "wu-paper-proof"),
    ("25 26", "confirmed", "Replacements in a station that never idles.", "wu-never-idle"),
    ("27", "confirmed", "The subtraction (13), for the facility.", "wu-theorems"),
    ("28 29", "corrected", f"Theorem 4. {_SIGN}", "wu-theorems"),
    ("30", "confirmed", "Both limits of the facility's failure frequency.", "wu-limits"),
    ("31", "confirmed", "The mean number who start a busy period.", "wu-cycle"),
    ("32 33 34", "confirmed", "The mean busy period, idle period and cycle.", "wu-cycle"),
    (
        "35",
        "corrected",
        r"The cost, with its mean number derived; read $\hat v$ for $\bar v$.",
        "wu-cost",
    ),
    ("A1", "confirmed", "An empty system waits for its first customer.", "wu-one-formula"),
    ("A2", "corrected", f"Theorem 4's integral equation. {_DELAY}", "wu-paper-proof"),
    ("A3 A4 A5", "confirmed", "Facility failures in a station that never idles.", "wu-never-idle"),
    ("A6", "confirmed", "The subtraction (13), for a count.", "wu-theorems"),
]


def equations() -> list[Equation]:
    """Equations (1) to (35) and (A1) to (A6), in order."""
    return [
        Equation(number, status, note, section)
        for numbers, status, note, section in _ROWS
        for number in numbers.split()
    ]
