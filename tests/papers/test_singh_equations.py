"""Singh's equations, against a small Markov chain written here from the model's rules."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
import sympy as sp
from numpy.polynomial.polynomial import polyder, polyval
from scipy.integrate import quad
from scipy.optimize import brentq

import unreliable_queues as uq
from unreliable_queues.papers import singh

# Every rate differs from every other, so that none can stand in for another.
EXAMPLE = singh.Parameters(
    factors=(1.3, 2.0, 0.7, 1.9, 2.6), failure_rate=3.0, retrial_rate=2.5, stages=1
)
PAPER = EXAMPLE.formulas()
IDLE, SERVING, *DOWN = EXAMPLE.factors
ALPHA, THETA, MU = EXAMPLE.failure_rate, EXAMPLE.retrial_rate, EXAMPLE.service_rate
LEVELS, POINTS = 70, (0.0, 0.35, 0.9)


def generator(policy):
    """States are (orbit, server), the server being idle, serving, in set-up, phase 1 or 2."""
    rates = np.zeros((LEVELS, 5, LEVELS, 5))
    for n in range(LEVELS):
        rates[n, 0, n, 1], rates[n, 1, n, 0], rates[n, 1, n, 2] = IDLE, MU, ALPHA
        for (old, new), rate in zip(pairwise([2, 3, 4, 1]), EXAMPLE.outage_rates, strict=True):
            rates[n, old, n, new] = rate
        if n:
            rates[n, 0, n - 1, 1] = THETA * (n if policy == "classical" else 1)
            for state in range(1, 5):
                rates[n - 1, state, n, state] = EXAMPLE.factors[state]
    rates = rates.reshape(5 * LEVELS, -1)
    return rates - np.diag(rates.sum(axis=1))


def stationary(policy):
    system = generator(policy).T
    system[0] = 1
    return np.linalg.solve(system, np.eye(5 * LEVELS)[0]).reshape(LEVELS, 5)


def before_failure(s):
    """The Laplace transforms of the idle and serving probabilities, from an empty start."""
    up = np.arange(5 * LEVELS) % 5 < 2
    system = s * np.eye(2 * LEVELS) - generator("classical")[np.ix_(up, up)]
    return np.linalg.solve(system.T, np.eye(2 * LEVELS)[0]).reshape(LEVELS, 2)


def outage(z):
    return EXAMPLE.outage_rates / (EXAMPLE.outage_rates + np.array(DOWN) * (1 - z))


def h(z):
    return SERVING * (1 - z) + ALPHA * (1 - outage(z).prod())


def service(s):
    return MU / (MU + s)


@pytest.mark.parametrize("z", POINTS)
def test_27_gives_the_idle_states_under_classical_retrials(z):
    area, _ = quad(lambda x: (service(h(x)) - 1) / (x - service(h(x))), z, 1)
    printed = PAPER.measures()["P(I)"] * np.exp(-IDLE / THETA * area)
    assert printed == pytest.approx(polyval(z, stationary("classical"))[0], rel=1e-9)


@pytest.mark.parametrize("z", POINTS[1:])
def test_30_and_32_give_the_idle_states_under_constant_retrials(z):
    empty = (1 - PAPER.xi / MU * (IDLE / THETA + 1)) / PAPER.chi
    k = service(h(z))
    printed = THETA * (z - k) / (z * IDLE * (1 - k) + THETA * (z - k)) * empty
    assert printed == pytest.approx(polyval(z, stationary("constant"))[0], rel=1e-9)


@pytest.mark.parametrize("policy", ["classical", "constant"])
@pytest.mark.parametrize("z", POINTS)
def test_37_and_38_hold_but_39_and_40_need_mending(policy, z):
    idle, *others = polyval(z, stationary(policy))
    k, g = service(h(z)), outage(z)
    serving = IDLE * (z - 1) * (1 - k) / (h(z) * (z - k))
    down = ALPHA * serving * np.cumprod([1, *g[:-1]]) * (1 - g) / (np.array(DOWN) * (1 - z))
    assert idle * np.array([serving, *down]) == pytest.approx(others, rel=1e-9)
    unfinished = np.cumprod((1 - g) / g)[:-1]
    printed = down[1:] * unfinished * DOWN[1:] / DOWN[0]
    assert singh.printed_phase_ratios(EXAMPLE, z) == pytest.approx(printed, rel=1e-9)
    assert np.all(printed < down[1:] / 2)


def test_41_as_printed_loses_exactly_the_repair_phases():
    kept = stationary("classical")[:, :3].sum()
    assert singh.printed_total_probability(EXAMPLE) == pytest.approx(kept, rel=1e-5)


@pytest.mark.parametrize("policy", ["classical", "constant"])
def test_43_to_46_and_71_and_72_hold_for_both_policies(policy):
    shares = stationary(policy).sum(axis=0)
    expected = [*shares, shares[:2].sum(), ALPHA * shares[1]]
    assert list(PAPER.measures().values()) == pytest.approx(expected, rel=1e-9)


def test_47_and_48_hold():
    chain = stationary("classical")
    orbit = np.arange(LEVELS) @ chain.sum(axis=1)
    assert PAPER.orbit() == pytest.approx(orbit, rel=1e-9)
    assert PAPER.system() == pytest.approx(orbit + chain[:, 1:].sum(), rel=1e-9)


def test_the_printed_cycle_needs_instant_retrials_and_equal_rates():
    assert PAPER.cycle_rate() > 1.1 * IDLE * stationary("classical")[0, 0]
    ordinary = uq.VacationQueue(arrival_rate=1, server=singh.STATED.queue().server)
    cycles = 1 / uq.markov.steady_state(ordinary).mean_cycle
    assert singh.STATED.formulas().cycle_rate() == pytest.approx(cycles, rel=1e-8)


def test_cases_1_to_3_have_their_last_term_multiplied_by_the_mean_service_time():
    mu, k = sp.symbols("mu k", positive=True)
    cases = [
        ((1 / mu, (k + 1) / (k * mu**2)), lambda paper: paper.case_1(mu, k)),
        ((k / mu, k * (k + 1) / mu**2), lambda paper: paper.case_2(mu, k)),
        ((1 / mu, 1 / mu**2), lambda paper: paper.case_3(mu)),
    ]
    for (first, second), printed in cases:
        paper = replace(PAPER, eta=(first, second))
        last = (second * paper.xi**2 + first * paper.epsilon[0]) * paper.psi
        last /= 2 * paper.chi * paper.xi * (1 - first * paper.xi)
        for values in ({mu: 10, k: 3}, {mu: 17, k: 2}):
            gap = (paper.orbit() - printed(paper)).subs(values)
            assert float(gap) == pytest.approx(float(((1 - first) * last).subs(values)))


def test_cases_4_and_5_against_values_from_other_software():
    # LINE 3.0.8 gives these two mean orbits.
    common = {"gamma": (0, 0), "zeta_1": (0.5, 0.5), "zeta_2": (0, 0)}
    fourth = singh.Formulas(rates=(0.5,) * 5, alpha=0.2, theta=2, eta=(1, 2), **common)
    fifth = singh.Formulas(rates=(0.6,) * 5, alpha=0, theta=3, eta=(1, 1.5), **common)
    assert [fourth.orbit(), fifth.orbit()] == pytest.approx([1.00555555556, 0.975])
    assert fourth.case_4() - fourth.orbit() == pytest.approx(2 * (0.55 - 0.55**2) / (2 * 0.45))
    assert fifth.case_5() - fifth.orbit() == pytest.approx((1 - 1.5 / 2) * 0.6**2 / 0.4)


@pytest.mark.parametrize("s", [0.0, 0.8])
def test_65_holds_and_67_to_70_hold_once_mended(s):
    chain = before_failure(s)

    def kappa(z):
        return service(s + ALPHA + SERVING * (1 - z))

    def exponent(x):
        return (s + IDLE - IDLE * kappa(x)) / (kappa(x) - x) / THETA

    root = brentq(lambda z: kappa(z) - z, 0, 1, xtol=1e-15)
    assert polyval(root, chain)[0] == pytest.approx(1 / (s + IDLE * (1 - root)))
    for z in (*POINTS, 1.0):
        (idle, serving), slope = polyval(z, chain), polyval(z, polyder(chain[:, 0]))
        assert THETA * (kappa(z) - z) * slope == pytest.approx(
            (s + IDLE - IDLE * kappa(z)) * idle - 1
        )
        starts = (1 - (s + IDLE * (1 - z)) * idle) / (z - kappa(z))
        assert serving == pytest.approx(starts * (1 - kappa(z)) / (s + ALPHA + SERVING * (1 - z)))
    assert chain.sum() == pytest.approx((1 + ALPHA * chain[:, 0].sum()) / (s + ALPHA))

    # (67) at z = 1, with y - root = e^w to smooth the end, which is then cut off.
    def integrand(w):
        inner, _ = quad(lambda v: np.exp(v) * exponent(root + np.exp(v)), w, np.log(1 - root))
        return np.exp(w + inner) / (THETA * (root + np.exp(w) - kappa(root + np.exp(w))))

    outer, _ = quad(integrand, -16, np.log(1 - root))
    rest = np.exp(quad(lambda v: np.exp(v) * exponent(root + np.exp(v)), -16, np.log(1 - root))[0])
    assert outer + rest * polyval(root, chain)[0] == pytest.approx(chain[:, 0].sum())


def test_73_as_printed_grows_with_the_logarithm_of_the_gap():
    root = brentq(lambda z: service(ALPHA + SERVING * (1 - z)) - z, 0, 1)
    per_decade = np.log(10) * root ** (IDLE / THETA) / (THETA * (1 - SERVING * root**2 / MU))
    values = [singh.printed_time_to_failure(EXAMPLE, 10.0**-power) for power in (6, 7, 8)]
    assert np.diff(values) == pytest.approx(per_decade, rel=1e-4)


@pytest.mark.parametrize("gap", [0, -1, 0.9, float("nan")])
def test_a_gap_beyond_the_interval_is_refused(gap):
    with pytest.raises(ValueError, match="gap must lie between"):
        singh.printed_time_to_failure(EXAMPLE, gap)
