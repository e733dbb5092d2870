import itertools

import numpy as np
import plotly.graph_objects as go
import pytest

from unreliable_queues import display

X = np.linspace(0, 1, 5)
SLIDERS = {"a": [1, 2, 3], "b": [0.5, 4], "c": [0, 1, 2, 5]}
WORDS = {"x_label": "x", "y_label": "y", "name": "fig-test", "caption": "Lines.", "alt": "Lines."}


def lines(a, b=1, c=0):
    return {"line": a + b * X + c * X**2, "level": a}


@pytest.fixture
def draw(monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, **_: shown.append(data))

    def draw(curves=lines, **options):
        display.explorer(curves, **({"x": X, "sliders": SLIDERS} | WORDS | options))
        return shown[-2]["application/vnd.plotly.v1+json"]

    return draw


def seen(figure):
    traces = [t for t in figure.data if t.visible is not False and t.opacity != 0]
    return [(trace.name, trace.y) for trace in traces]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_every_setting_shows_its_own_curves_and_no_others(draw, count):
    sliders = dict(list(SLIDERS.items())[:count])
    figure = go.Figure(draw(sliders=sliders))  # also checks it against Plotly's schema
    controls = [
        zip(s.steps, sliders[n], strict=True)
        for s, n in zip(figure.layout.sliders, sliders, strict=True)
    ]
    for setting in itertools.product(*controls):
        for step, _ in setting:
            figure.plotly_restyle(step.args[0])
        expected = lines(*(value for _, value in setting))
        assert [name for name, _ in seen(figure)] == list(expected)
        for name, y in seen(figure):
            np.testing.assert_allclose(y, expected[name], atol=0.005)


def test_it_opens_at_the_start_or_the_middle(draw):
    (_, y), _ = seen(go.Figure(draw(start={"c": 5})))
    np.testing.assert_allclose(y, lines(2, 0.5, 5)["line"], atol=0.005)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_the_stored_numbers_see_a_thousandth_but_not_round_off(draw, unit):
    def stored(factor):
        return draw(lambda a: {"y": factor * unit * a * X / 8}, sliders={"a": [1, 3]})

    assert stored(1 - 1e-11) == stored(1) == stored(1 + 1e-11) != stored(1.001)


def test_nan_and_infinity_leave_gaps(draw):
    figure = draw(lambda a: {"y": [a, np.nan, np.inf, a, a]}, sliders={"a": [1, 2]})
    assert figure["data"][0]["y"] == [1, None, None, 1, 1]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sliders": {}}, "sliders must"),
        ({"sliders": {"a": [1]}}, "two or more values"),
        ({"start": {"a": 7}}, "start gives 'a'"),
        ({"x": [0, np.nan]}, "x must"),
        ({"x": np.arange(1000)}, "limit is 20,000"),
        ({"y_range": (1, 1)}, "y_range"),
        ({"curves": lambda a, b, c: {"y": X[:2]}}, "one for each x"),
        ({"curves": lambda a, b, c: {f"y{a}": X}}, "the same"),
        ({"curves": lambda a, b, c: {"y": np.nan}}, "no finite value"),
        ({"name": "Cost curve"}, "name must"),
        ({"alt": " "}, "alt must"),
    ],
)
def test_bad_arguments_are_named(draw, options, message):
    with pytest.raises(ValueError, match=message):
        draw(**options)
