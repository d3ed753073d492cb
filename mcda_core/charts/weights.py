"""How much each criterion counts."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, named_ticks, share_axis, styled, wrap
from mcda_core.charts.palette import SERIES
from mcda_core.support.arrays import Floats

_LINE = 30
"""Characters on a line of a name."""


def weights_chart(criteria: Sequence[str], weights: Mapping[str, Floats]) -> go.Figure:
    """A bar for each criterion and each named set of weights, heaviest first by the first set."""
    order = np.argsort(-next(iter(weights.values())), kind="stable")
    names = [criteria[index] for index in order]
    several = len(weights) > 1
    figure = go.Figure(
        [
            go.Bar(
                x=values[order],
                y=np.arange(len(names)),
                orientation="h",
                name=wrap(name, 30, 1),
                marker={"color": SERIES[place % len(SERIES)], "cornerradius": 3},
                texttemplate="%{x:.0%}",
                textposition="outside",
                cliponaxis=False,
                hovertext=[escape(criterion) for criterion in names],
                hovertemplate="%{hovertext}: %{x:.1%}" + ("" if several else "<extra></extra>"),
            )
            for place, (name, values) in enumerate(weights.items())
        ]
    )
    largest = max(float(values.max()) for values in weights.values())
    figure.update_layout(
        xaxis={"title": "Share of the total value", **share_axis(1.15 * largest)},
        yaxis={**named_ticks(names, _LINE), "range": (len(names) - 0.5, -0.5)},
        bargap=0.3,
    )
    compact = len(names) > 12 and max(map(len, names)) <= _LINE
    row_height = max(26 if compact else 42, 20 * len(weights) + 10)
    legend_height = 30 if several else 0
    return styled(figure, 80 + legend_height + row_height * len(names), legend=several)
