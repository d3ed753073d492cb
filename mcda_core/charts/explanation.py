"""One alternative: what each criterion adds to its value, and where that value lies among the classes."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, named_ticks, styled, wrap
from mcda_core.charts.palette import ACCENT, MUTED, class_colours, text_colour, translucent
from mcda_core.engine.model import ValueModel
from mcda_core.insight.explanation import Explanation
from mcda_core.results import Results


def contributions_chart(results: Results, why: Explanation) -> go.Figure:
    """For each criterion, heaviest first: the value earned, out of the most that it could add."""
    problem, weights = results.problem, results.fit.model.weights
    order = np.argsort(-weights, kind="stable")
    places, earned = np.arange(len(order)), why.contributions[order]
    criteria = [(problem.criteria[index], problem.scores[why.row, index]) for index in order]
    figure = go.Figure()
    bar = {"y": places, "orientation": "h"}
    figure.add_bar(x=earned, name="Earned", marker={"color": ACCENT}, hovertemplate="%{x:.3f}", **bar)
    figure.add_bar(
        x=np.maximum(weights[order] - earned, 1e-9),
        name="Not earned",
        marker={"color": translucent(MUTED, 0.25)},
        text=[f"{part:.2f} of {whole:.2f}" for part, whole in zip(earned, weights[order], strict=True)],
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
        hovertemplate="%{x:.3f}",
        **bar,
    )
    figure.add_scatter(
        x=why.typical[order],
        y=places,
        mode="markers",
        name="Average example",
        marker={"symbol": "diamond", "size": 10, "color": "#ffffff", "line": {"color": "#1b2433", "width": 1.5}},
        hovertemplate="%{x:.3f}",
    )
    ticks = [f"{wrap(each.name, 28, 1)}<br><b>{wrap(each.show(score), 28, 1)}</b>" for each, score in criteria]
    figure.update_layout(
        xaxis={"title": "Value added", "range": (0, 1.3 * weights.max()), "nticks": 6},
        yaxis={**named_ticks(ticks), "ticktext": ticks, "range": (len(order) - 0.5, -0.5)},
        barmode="stack",
        bargap=0.4,
    )
    return styled(figure, 105 + 44 * len(order), legend=True)


def standing_chart(classes: Sequence[str], model: ValueModel, value: float, before: float | None = None) -> go.Figure:
    """The classes along the value scale, with a pointer at `value` and a hollow one where it was `before`."""
    low, high = model.bands.T
    colours = class_colours(len(classes))
    figure = go.Figure(
        go.Bar(
            x=high - low,
            base=low,
            y=np.zeros(len(classes)),
            width=1,
            orientation="h",
            marker={"color": colours},
            text=[wrap(name, 24, 1) for name in classes],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": [text_colour(colour) for colour in colours]},
            hovertext=[f"{escape(name)}: {a:.2f} to {b:.2f}" for name, a, b in zip(classes, low, high, strict=True)],
            hoverinfo="text",
        )
    )
    pointer = {"y": [0.8], "cliponaxis": False, "hoverinfo": "skip"}
    if before is not None:
        hollow = {"symbol": "triangle-down-open", "size": 15, "color": MUTED, "line": {"width": 2}}
        figure.add_scatter(x=[before], mode="markers", marker=hollow, **pointer)
    figure.add_scatter(
        x=[value],
        mode="markers+text",
        marker={"symbol": "triangle-down", "size": 17, "color": ACCENT},
        text=[f"<b>{value:.2f}</b>"],
        textposition="top center",
        **pointer,
    )
    figure.update_layout(
        xaxis={"range": (-0.06, 1.06), "showgrid": False, "tickvals": (0, 0.5, 1), "tickangle": 0}
        | {"ticktext": ("0 (worst)", "Value", "1 (best)"), "ticklabeloverflow": "allow"},
        yaxis={"visible": False, "range": (-0.55, 1.6)},
        barmode="overlay",
        uniformtext={"minsize": 12, "mode": "hide"},
    )
    return styled(figure, 104)
