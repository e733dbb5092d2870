"""Section 7's special cases, at one example."""

from dataclasses import replace

from ._parameters import STATED


def special_cases() -> list[tuple[float, float]]:
    """The mean orbit in Cases I to V at λ = 2: as each is printed, and from (47)."""
    example = replace(STATED, arrival_rate=2.0)
    paper, mu, k = example.formulas(), example.service_rate, example.stages
    fixed = replace(paper, eta=(1 / mu, 1 / mu**2))
    one_phase = replace(paper, gamma=(0, 0), zeta_2=(0, 0))
    reliable = replace(paper, alpha=0)
    return [
        (paper.case_1(mu, k), paper.orbit()),
        (paper.case_2(k * mu, k), paper.orbit()),  # Case II's μ is the rate of one stage
        (fixed.case_3(mu), fixed.orbit()),
        (one_phase.case_4(), one_phase.orbit()),
        (reliable.case_5(), reliable.orbit()),
    ]
