"""Where each class lies on the value scale."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, styled, wrap
from mcda_core.charts.palette import class_colours, text_colour
from mcda_core.engine.model import ValueModel
from mcda_core.insight.value_scale import ValueScale, gives_credibilities
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import amount

_BINS = 50
_LETTERS_ACROSS = 80


def bands_chart(
    classes: Sequence[str], model: ValueModel, values: Floats, legend: bool = True, scale: ValueScale | None = None
) -> go.Figure:
    """From the top: each class's credibility, if there is any, the band in which it wins, and the rows at `values`."""
    scale, is_credible = scale or ValueScale(), gives_credibilities(model)
    grid, edges = np.linspace(0, 1, 301), np.linspace(0, 1, _BINS + 1)
    credibilities, assigned = model.rule.credibilities(grid), model.class_of(values)
    # A row that is exactly on a cut-off belongs to the bar on its right, whatever its last binary digit.
    binned = np.minimum(values + 1e-9, 1)
    figure = go.Figure()
    for index, (name, colour) in enumerate(zip(classes, class_colours(len(classes)), strict=True)):
        low, high = model.bands[index]
        reach = f"{scale.show(low)} to {scale.show(high)}" if high > low else "never assigned"
        if is_credible:
            figure.add_scatter(
                x=scale.numbers(grid),
                y=credibilities[:, index],
                name=wrap(name, 24, 1),
                line={"color": colour, "width": 2.5},
                hovertemplate="Credibility %{y:.0%} at %{x:.2f}",
            )
        figure.add_bar(
            x=[scale.width * (high - low)],
            base=[scale.numbers(low)],
            name=wrap(name, 24, 1),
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
            showlegend=not is_credible,
        )
        figure.add_bar(
            x=scale.numbers((edges[:-1] + edges[1:]) / 2),
            y=np.histogram(binned[assigned == index], edges)[0],
            width=0.9 * scale.width / _BINS,
            yaxis="y3",
            name=escape(name),
            marker={"color": colour},
            hovertemplate="%{y:,} alternatives",
            showlegend=False,
        )
    title = "{} ({} is worst, {} is best)".format(scale.title, *map(amount, scale.ends))
    credibility = {"domain": (0.5, 1), "range": (0, 1.04), "title": "Credibility", "tickformat": ".0%", "dtick": 0.5}
    figure.update_layout(
        xaxis={"anchor": "y3", "range": scale.ends, "title": title, "showgrid": False},
        yaxis=credibility if is_credible else {"visible": False},
        yaxis2={"domain": (0.35, 0.46) if is_credible else (0.76, 1), "visible": False},
        yaxis3={"domain": (0, 0.3 if is_credible else 0.66), "title": "Rows", "nticks": 3},
        barmode="stack",
    )
    legend_height = 10 + 10 * len(classes) if legend else 0
    return styled(figure, (330 if is_credible else 190) + legend_height, legend)
