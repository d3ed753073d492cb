"""Weights and curves with the bands of resampled models. Bands are grey, so as not to pass for credibilities."""

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.curves import curve_chart
from mcda_core.charts.layout import escape, share_axis, styled, wrap
from mcda_core.charts.outlines import outline_axis, rule_off_groups
from mcda_core.charts.palette import ACCENT, MUTED, translucent
from mcda_core.insight.robustness import BAND, Resampling
from mcda_core.insight.subtotals import outline

_BAND = translucent(MUTED, 0.35)


def weight_band_chart(resampling: Resampling) -> go.Figure:
    problem = resampling.fit.problem
    lines = outline(problem.criterion_names, problem.groups, resampling.fit.model.weights)
    names, weights = [line.name for line in lines], np.array([line.amount for line in lines])
    # A group's band is that of its sum, which is far narrower than the sum of its criteria's bands.
    resampled = [model.weights for model in resampling.models]
    low, high = np.quantile([[line.of(each) for line in lines] for each in resampled], BAND, axis=0)
    places = np.arange(len(names))
    reaches = [" to ".join(dict.fromkeys((f"{a:.0%}", f"{b:.0%}"))) for a, b in zip(low, high, strict=True)]
    figure = go.Figure()
    figure.add_bar(
        x=high - low,
        base=low,
        y=places,
        orientation="h",
        name="9 in 10 of those models",
        marker={"color": _BAND, "cornerradius": 3},
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=weights,
        y=places,
        mode="markers",
        name="Your model",
        marker={"color": ACCENT, "size": 13},
        cliponaxis=False,
        hovertext=[escape(name) for name in names],
        hovertemplate="%{hovertext}: %{x:.1%}<extra></extra>",
    )
    ends = np.maximum(high, weights)
    labels = ["\u2002 " + reach for reach in reaches]
    figure.add_scatter(
        x=ends, y=places, mode="text", text=labels, textposition="middle right", hoverinfo="skip", showlegend=False
    )
    rule_off_groups(figure, lines)
    ticks = [wrap(name, 30, 2 if len(names) <= 12 else 1) for name in names]
    figure.update_layout(
        xaxis={"title": "Share of the total value", **share_axis(1.3 * ends.max())},
        yaxis=outline_axis(
            [f"<b>{tick}</b>" if line.is_group else tick for line, tick in zip(lines, ticks, strict=True)]
        ),
        bargap=0.4,
    )
    return styled(figure, 110 + (42 if len(names) <= 12 else 26) * len(names), legend=True)


def curve_band_chart(resampling: Resampling, index: int) -> go.Figure:
    fit = resampling.fit
    ceiling = max(float(resampling.weight_band.max()), float(fit.model.weights.max()))
    figure = curve_chart(fit.problem, {"Model": fit.model}, index, ceiling, titled=False)
    curve = figure.data[-1]
    scores = np.asarray(curve.x)
    low, high = resampling.curve_band(index, scores)
    if not fit.problem.criteria[index].kind.is_ordered:
        return figure.add_bar(
            x=scores,
            y=high - low,
            base=low,
            width=0.2,
            offset=-0.1,
            marker={"color": translucent(MUTED, 0.8)},
            hoverinfo="skip",
        )
    curve.update(fill="none")
    figure.add_scatter(
        x=np.concatenate([scores, scores[::-1]]),
        y=np.concatenate([low, high[::-1]]),
        mode="none",
        fill="toself",
        fillcolor=_BAND,
        hoverinfo="skip",
        zorder=-1,
    )
    return figure
