"""One legend for a grid of small charts, which have no room for their own."""

import plotly.graph_objects as go

from mcda_core.charts.layout import styled


def shared_legend(figure: go.Figure) -> go.Figure:
    """A strip that holds nothing but the key to this figure's lines."""
    lines = [
        go.Scatter(x=[None], y=[None], name=trace.name, line=trace.line, mode="lines")
        for trace in figure.select_traces({"type": "scatter"})
    ]
    strip = styled(go.Figure(lines), 56, legend=True)
    return strip.update_layout(
        xaxis={"visible": False},
        yaxis={"visible": False},
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        legend={"y": 0.5, "yanchor": "middle", "maxheight": 56, "itemclick": False, "itemdoubleclick": False},
    )
