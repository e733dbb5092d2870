"""The result types, and what importing the library costs."""

import subprocess
import sys

import numpy as np

import unreliable_queues as uq
from reference_cases import QUEUES


def test_a_steady_state_is_a_table_with_a_row_per_phase():
    state = uq.steady_state(QUEUES["singh_classical"])
    column = state.to_frame()["value"]
    assert column["repair_phase_probabilities[1]"] == state.repair_phase_probabilities[1]
    assert "0.631344" in repr(state)
    assert "<td>0.631344</td>" in state._repr_html_()


def test_a_simulated_transient_shows_half_widths_beside_values():
    result = uq.simulation.transient(QUEUES["wu"], [5, 1], replications=1000, seed=1)
    frame = result.to_frame()
    assert list(frame.index) == [5, 1]
    assert list(frame["unavailability"]) == list(result.unavailability.value)
    assert list(frame["unavailability_half_width"]) == list(result.unavailability.half_width)


def test_an_interval_covers_element_by_element():
    estimate = uq.Estimate(np.array([1.0, 2.0]), np.array([0.1, 0.5]))
    assert list(estimate.covers([1.2, 2.2])) == [False, True]


def test_importing_and_solving_load_no_heavy_package():
    program = """
import sys, unreliable_queues as uq
server = uq.Server(service=uq.Exponential(mean=1))
uq.transient(uq.VacationQueue(arrival_rate=0.5, server=server), 1)
print(*{"numba", "sympy", "pandas", "matplotlib"} & set(sys.modules))
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == ""
