"""One legend for a grid of small charts, which have no room for their own."""

from collections.abc import Iterable
from itertools import cycle

import plotly.graph_objects as go

from mcda_core.charts.curves import DASHES
from mcda_core.charts.layout import styled, wrap
from mcda_core.charts.palette import SERIES


def shared_legend(names: Iterable[str]) -> go.Figure:
    """A strip that holds nothing but the key to these models' curves."""
    styles = ({"color": colour, "width": 3, "dash": dash} for colour, dash in zip(cycle(SERIES), cycle(DASHES)))
    lines = [
        go.Scatter(x=[None], y=[None], name=wrap(name, 30, 1), line=line, mode="lines")
        for name, line in zip(names, styles, strict=False)
    ]
    strip = styled(go.Figure(lines), 56, legend=True)
    return strip.update_layout(
        xaxis={"visible": False},
        yaxis={"visible": False},
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        legend={"y": 0.5, "yanchor": "middle", "maxheight": 56, "itemclick": False, "itemdoubleclick": False},
    )
