"""What became of each of the paper's numbered equations."""

from .._records import Equation, Status

_FIRST, _BUSY, _DOWN = "cheng-first-failure", "cheng-busy", "cheng-unavailability"
_PROOF = "cheng-paper-proof"

_FATES: list[tuple[tuple[int, ...], Status, str, str]] = [
    (
        (1, 2),
        "corrected",
        "The first failure's transform. It needs the failure-free busy period, and then holds "
        "in the proved model.",
        _FIRST,
    ),
    ((3, 4), "corrected", "Its mean. They follow from (1) and (2), and need the same.", _FIRST),
    (
        (5,),
        "proof step",
        r"The first failure, split at the first busy period's end. $\tilde B$ for $B$ and "
        r"$\tilde F$ for $F$ enter here.",
        _PROOF,
    ),
    ((6,), "confirmed", "An empty system first waits for an arrival, at the full rate.", _FIRST),
    ((7,), "corrected", "Busy at $t$, from empty. It lacks $1/s$.", _BUSY),
    ((8,), "confirmed", "Busy at $t$, from $i$ customers, in the proved model.", _BUSY),
    (
        (9,),
        "confirmed",
        "Its limit, in the proved model. The stated model has an average entry probability "
        "in place of $p$.",
        "cheng-limit",
    ),
    (
        (10, 11, 12),
        "proof step",
        r"Renewal equations for $\Gamma_i$. Their sums are the law of $(I, Q)$.",
        _PROOF,
    ),
    ((13,), "corrected", r"$\Gamma_i^*$ from $\Gamma_0^*$. Its last term lacks $1/s$.", _PROOF),
    ((14,), "confirmed", "The unavailability of a server that never rests.", _DOWN),
    ((15,), "confirmed", r"Its limit, with $\beta$ as the mean repair time.", _DOWN),
    ((16,), "corrected", "The unavailability at $t$. It lacks $s$.", _DOWN),
    ((17,), "corrected", r"Its limit. The $\beta$ on view must be $\gamma$.", _DOWN),
    ((18, 19), "proof step", r"Renewal equations for $\Phi_i$, like (11) and (12).", _PROOF),
    ((20,), "confirmed", "Down at $t$, within the first busy period.", _DOWN),
    ((21,), "confirmed", r"$\varphi_i^*$ from $\varphi_0^*$.", _PROOF),
    (
        (22,),
        "confirmed",
        r"$\varphi_0^*$ in the proved model, with $\varpi$ read as $\tilde\omega$.",
        _PROOF,
    ),
    ((23,), "corrected", r"$\varphi_i^*$. Its numerator needs $\omega$.", _PROOF),
]


def equations() -> list[Equation]:
    """The paper's numbered equations, in order."""
    return [
        Equation(str(number), status, note, section)
        for numbers, status, note, section in _FATES
        for number in numbers
    ]
