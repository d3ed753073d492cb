"""What all charts share. Backgrounds and text colours are left to the page, so a chart suits a light or a dark one."""

import html
import textwrap
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from mcda_core.charts.palette import MUTED, translucent

GRID = translucent(MUTED, 0.22)
_LONGEST_WORD = 18


def escape(text: str) -> str:
    """Users' text for a title, tick, legend or hover label, where Plotly would read tags, formulas and templates."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def wrap(text: str, width: int, lines: int = 2) -> str:
    """Escaped, on at most so many lines of so many characters. A cut spares the end, where long names often differ."""
    # A word that is a little too long is better whole than broken.
    longest = max(map(len, text.split()), default=0)
    width = longest if width < longest <= _LONGEST_WORD else width
    wrapped = textwrap.wrap(text, width)
    if len(wrapped) > lines:
        rest, tail = " ".join(wrapped[lines - 1 :]), max(width * 2 // 5, 1)
        wrapped = [*wrapped[: lines - 1], f"{rest[: width - tail - 1].rstrip()}…{rest[-tail:].lstrip()}"]
    return "<br>".join(map(escape, wrapped))


def share_axis(largest: float) -> dict[str, Any]:
    """An axis of shares from 0 to `largest`, which may include room for labels. No tick passes 100%."""
    step = next((each for each in (0.01, 0.02, 0.05, 0.1, 0.2) if largest <= 5.5 * each), 0.25)
    ticks = [step * count for count in range(int(min(largest, 1) / step + 1e-9) + 1)]
    return {"tickformat": ".0%", "range": (0, largest), "tickmode": "array", "tickvals": ticks}


def named_ticks(names: Sequence[str], width: int = 28, lines: int = 2) -> dict[str, Any]:
    """An axis with names at 0, 1, 2 … Plotting by position keeps names that look like numbers or dates as they are."""
    return {
        "tickmode": "array",
        "tickvals": list(range(len(names))),
        "ticktext": [wrap(name, width, lines) for name in names],
        "showgrid": False,
    }


def styled(figure: go.Figure, height: int, legend: bool = False) -> go.Figure:
    """Give a figure the shared look. Call it last."""
    figure.update_layout(
        height=height,
        margin={"l": 8, "r": 12, "t": 12, "b": 8},
        paper_bgcolor="rgba(0,0,0,0)",
        plot_bgcolor="rgba(0,0,0,0)",
        font={"size": 14},
        showlegend=legend,
        legend={"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal", "font": {"size": 13}},
        hoverlabel={"namelength": -1},
        dragmode=False,
    )
    axis = {"automargin": True, "gridcolor": GRID, "zeroline": False, "tickfont": {"size": 13}, "fixedrange": True}
    return figure.update_xaxes(axis).update_yaxes(axis)
