"""How much each criterion counts."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, share_axis, styled, wrap
from mcda_core.charts.outlines import opacities, outline_axis, rule_off_groups
from mcda_core.charts.palette import SERIES
from mcda_core.insight.subtotals import outline
from mcda_core.support.arrays import Floats

_LINE = 30
"""Characters on a line of a name."""


def weights_chart(
    criteria: Sequence[str], weights: Mapping[str, Floats], groups: Mapping[str, Sequence[int]] | None = None
) -> go.Figure:
    """A bar for each criterion and each named set of weights, heaviest first by the first set.

    Each of the `groups` has a bar for its subtotal, above those of its criteria.
    """
    lines = outline(criteria, groups or {}, next(iter(weights.values())))
    amounts = {name: np.array([line.of(values) for line in lines]) for name, values in weights.items()}
    several = len(weights) > 1
    figure = go.Figure(
        [
            go.Bar(
                x=values,
                y=np.arange(len(lines)),
                orientation="h",
                name=wrap(name, 30, 1),
                marker={"color": SERIES[place % len(SERIES)], "opacity": opacities(lines), "cornerradius": 3},
                texttemplate=["<b>%{x:.0%}</b>" if line.is_group else "%{x:.0%}" for line in lines],
                textposition="outside",
                constraintext="none",
                cliponaxis=False,
                hovertext=[escape(line.name) for line in lines],
                hovertemplate="%{hovertext}: %{x:.1%}" + ("" if several else "<extra></extra>"),
            )
            for place, (name, values) in enumerate(amounts.items())
        ]
    )
    rule_off_groups(figure, lines)
    largest = max(float(values.max()) for values in amounts.values())
    ticks = [f"<b>{wrap(line.name, _LINE)}</b>" if line.is_group else wrap(line.name, _LINE) for line in lines]
    figure.update_layout(
        xaxis={"title": "Share of the total value", **share_axis(1.15 * largest)},
        yaxis=outline_axis(ticks),
        bargap=0.3,
    )
    compact = len(lines) > 12 and max(len(line.name) for line in lines) <= _LINE
    row_height = max(24 if compact else 42, 20 * len(weights) + 10 if several else 0)
    legend_height = 30 if several else 0
    return styled(figure, 80 + legend_height + row_height * len(lines), legend=several)
