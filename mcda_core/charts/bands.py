"""Where each class lies on the value scale."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, styled, wrap
from mcda_core.charts.palette import class_colours, text_colour
from mcda_core.engine.model import ValueModel
from mcda_core.support.arrays import Floats

_BINS = 50
_LETTERS_ACROSS = 80


def bands_chart(classes: Sequence[str], model: ValueModel, values: Floats, legend: bool = True) -> go.Figure:
    """From the top: each class's credibility along the scale, the band in which it wins, and the rows at `values`."""
    grid, edges = np.linspace(0, 1, 301), np.linspace(0, 1, _BINS + 1)
    credibilities, assigned = model.rule.credibilities(grid), model.class_of(values)
    figure = go.Figure()
    for index, (name, colour) in enumerate(zip(classes, class_colours(len(classes)), strict=True)):
        low, high = model.bands[index]
        reach = f"{low:.2f} to {high:.2f}" if high > low else "never assigned"
        figure.add_scatter(
            x=grid,
            y=credibilities[:, index],
            name=wrap(name, 24, 1),
            line={"color": colour, "width": 2.5},
            hovertemplate="Credibility %{y:.0%} at %{x:.2f}",
        )
        figure.add_bar(
            x=[high - low],
            base=[low],
            y=[0],
            width=1,
            orientation="h",
            yaxis="y2",
            marker={"color": colour},
            text=[wrap(name, 24, 1) if min(len(name), 24) <= _LETTERS_ACROSS * (high - low) else ""],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": text_colour(colour)},
            hovertext=[f"{escape(name)}: {reach}"],
            hoverinfo="text",
            showlegend=False,
        )
        figure.add_bar(
            x=(edges[:-1] + edges[1:]) / 2,
            y=np.histogram(values[assigned == index], edges)[0],
            width=0.9 / _BINS,
            yaxis="y3",
            name=escape(name),
            marker={"color": colour},
            hovertemplate="%{y:,} alternatives",
            showlegend=False,
        )
    figure.update_layout(
        xaxis={"anchor": "y3", "range": (0, 1), "title": "Value (0 is worst, 1 is best)", "showgrid": False},
        yaxis={"domain": (0.5, 1), "range": (0, 1.04), "title": "Credibility", "tickformat": ".0%", "dtick": 0.5},
        yaxis2={"domain": (0.35, 0.46), "visible": False},
        yaxis3={"domain": (0, 0.3), "title": "Rows", "nticks": 3},
        barmode="stack",
    )
    legend_height = 10 + 10 * len(classes) if legend else 0
    return styled(figure, 330 + legend_height, legend)
