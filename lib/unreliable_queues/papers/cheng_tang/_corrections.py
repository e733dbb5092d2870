"""Where the book differs from the paper."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from ... import exact
from ...numerics import invert_laplace
from .._records import Correction
from ._formulas import Paper, printed_limits, printed_mean_time_to_failure, printed_transforms
from ._parameters import SECTION_5

_TIME, _LONG_TIME = 20.0, 2000.0

# Where, printed, right, evidence, section.
_SLIPS = [
    (
        "Section 2",
        "$0 < p < 1$",
        r"$0 < p \le 1$",
        "The abstract allows $p = 1$, and the results hold there.",
        "cheng-special-cases",
    ),
    (
        "Lemma 1",
        "“the root with the absolute value”",
        "the root with the smallest absolute value",
        r"A word is missing. At $s = 0$ that root is 1 if $\tilde\rho \le 1$, and $w$ otherwise.",
        "cheng-busy-period",
    ),
    (
        "(3), (4)",
        r"$d\psi_i(t)$",
        r"$d\Psi_i(t)$",
        "The integral is over the distribution, not its transform.",
        "cheng-first-failure",
    ),
    (
        "(5)",
        "No sum over $k$ in the third event",
        r"A sum over $k \ge 1$",
        "The integrals below it have the sum.",
        "cheng-paper-proof",
    ),
    (
        "Theorems 2, 3; Lemma 2",
        r"$\Re(s) \ge 0$",
        r"$\Re(s) > 0$",
        "These functions have positive limits, so their Laplace transforms diverge at zero.",
        "cheng-busy",
    ),
    (
        "(10)",
        "The last two events stop at the second busy period's start",
        "They also need “busy at $t$”",
        r"(11) has it, as $\Gamma_1$ and $\Gamma_k$.",
        "cheng-paper-proof",
    ),
    (
        "(13)",
        r"$[1 - \tilde b(s)]$",
        r"$[1 - \tilde b(s)] / s$",
        "With that and the mended (7), it gives (8).",
        "cheng-paper-proof",
    ),
    (
        "(15)",
        r"$\beta$ for the mean repair time",
        r"$\gamma$",
        r"The paragraph before it says so, but section 2 gave $\beta$ to the mean service time.",
        "cheng-unavailability",
    ),
    (
        "(22), (23)",
        r"$\varpi(s)$, from Theorem 1",
        r"$\tilde\omega(s)$, from Theorem 2",
        r"Only then does $\tilde b$ stand at $s$, as in the rest of these equations.",
        "cheng-paper-proof",
    ),
]


def corrections() -> list[Correction]:
    """The corrections that change a number, and then the slips of notation.

    Sizes are for section 5's parameters, with p = 0.7, from an empty system unless they say
    otherwise.
    """
    slips = [
        Correction(
            where=where,
            printed=printed,
            right=right,
            evidence=evidence,
            changes_number=False,
            section=section,
        )
        for where, printed, right, evidence, section in _SLIPS
    ]
    return [*_of_substance(), *_of_a_factor(), *slips]


def _of_substance() -> Iterator[Correction]:
    shy = replace(SECTION_5, entry_probability=0.2, stop_probability=0.8)
    proved, stated, shy_proved, shy_stated = (
        exact.mean_time_to_failure(queue)
        for system in (SECTION_5, shy)
        for queue in (system.queue("proved"), system.queue("stated"))
    )
    yield Correction(
        where="Theorems 1–3",
        printed=r"The rate $\lambda p$ after the last vacation",
        right=r"$\lambda$, as section 2 states",
        evidence="Once otherwise mended, they agree with a chain that turns customers away then.",
        size=(
            f"The mean time to failure is {proved:.2f}, against {stated:.2f}; at $p = 0.2$ and "
            f"$p_h = 0.8$ it is {shy_proved:.1f}, against {shy_stated:.1f}."
        ),
        changes_number=True,
        section="cheng-two-models",
    )
    with_limit = printed_mean_time_to_failure(SECTION_5, mend=["limit"])
    yield Correction(
        where="Theorem 1",
        printed=r"$\tilde b(s + \alpha)$, with repairs",
        right=r"$b(s + \alpha)$, without",
        evidence="No repair precedes the first failure, yet (3) depends on the repair time.",
        size=f"With the right $H(z)$, (3) gives {with_limit:.2f}, against {proved:.2f}.",
        changes_number=True,
        section="cheng-first-failure",
    )
    printed, right = (
        printed_limits(SECTION_5, mend=mend)["unavailability"] for mend in ([], ["repair mean"])
    )
    yield Correction(
        where="(17)",
        printed=r"$\alpha\beta$",
        right=r"$\alpha\gamma$",
        evidence="It comes from (14), in which the service time plays no part.",
        size=f"With the mean service time, it gives {printed:.5f}, against {right:.5f}.",
        changes_number=True,
        section="cheng-unavailability",
    )
    yield Correction(
        where="Section 5",
        printed=r"$H(z) = p_h / (1 - \bar p_h z)$",
        right=r"$p_h z / (1 - \bar p_h z)$",
        evidence=r"The paper has $H \ge 1$ and $E(H) = 1/p_h$; this law starts at zero.",
        size=f"(3) gives {printed_mean_time_to_failure(SECTION_5):.2f}, against {with_limit:.2f}.",
        changes_number=True,
        section="cheng-figures",
    )


def _of_a_factor() -> Iterator[Correction]:
    def inverted(name: str, initial: int) -> tuple[float, float]:
        def transforms(s: Any) -> list[Any]:
            return [
                printed_transforms(SECTION_5, s, initial=initial, mend=mend)[name]
                for mend in (["limit"], ["limit", "factor s"])
            ]

        printed, right = invert_laplace(transforms, _TIME).value
        return printed, right

    printed, right = inverted("busy_probability", 0)
    yield Correction(
        where="(7)",
        printed=r"$\lambda / (s + \lambda)$",
        right=r"$\lambda / [s (s + \lambda)]$",
        evidence=r"(8) has the $1/s$. Without it, (7) is the transform of the slope of $\Gamma_0$.",
        size=f"At $t = {_TIME:g}$ it gives {printed:.4f}, against {right:.4f}.",
        changes_number=True,
        section="cheng-busy",
    )
    printed, right = inverted("unavailability", 1)
    yield Correction(
        where="(16)",
        printed=r"$\Gamma_i^*(s)$",
        right=r"$s \Gamma_i^*(s)$",
        evidence="The proof's last line has the $s$. For $i = 0$ this slip cancels the one in (7).",
        size=f"From one customer, at $t = {_TIME:g}$, it gives {printed:.4f}, against {right:.4f}.",
        changes_number=True,
        section="cheng-unavailability",
    )
    printed = invert_laplace(_equation_23, _LONG_TIME).value
    right = exact.steady_state(SECTION_5.queue("proved")).unavailability
    yield Correction(
        where="(23)",
        printed=r"$\varpi(s)$ twice in the numerator",
        right=r"$\omega(s)$",
        evidence="(21) and (22) give it. The slip does not reach Theorem 3.",
        size=f"The printed form tends to {printed:.5f}, against {right:.5f}.",
        changes_number=True,
        section="cheng-paper-proof",
    )


def _equation_23(s: Any) -> Any:
    """(23) from one customer, with the right H(z), and with ϖ read as Theorem 2's function."""
    paper = Paper(SECTION_5, ["limit"])
    b, rate, theta = paper.busy_period(s), paper.away_rate, paper.theta(s)
    twin = paper.omega(s, b)
    ratio = (s * twin - rate * (theta - twin)) / (s * twin + rate * (twin - b * theta))
    return paper.down(s) * (1 - b * ratio)
