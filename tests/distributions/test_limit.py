"""The law of the most vacations in a row."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from unreliable_queues.distributions._limit import as_limit

COUNTS = np.arange(400)
CASES = [
    (1, COUNTS == 1),
    (np.int64(4), COUNTS == 4),
    (stats.geom(0.2), stats.geom.pmf(COUNTS, 0.2)),
    (stats.geom(0.2, loc=2), stats.geom.pmf(COUNTS - 2, 0.2)),
    (stats.poisson(3, loc=1), stats.poisson.pmf(COUNTS - 1, 3)),
    (stats.rv_discrete(values=([1, 90], [0.5, 0.5])), np.isin(COUNTS, [1, 90]) / 2),
    (stats.make_distribution(stats.logser)(p=0.6), stats.logser.pmf(COUNTS, 0.6)),
]


@pytest.mark.parametrize(("value", "masses"), CASES)
def test_against_direct_sums(value, masses):
    limit, tails = as_limit(value), np.cumsum(masses[::-1])[::-1][1:]
    assert_allclose(limit.survival(COUNTS[:-1]), tails, atol=1e-14)
    gap = np.array([0, 1e-12, 0.3, 0.5 + 0.4j, 1, 1.9])
    powers = np.vander(1 - gap, COUNTS.size, increasing=True)
    partial, whole = limit.generating_functions(gap)
    assert_allclose(partial, powers[:, :-1] @ tails, rtol=1e-12)
    assert_allclose(whole, powers @ masses, atol=1e-13)
    draws = limit.sample(4000, np.random.default_rng(1))
    assert_allclose((draws[:, None] > COUNTS[:-1]).mean(axis=0), tails, atol=0.032)


def test_a_tail_with_an_infinite_mean():
    # For P(H = j) = 6 / (π j)², E[z^H] is a dilogarithm, and at z = 1/2 it is known.
    _, whole = as_limit(stats.zipf(2)).generating_functions(np.array([0.5 + 0j]))
    assert_allclose(whole, 0.5 - 3 * (np.log(2) / np.pi) ** 2, rtol=1e-13)


@pytest.mark.parametrize(
    ("value", "error"),
    [
        (0, ValueError),
        (2.5, ValueError),
        (np.nan, ValueError),
        ("3", TypeError),
        (True, TypeError),
        (stats.poisson(2), ValueError),
        (stats.geom(0.5, loc=0.5), ValueError),
        (stats.geom(70), ValueError),
        (stats.expon(loc=1), TypeError),
        (stats.Uniform(a=1, b=3), ValueError),
    ],
)
def test_bad_limits(value, error):
    with pytest.raises(error, match=r"^limit must be a whole number"):
        as_limit(value)
