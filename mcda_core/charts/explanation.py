"""One alternative: what each criterion adds to its value, and where that value lies among the classes."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, styled, wrap
from mcda_core.charts.outlines import opacities, outline_axis, rule_off_groups
from mcda_core.charts.palette import ACCENT, MUTED, class_colours, text_colour, translucent
from mcda_core.engine.model import ValueModel
from mcda_core.insight.explanation import Explanation
from mcda_core.insight.subtotals import Subtotal, outline
from mcda_core.insight.value_scale import ValueScale
from mcda_core.results import Results
from mcda_core.support.phrases import amount

_MOST_ON_TWO_LINES = 12


def contributions_chart(results: Results, why: Explanation) -> go.Figure:
    """For each group and criterion, heaviest first: the value earned, out of the most that it could add."""
    problem = results.problem
    lines = outline(problem.criterion_names, problem.groups, results.fit.model.weights)
    weights = np.array([line.amount for line in lines])
    places, earned = np.arange(len(lines)), np.array([line.of(why.contributions) for line in lines])
    compact = len(lines) > _MOST_ON_TWO_LINES

    def tick(line: Subtotal) -> str:
        if line.is_group:
            return f"<b>{wrap(line.name, 28, 1)}</b>"
        index = line.members[0]
        name, score = wrap(line.name, 28, 1), problem.criteria[index].show(problem.scores[why.row, index])
        if compact:
            return f"{name}: {wrap(score, 14, 1)}"
        return f"{name}<br>{wrap(score, 28, 1)}" if problem.groups else f"{name}<br><b>{wrap(score, 28, 1)}</b>"

    scale = ValueScale.of(results.fit)
    # The space in front keeps the text clear of a diamond at the end of its bar.
    texts = [
        f"\N{EN SPACE}{scale.show_part(part, whole)} of {scale.show_part(whole, whole)}"
        for part, whole in zip(earned, weights, strict=True)
    ]
    figure = go.Figure()
    hover = {"hoverinfo": "skip"} if scale.points else {"hovertemplate": "%{x:.3f}"}
    bar = {"y": places, "orientation": "h", **hover}
    figure.add_bar(x=earned, name="Earned", marker={"color": ACCENT, "opacity": opacities(lines)}, **bar)
    figure.add_bar(
        x=np.maximum(weights - earned, 1e-9),
        name="Not earned",
        marker={"color": translucent(MUTED, 0.25)},
        text=[f"<b>{text}</b>" if line.is_group else text for line, text in zip(lines, texts, strict=True)],
        textposition="outside",
        constraintext="none",
        cliponaxis=False,
        **bar,
    )
    figure.add_scatter(
        x=[line.of(why.typical) for line in lines],
        y=places,
        mode="markers",
        name="Average example" if problem.stated_weights is None else "Average",
        marker={"symbol": "diamond", "size": 10, "color": "#ffffff", "line": {"color": "#1b2433", "width": 1.5}},
        **hover,
    )
    rule_off_groups(figure, lines)
    figure.update_layout(
        # Each bar begins at its worst score, which adds some points too, so points cannot share an axis.
        xaxis={"title": "Points added" if scale.points else "Value added", "range": (0, 1.3 * weights.max())}
        | {"nticks": 6, "showticklabels": not scale.points, "showgrid": not scale.points},
        yaxis=outline_axis([tick(line) for line in lines]),
        barmode="stack",
        bargap=0.4,
    )
    return styled(figure, 105 + (26 if compact else 44) * len(lines), legend=True)


def standing_chart(
    classes: Sequence[str],
    model: ValueModel,
    value: float,
    before: float | None = None,
    scale: ValueScale | None = None,
) -> go.Figure:
    """The classes along the value scale, with a pointer at `value` and a hollow one where it was `before`."""
    (low, high), scale = model.bands.T, scale or ValueScale()
    worst, best = map(amount, scale.ends)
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
            hovertext=[
                f"{escape(name)}: {scale.show(a)} to {scale.show(b)}"
                for name, a, b in zip(classes, low, high, strict=True)
            ],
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
        text=[f"<b>{scale.show(value)}</b>"],
        textposition="top center",
        **pointer,
    )
    figure.update_layout(
        xaxis={"range": (-0.06, 1.06), "showgrid": False, "tickvals": (0, 0.5, 1), "tickangle": 0}
        | {"ticktext": (f"{worst} (worst)", scale.title, f"{best} (best)"), "ticklabeloverflow": "allow"},
        yaxis={"visible": False, "range": (-0.55, 1.6)},
        barmode="overlay",
        uniformtext={"minsize": 12, "mode": "hide"},
    )
    return styled(figure, 104)
