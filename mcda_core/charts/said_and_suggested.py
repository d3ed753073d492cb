"""Stated weights beside those that the examples suggest, with the doubt about the latter."""

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, share_axis, styled, wrap
from mcda_core.charts.outlines import outline_axis, rule_off_groups
from mcda_core.charts.palette import ACCENT, MUTED, SERIES, translucent
from mcda_core.insight.stated_weights import WeightCheck
from mcda_core.problem import Problem


def said_and_suggested_chart(problem: Problem, check: WeightCheck) -> go.Figure:
    """A line for each group and criterion, heaviest first as stated."""
    lines, check = check.in_outline(problem.groups)
    places, names = np.arange(len(lines)), [escape(line.name) for line in lines]
    said, suggested = check.said, check.suggested
    figure = go.Figure()
    for name, amounts, marker in (
        ("You said", said, {"symbol": "diamond-open", "color": SERIES[6], "line": {"width": 2.5}}),
        ("Suggested", suggested, {"color": ACCENT}),
    ):
        figure.add_scatter(
            x=amounts,
            y=places,
            mode="markers",
            name=name,
            marker={"size": 12, **marker},
            cliponaxis=False,
            hovertext=names,
            hovertemplate="%{hovertext}: %{x:.0%}",
        )
    figure.add_bar(
        x=check.high - check.low,
        base=check.low,
        y=places,
        width=0.55,
        orientation="h",
        name="Likely range",
        marker={"color": translucent(MUTED, 0.35), "cornerradius": 3},
        hoverinfo="skip",
    )
    rule_off_groups(figure, lines)
    compact = len(lines) > 12
    ticks = [wrap(line.name, 26, 1 if compact else 2) for line in lines]
    largest = max(said.max(), suggested.max(), check.high.max())
    figure.update_layout(
        xaxis={"title": "Share of the total value", **share_axis(1.08 * largest)},
        yaxis=outline_axis(
            [f"<b>{tick}</b>" if line.is_group else tick for tick, line in zip(ticks, lines, strict=True)]
        ),
    )
    return styled(figure, 110 + (24 if compact else 40) * len(lines), legend=True)
