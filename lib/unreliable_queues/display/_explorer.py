"""A Plotly figure whose sliders choose among curves computed in advance.

Plotly's sliders know nothing of each other, so each sets a different property of the traces.
The first swaps their data. There is one trace for every setting of the others, of which the
second picks some by visibility and the third by opacity. No script is needed, so the figure
works in an untrusted notebook as well as in the built book.
"""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._figure import publish_figure
from ._style import COLOURS

_MOST_SLIDERS = 3
_MOST_VALUES = 20_000
_COLOURS = list(COLOURS.values())[:6]
_DASHES = ["solid", "dash", "dot", "dashdot", "longdash", "longdashdot"]
_PLOT_HEIGHT, _AXIS_HEIGHT, _SLIDER_HEIGHT, _LEGEND_ROW = 280, 50, 68, 20  # pixels


def explorer(
    curves: Callable[..., Mapping[str, ArrayLike]],
    *,
    x: ArrayLike,
    sliders: Mapping[str, Sequence[Any]],
    x_label: str,
    y_label: str,
    name: str,
    caption: str,
    alt: str,
    start: Mapping[str, Any] | None = None,
    y_range: tuple[float, float] | None = None,
) -> None:
    """Show curves with one to three sliders, which work without a kernel or a network.

    Parameters
    ----------
    curves
        Called once for each setting, with one positional argument per slider. Returns each
        curve's values at ``x`` under its legend entry. NaN leaves a gap.
    x
        The abscissae, which all curves share.
    sliders
        The values of each slider, numbers or words, under its label.
    x_label, y_label
        Plain text, like the sliders' labels and the legend: Unicode, not TeX.
    name, caption, alt
        As for :func:`show_figure`.
    start
        The opening value of a slider, under its label. The default is its middle value.
    y_range
        The vertical axis, which stays still as the sliders move. By default it holds every curve.
    """
    abscissae = np.asarray(x, dtype=float)
    options = {label: list(values) for label, values in sliders.items()}
    opening = _opening(options, start or {})
    legend, values = _tabulate(curves, abscissae, list(options.values()))
    low, high = y_range or _range(values)
    if not -math.inf < low < high < math.inf:
        raise ValueError(f"y_range must be two finite numbers in rising order, got {y_range!r}")
    table = _rounded(values.reshape(len(values), -1, abscissae.size), max(abs(low), abs(high)))
    # Which curve each trace draws, and for which positions of the later sliders.
    traces = list(np.ndindex(values.shape[1:-1]))

    def properties(slider: int, position: int) -> dict[str, list[Any]]:
        if slider == 0:
            return {"y": table[position]}
        chosen = [trace[slider - 1] == position for trace in traces]
        if slider == 1:
            return {"visible": chosen}
        return {
            "opacity": [int(on) for on in chosen],
            "showlegend": chosen,
            "hoverinfo": ["x+y" if on else "skip" for on in chosen],
        }

    data = [_trace(legend, trace[-1], abscissae) for trace in traces]
    layout = _layout(x_label, y_label, (low, high), len(options), len(legend))
    for slider, (label, settings) in enumerate(options.items()):
        steps = [properties(slider, position) for position in range(len(settings))]
        layout["sliders"].append(_slider(slider, label, settings, steps, opening[slider]))
        for key, column in steps[opening[slider]].items():
            for trace, value in zip(data, column, strict=True):
                trace[key] = value
    figure = {"data": data, "layout": layout, "config": {"displayModeBar": False}}
    publish_figure(
        {"application/vnd.plotly.v1+json": figure, "text/plain": f"<Figure with sliders: {alt}>"},
        {},
        name=name,
        caption=caption,
        alt=alt,
    )


def _opening(options: dict[str, list[Any]], start: Mapping[str, Any]) -> list[int]:
    if not 1 <= len(options) <= _MOST_SLIDERS or any(len(each) < 2 for each in options.values()):
        raise ValueError(f"sliders must hold 1 to {_MOST_SLIDERS} sliders of two or more values")
    for label, value in start.items():
        if value not in options.get(label, []):
            raise ValueError(f"start gives {label!r} = {value!r}, which is not among the sliders")
    return [
        values.index(start[label]) if label in start else (len(values) - 1) // 2
        for label, values in options.items()
    ]


def _tabulate(
    curves: Callable[..., Mapping[str, ArrayLike]], x: np.ndarray, options: list[list[Any]]
) -> tuple[list[str], np.ndarray]:
    """Return the legend, and the values indexed by each slider, then by curve, then by x."""
    if x.ndim != 1 or x.size < 2 or not np.isfinite(x).all():
        raise ValueError("x must be a sequence of two or more finite numbers")
    shape = [len(values) for values in options]
    legend: list[str] = []
    rows = []
    for setting in itertools.product(*options):
        result = curves(*setting)
        legend = legend or list(result)
        if list(result) != legend or not 1 <= len(legend) <= len(_COLOURS):
            raise ValueError(f"curves must return the same 1 to {len(_COLOURS)} names every time")
        if (size := math.prod(shape) * len(legend) * x.size) > _MOST_VALUES:
            raise ValueError(
                f"the figure would store {size:,} values, and the limit is {_MOST_VALUES:,}: "
                "use fewer points in x or fewer values in sliders"
            )
        for label, values in result.items():
            if np.shape(values) not in [(), x.shape]:
                raise ValueError(f"curves must give {label!r} one value, or one for each x")
            rows.append(np.broadcast_to(np.asarray(values, dtype=float), x.shape))
    table = np.reshape(rows, (*shape, len(legend), x.size))
    if not np.isfinite(table).any():
        raise ValueError("curves returned no finite value")
    return legend, table


def _range(values: np.ndarray) -> tuple[float, float]:
    finite = values[np.isfinite(values)]
    low, high = finite.min(), finite.max()
    margin = 0.04 * ((high - low) or abs(high) or 1)
    low, high = _rounded(np.array([low - margin, high + margin]), np.abs(finite).max() + margin)
    return low, high


def _rounded(values: np.ndarray, scale: float) -> list[Any]:
    """Keep four digits of the scale: enough to show a change of 0.1%, too few to show round-off."""
    decimals = 3 - math.floor(math.log10(scale * (1 + 1e-6)))
    # The offset moves round numbers off a tie, and adding zero removes the sign of -0.0.
    rounded = np.round(values + np.pi * 10.0 ** (-decimals - 3), decimals) + 0.0
    return np.where(np.isfinite(rounded), rounded.astype(object), np.array(None)).tolist()


def _trace(legend: list[str], curve: int, x: np.ndarray) -> dict[str, Any]:
    return {
        "type": "scatter",
        "mode": "lines",
        "name": legend[curve],
        "x": [float(f"{value:.6g}") for value in x],
        "hoverinfo": "x+y",
        "line": {"color": _COLOURS[curve], "dash": _DASHES[curve], "width": 2.5},
    }


def _slider(
    row: int, label: str, settings: list[Any], steps: list[dict[str, list[Any]]], active: int
) -> dict[str, Any]:
    words = [value if isinstance(value, str) else f"{value:.4g}" for value in settings]
    return {
        "active": active,
        "y": -(_AXIS_HEIGHT + row * _SLIDER_HEIGHT) / _PLOT_HEIGHT,
        "pad": {"t": 0, "b": 0},
        "currentvalue": {"prefix": f"{label}: ", "offset": 8, "font": {"size": 13}},
        "font": {"size": 10},
        "ticklen": 3,
        "minorticklen": 0,
        "bgcolor": "#c9d6e2",
        "bordercolor": "#5f6b76",
        "activebgcolor": _COLOURS[0],
        "steps": [
            {"label": word, "method": "restyle", "args": [step]}
            for word, step in zip(words, steps, strict=True)
        ],
    }


def _layout(
    x_label: str, y_label: str, y_range: tuple[float, float], sliders: int, curves: int
) -> dict[str, Any]:
    # On a phone each legend entry may need a row of its own.
    top, bottom = 15 + _LEGEND_ROW * curves, _AXIS_HEIGHT + _SLIDER_HEIGHT * sliders + 15
    axis = {"fixedrange": True, "gridcolor": "#e5e5e5", "zeroline": False, "showline": True}
    return {
        "height": top + _PLOT_HEIGHT + bottom,
        "margin": {"l": 62, "r": 22, "t": top, "b": bottom, "autoexpand": False},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "font": {"color": "#222222", "size": 12},
        "xaxis": {"title": {"text": x_label, "standoff": 8}, **axis},
        "yaxis": {"title": {"text": y_label}, "range": list(y_range), **axis},
        "showlegend": True,
        # A click on the legend would set the visibility that the second slider owns.
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "maxheight": top,
            "itemclick": False,
            "itemdoubleclick": False,
        },
        "sliders": [],
    }
