"""The credibilities that a model stated, against what came true."""

import plotly.graph_objects as go

from mcda_core.charts.layout import styled
from mcda_core.charts.palette import ACCENT, MUTED, translucent
from mcda_core.engine.validation import Quality
from mcda_core.engine.validation.quality import likely_range
from mcda_core.support.phrases import counted


def reliability_chart(quality: Quality) -> go.Figure:
    groups = quality.reliability
    ranges = [likely_range(group.observed, group.n_examples) for group in groups]
    figure = go.Figure(
        go.Scatter(x=[0, 1], y=[0, 1], mode="lines", line={"color": MUTED, "dash": "dot"}, hoverinfo="skip")
    )
    figure.add_scatter(
        x=[group.stated for group in groups],
        y=[group.observed for group in groups],
        mode="markers",
        marker={"color": ACCENT, "size": 12},
        error_y={
            "array": [high - group.observed for group, (_, high) in zip(groups, ranges, strict=True)],
            "arrayminus": [group.observed - low for group, (low, _) in zip(groups, ranges, strict=True)],
            "color": translucent(ACCENT, 0.5),
        },
        cliponaxis=False,
        hovertext=[
            f"{counted(each.n_examples, 'example')}: stated {each.stated:.0%}, observed {each.observed:.0%}"
            for each in groups
        ],
        hoverinfo="text",
    )
    share = {"tickformat": ".0%", "range": (0, 1), "dtick": 0.25}
    figure.update_layout(
        xaxis={**share, "title": "Credibility stated for the model's class"}, yaxis={**share, "title": "Observed"}
    )
    return styled(figure, 280).update_layout(margin={"r": 28})
