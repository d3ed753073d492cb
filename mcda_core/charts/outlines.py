"""The axis of a chart that lists criteria, with each group as a bold heading above its own."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from mcda_core.charts.layout import GRID
from mcda_core.insight.subtotals import Subtotal


def outline_axis(ticks: Sequence[str]) -> dict[str, Any]:
    """`ticks` are escaped already. The first is on top."""
    places = list(range(len(ticks)))
    axis = {"tickmode": "array", "tickvals": places, "ticktext": list(ticks), "showgrid": False}
    return {**axis, "range": (len(ticks) - 0.5, -0.5)}


def opacities(lines: Sequence[Subtotal]) -> list[float]:
    """A criterion is paler than its group, so that the solid bars add up to the whole."""
    return [0.5 if line.within else 1 for line in lines]


def rule_off_groups(figure: go.Figure, lines: Sequence[Subtotal]) -> None:
    for place, line in enumerate(lines[1:], 1):
        if not line.within and (line.is_group or lines[place - 1].within):
            edge = place - 0.5
            figure.add_shape(type="line", xref="x domain", x0=0, x1=1, y0=edge, y1=edge, line={"color": GRID})
