"""Figures with a caption and alt text, in JupyterLab and in the built book."""

import base64
import re
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from ._fingerprint import fingerprint
from ._style import _small_png


def show_figure(figure: Figure | None = None, *, name: str, caption: str, alt: str) -> None:
    """Show a matplotlib figure above its caption, in place of ``plt.show()``.

    Parameters
    ----------
    figure
        The figure, which is closed afterwards. The default is the current one.
    name
        Its label, such as ``"fig-wu-cost"``, unique in the book.
    caption
        Markdown, which may hold ``$maths$``.
    alt
        What the figure shows, in plain words, for a reader who cannot see it.
    """
    figure = figure or plt.gcf()
    png, size = _small_png(figure)
    plt.close(figure)
    publish_figure(
        {"image/png": base64.b64encode(png).decode("ascii"), "text/plain": fingerprint(figure)},
        {"image/png": {**size, "alt": " ".join(alt.split())}},
        name=name,
        caption=caption,
        alt=alt,
    )


def publish_figure(
    data: dict[str, Any], metadata: dict[str, Any], *, name: str, caption: str, alt: str
) -> None:
    """Emit a picture and its caption as two outputs, which the book joins and numbers."""
    from IPython.display import display

    if not re.fullmatch(r"fig(-[a-z0-9]+)+", name):
        raise ValueError(f"name must look like 'fig-wu-cost', got {name!r}")
    for argument, text in [("caption", caption), ("alt", alt)]:
        if not text.strip():
            raise ValueError(f"{argument} must not be empty")
    display(data, metadata=metadata, raw=True)
    display(
        {"text/markdown": "**Figure.** " + " ".join(caption.split())},
        metadata={"figure": {"name": name, "alt": " ".join(alt.split())}},
        raw=True,
    )
