"""Where the book differs from the paper."""

from collections.abc import Iterator
from dataclasses import replace

from ...exact import mean_time_to_failure
from .._records import Correction
from ._cases import special_cases
from ._parameters import STATED
from ._recovery import comparison, recover, recovered_parameters_of
from ._slips import SLIPS
from ._tables import COST, exact_measures
from ._transforms import printed_time_to_failure, printed_total_probability


def corrections() -> list[Correction]:
    """The paper's errors, each with its evidence and size, and then its slips of notation."""
    numbers = [*_generating_functions(), *_cases(), *_reliability(), *_tables()]
    return [
        *(Correction(**row, changes_number=True) for row in numbers),
        *(Correction(**_row(*slip), changes_number=False) for slip in SLIPS),
    ]


def _row(*texts: str) -> dict[str, str]:
    return dict(
        zip(["where", "printed", "right", "evidence", "section", "size"], texts, strict=False)
    )


def _generating_functions() -> Iterator[dict[str, str]]:
    total = printed_total_probability(replace(STATED, failure_rate=3.0))
    yield _row(
        "(39)–(42)",
        r"A bar on every transform; $\lambda_S$ below in (39), (40); sums from $j = 2$",
        r"A bar on $g_j^*$ alone among the outage's transforms; $\lambda_j$; sums from $j = 1$",
        "As printed, the repair phases have probability 0, against (46).",
        "singh-generating",
        rf"At $\lambda = 1$ and $\alpha = 3$ the probabilities sum to {total:.4f}.",
    )
    printed, right = STATED.formulas().cycle_rate(), exact_measures(STATED)["1/E(C)"]
    yield _row(
        "Section 6",
        r"$E(B) = \beta_1 \chi / (1 - \xi\eta_1)$",
        r"$E(B) = \eta_1 / (\chi P_{I,0})$",
        "The paper does not define a cycle. We take it to end when the whole system empties, "
        "the orbit included.",
        "singh-cost",
        rf"With $\beta_1$ read as $\eta_1$, there are {printed:.4f} cycles per unit of time at "
        rf"$\lambda = 1$, for a true {right:.4f}.",
    )


def _cases() -> Iterator[dict[str, str]]:
    *three, fourth, fifth = special_cases()

    def size(*pairs: tuple[float, float]) -> str:
        values = "; ".join(f"{printed:.4f} for {right:.4f}" for printed, right in pairs)
        return rf"At $\lambda = 2$, $E(L_1)$ is {values}."

    yield _row(
        "(50), (52), (54)",
        r"The last term in the bracket has a further factor $\eta_1$",
        r"No $\mu$ before $(\mu - \xi)$ in (50), (54); no $k/\mu$ in (52)",
        "Substitute each case's moments in (47).",
        "singh-cases",
        size(*three),
    )
    yield _row(
        "(56)",
        r"$\eta_2 \lambda (1 + \alpha\zeta_1^{(1)})$",
        r"$\eta_2 [\lambda (1 + \alpha\zeta_1^{(1)})]^2$",
        "It follows from (47).",
        "singh-cases",
        size(fourth),
    )
    yield _row(
        "(58)",
        r"$\eta_1 \lambda^2$",
        r"$\eta_2 \lambda^2 / 2$",
        "It follows from (47), and is the Pollaczek–Khinchine term.",
        "singh-cases",
        size(fifth),
    )


def _reliability() -> Iterator[dict[str, str]]:
    right = mean_time_to_failure(STATED.queue())
    cut = printed_time_to_failure(STATED, gap=1e-8)
    yield _row(
        "(67), (70), (73)",
        r"$\frac{x(s + \lambda_I) - \lambda_I a^*}{x (a^* - x)}$ in the exponent; (67) also lacks "
        "the $-x$",
        r"$\frac{s + \lambda_I - \lambda_I a^*}{a^* - x}$",
        "Only this solves (65).",
        "singh-reliability",
        rf"At $\lambda = 1$ the mean time to failure is {right:.3f}. (73) is infinite, or "
        rf"{cut:.1f} if stopped $10^{{-8}}$ short of the root.",
    )
    yield _row(
        "(68), (69)",
        r"$s + \lambda_B(1 - r)$; $s - \lambda_B(1 - z)$, $r_1$, and the last factor on one term",
        r"$s + \lambda_I(1 - r)$; $-s - \lambda_I(1 - z)$, $z$, and the last factor on both terms",
        "Both follow from (64) and (65).",
        "singh-reliability",
        "(70) does not inherit these.",
    )


def _tables() -> Iterator[dict[str, str]]:
    rows, (used, last_failure_rate) = comparison(), recover()
    plain = rows[rows["measure"] != COST]
    factors = ", ".join(f"{factor:g}" for factor in used.factors)
    yield _row(
        "Tables 2–7",
        r"Five equal arrival rates, $\nu = 15$, $\alpha = 0.1$; no $\lambda$ for Tables 3, 4",
        rf"$\lambda$ times {factors}; $\nu = {used.outage_rates[0]:g}$; "
        rf"$\alpha = {last_failure_rate:g}$ in Table 7; $\lambda = {used.arrival_rate:g}$",
        "A least-squares fit to the printed cells.",
        "singh-fit",
        f"Of {len(plain)} cells, {plain['matched'].sum()} follow from what is stated, and "
        f"{plain['explained'].sum()} from these values and the bracket below.",
    )
    cell = rows.query("table == 5 and measure == 'A'").iloc[-1]
    right = exact_measures(recovered_parameters_of(cell))["A"]
    yield _row(
        "Tables 5–7",
        r"Values of $1 - \eta_1(\xi - \lambda_I)/\chi$",
        r"$[1 - \eta_1(\xi - \lambda_I)]/\chi$, which is (71)",
        "Table 6 has an availability below Table 2's $P(I)$ for the same system.",
        "singh-bracket",
        f"Table 5 ends with {cell['printed']} for {right:.4f}, at the recovered parameters.",
    )
