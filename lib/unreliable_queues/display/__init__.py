"""What the book's notebooks show: tables, checks, plot style and diagrams."""

from unreliable_queues.display._agreement import agree, covers, identical
from unreliable_queues.display._diagram import state_diagram
from unreliable_queues.display._explorer import explorer
from unreliable_queues.display._figure import show_figure
from unreliable_queues.display._records import corrections_table, equations_table, targets_table
from unreliable_queues.display._style import COLOURS, band, use_style
from unreliable_queues.display._tables import compare, table

__all__ = [
    "COLOURS",
    "agree",
    "band",
    "compare",
    "corrections_table",
    "covers",
    "equations_table",
    "explorer",
    "identical",
    "show_figure",
    "state_diagram",
    "table",
    "targets_table",
    "use_style",
]
