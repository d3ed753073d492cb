"""What an order of priority did to each class, and the steps that led there."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, named_ticks, share_axis, styled, wrap
from mcda_core.charts.palette import MUTED, class_colours, translucent
from mcda_core.engine.priorities import Adjustment, Goal

MEASURES: dict[Goal, str] = {
    "misses": "Share missed (lower is better)",
    "credibility": "Credibility error (lower is better)",
    "consistency": "Consistency (higher is better)",
}
_SHARES = {"autorangeoptions": {"clipmin": 0, "clipmax": 1}}


def before_after_chart(classes: Sequence[str], adjustment: Adjustment) -> go.Figure:
    """The examples of each class that are missed, the most important class on top."""
    order, colours = adjustment.priorities.ranking(len(classes)), class_colours(len(classes))
    moments = (
        ("before", adjustment.before, translucent(MUTED, 0.45)),
        ("after", adjustment.after, [colours[index] for index in order]),
    )
    figure = go.Figure(
        [
            go.Bar(
                x=np.array(performance.misses)[order],
                y=np.arange(len(order)),
                orientation="h",
                marker={"color": colour, "cornerradius": 3},
                text=[f"{performance.missed_words(index)} {name}" for index in order],
                textposition="outside",
                cliponaxis=False,
                hovertext=[escape(classes[index]) for index in order],
                hovertemplate=f"%{{hovertext}}: %{{x:.0%}}<extra>{name}</extra>",
            )
            for name, performance, colour in moments
        ]
    )
    largest = max(*adjustment.before.misses, *adjustment.after.misses, 0.1)
    figure.update_layout(
        xaxis={"title": "Examples missed (fewer is better)", **share_axis(min(1.05 * largest, 1))},
        yaxis={**named_ticks([classes[index] for index in order], 20), "range": (len(order) - 0.5, -0.5)},
        bargap=0.25,
    )
    return styled(figure, 70 + 50 * len(order)).update_layout(margin={"r": 130})


def trace_chart(classes: Sequence[str], adjustment: Adjustment) -> go.Figure:
    """The goal's measure on the examples learned from, for each class at each step, above the overall accuracy."""
    steps, goal = np.arange(len(adjustment.trace)), adjustment.priorities.goal
    measures = np.array([step.measure for step in adjustment.trace])
    figure = go.Figure()
    for index, (name, colour) in enumerate(zip(classes, class_colours(len(classes)), strict=True)):
        figure.add_scatter(
            x=steps,
            y=measures[:, index],
            name=wrap(name, 24, 1),
            mode="lines+markers",
            cliponaxis=False,
            line={"color": colour, "width": 4 if index == adjustment.priorities.order[0] else 2},
        )
    figure.add_scatter(
        x=steps,
        y=[step.performance.accuracy for step in adjustment.trace],
        yaxis="y2",
        name="Overall accuracy",
        mode="lines+markers",
        cliponaxis=False,
        line={"color": MUTED, "dash": "dot"},
    )
    figure.update_layout(
        xaxis={"anchor": "y2", "title": "Step", "dtick": max(1, len(steps) // 8), "showgrid": False},
        yaxis={
            "domain": (0.34, 1),
            "title": MEASURES[goal].replace(" (", "<br>("),
            "tickformat": _number_format(goal),
            **({} if goal == "consistency" else _SHARES),
        },
        yaxis2={"domain": (0, 0.26), "title": "Accuracy", "tickformat": ".1~%", "nticks": 4, **_SHARES},
    )
    return styled(figure, 380 + 8 * len(classes), legend=True)


def _number_format(goal: Goal) -> str:
    return ".3~g" if goal == "consistency" else ".1~%"
