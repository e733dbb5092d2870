"""What became of each numbered equation. (1.a) to (1.d) count as (1), and so on."""

from .._records import Equation, Status

_SLIP = "Right but for a slip of notation."
_EXPONENT = "The exponent does not follow from (65)."

_ROWS: list[tuple[str, Status, str, str]] = [
    ("1", "corrected", "Balance. (1.b) must integrate over every finished time.", "method"),
    ("2", "corrected", r"Boundaries. Read $\theta_{n+1}$ in (2.a), $P_{1,n}$ in (2.c).", "method"),
    ("3", "confirmed", "The probabilities sum to 1.", "method"),
    ("4", "definition", "The generating functions.", "one-service"),
    ("5", "corrected", "(1.b) summed over $n$. Its right side lacks $z$.", "one-service"),
    ("6 7 8", "confirmed", "(1.c), (1.d) and (2.b), summed over $n$.", "one-service"),
    ("9 10", "proof step", "(2.c) and (2.d), keeping the finished times.", "one-service"),
    ("11", "confirmed", "The solution during the set-up.", "one-service"),
    ("12 13 14", "corrected", f"The solutions during repair. {_SLIP}", "one-service"),
    (
        "15",
        "confirmed",
        "The solution during service; its second line is classical.",
        "one-service",
    ),
    ("16 17 18 19 20", "confirmed", "The classical policy, solved in SymPy.", "classical"),
    ("21 22 23", "confirmed", "(20), (15) and (11) at $z = 1$.", "probabilities"),
    ("24 25", "corrected", f"(12) and (13) at $z = 1$. {_SLIP}", "probabilities"),
    ("26", "corrected", r"$P_I(1)$. Read $\zeta_1^{(j)}$ in $\chi$.", "probabilities"),
    ("27", "confirmed", "(19) with its constant.", "probabilities"),
    ("28 29 30 31", "confirmed", "The constant policy, solved in SymPy.", "constant"),
    ("32", "confirmed", "The chance of an empty system under that policy.", "stability"),
    ("33 34", "confirmed", "(20) put into (15) and (11).", "generating"),
    ("35 36", "corrected", "One factor too many, and a sum that runs too far.", "generating"),
    ("37 38", "confirmed", "Their integrals, for service and set-up.", "generating"),
    ("39 40 41 42", "corrected", "As printed they lose the repair phases.", "generating"),
    ("43 44 45 46", "confirmed", "The state probabilities, for both policies.", "probabilities"),
    ("47 48", "confirmed", "The means, derived in SymPy; the limits are of $H'$.", "means"),
    ("49", "definition", "The cost. We correct the cycle length before it.", "cost"),
    ("50", "corrected", r"Case I has a factor $1/\mu$ too many.", "cases"),
    ("51", "confirmed", "(48) in Case I.", "cases"),
    ("52", "corrected", r"Case II has a factor $k/\mu$ too many.", "cases"),
    ("53", "confirmed", "(48) in Case II.", "cases"),
    ("54", "corrected", r"Case III has a factor $1/\mu$ too many.", "cases"),
    ("55", "confirmed", "(48) in Case III.", "cases"),
    ("56", "corrected", "Case IV lacks a square.", "cases"),
    ("57", "confirmed", "(48) in Case IV.", "cases"),
    ("58", "corrected", r"Case V has $\eta_1$ for $\eta_2 / 2$.", "cases"),
    ("59", "confirmed", "(48) in Case V.", "cases"),
    ("60 61", "corrected", f"Balance up to the first failure. {_SLIP}", "reliability"),
    ("62", "definition", "The transforms in both $t$ and $n$.", "reliability"),
    ("63 64", "confirmed", "The transformed equations, solved in $u$.", "reliability"),
    ("65 66", "corrected", "Right with $a^*$ for $b^*$; derived in SymPy.", "reliability"),
    ("67", "corrected", _EXPONENT, "reliability"),
    ("68", "corrected", r"It has $\lambda_B$ for $\lambda_I$.", "reliability"),
    ("69", "corrected", "A sign, a rate, an argument and a bracket.", "reliability"),
    ("70", "corrected", _EXPONENT, "reliability"),
    ("71 72", "confirmed", "Availability and failure frequency.", "probabilities"),
    ("73", "corrected", f"{_EXPONENT} As printed the integral diverges.", "reliability"),
]


def equations() -> list[Equation]:
    """The paper's equations (1) to (73), in order."""
    return [
        Equation(number, status, note, f"singh-{section}")
        for numbers, status, note, section in _ROWS
        for number in numbers.split()
    ]
