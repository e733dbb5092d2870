import numpy as np
import pytest
from scipy import stats

from unreliable_queues.numerics import series_coefficients
from unreliable_queues.numerics._roots import fixed_point_gap


@pytest.mark.parametrize("size", [0, 1, 7, 3000])
def test_poisson_coefficients(size):
    mean = size / 2 + 1
    found = series_coefficients(lambda z: np.exp(mean * (z - 1)), size)
    assert found == pytest.approx(stats.poisson.pmf(np.arange(size), mean), abs=1e-12)


@pytest.mark.parametrize("load", [0, 0.5, 0.999, 1, 1.001, 30])
def test_busy_period_of_the_markovian_queue(load):
    s = np.outer(np.geomspace(1e-8, 1e8, 17), 1 + 1j * np.array([0, 0.5, 5, 900]))
    found = fixed_point_gap(lambda at, gap: (at + load * gap) / (1 + at + load * gap), s)
    # The quadratic's root, in whichever form does not cancel.
    linear = 1 - load + s
    root = np.sqrt(s + (1 - load**0.5) ** 2) * np.sqrt(s + (1 + load**0.5) ** 2)
    expected = np.where(linear.real > 0, 2 * s / (linear + root), (root - linear) / (2 * load or 1))
    assert found == pytest.approx(expected, rel=1e-10)
