"""Where a group splits, and how its members weigh the criteria."""

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, named_ticks, share_axis, styled, wrap
from mcda_core.charts.palette import MUTED, SERIES, class_colours, text_colour, translucent
from mcda_core.insight.group import GroupView, ImpliedWeights
from mcda_core.problem import Problem
from mcda_core.support.arrays import Floats, Integers

_SYMBOLS = ("circle", "diamond", "square", "triangle-up", "x", "star", "triangle-down")
_MOST_NAMED = 12


def splits_chart(problem: Problem, view: GroupView, rows: Integers) -> go.Figure:
    """The share of the votes that each class got, for each of these rows."""
    figure = go.Figure()
    for index, (name, colour) in enumerate(zip(problem.classes, class_colours(len(problem.classes)), strict=True)):
        shares = view.pooled[rows, index]
        figure.add_bar(
            x=shares,
            y=np.arange(len(rows)),
            orientation="h",
            name=wrap(name, 20, 1),
            marker={"color": colour},
            text=[f"{wrap(name, 10, 1)} {share:.0%}" if share else "" for share in shares],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": text_colour(colour)},
            hovertext=[f"{escape(name)}: {_voters(problem, row, index)}" for row in rows],
            hoverinfo="text",
        )
    figure.update_layout(
        xaxis={"title": "Share of the votes, worst class on the left", "tickformat": ".0%", "range": (0, 1)},
        yaxis={**named_ticks([problem.labels[row] for row in rows], 24), "range": (len(rows) - 0.5, -0.5)},
        barmode="stack",
        bargap=0.25,
        uniformtext={"minsize": 12, "mode": "hide"},
    )
    return styled(figure, 75 + 38 * len(rows)).update_layout(margin={"r": 28})


def implied_weights_chart(criteria: tuple[str, ...], group: Floats, implied: ImpliedWeights) -> go.Figure:
    """A bar for the group's weight on each criterion, and a mark for each participant's."""
    order, people = np.argsort(-group, kind="stable"), len(implied.participants)
    figure = go.Figure(
        go.Bar(
            x=group[order],
            y=np.arange(len(order)),
            orientation="h",
            name="The group's model",
            marker={"color": translucent(MUTED, 0.3), "cornerradius": 3},
            hovertemplate="%{x:.0%}",
        )
    )
    # Each person keeps to a line of their own within the bar, so that equal weights do not hide each other.
    offsets = np.linspace(-0.22, 0.22, people) if people > 1 else [0] * people
    for place, (name, weights) in enumerate(zip(implied.participants, implied.weights, strict=True)):
        figure.add_scatter(
            x=weights[order],
            y=np.arange(len(order)) + offsets[place],
            mode="markers",
            name=wrap(name, 22, 1),
            marker={"color": SERIES[place % len(SERIES)], "symbol": _SYMBOLS[place % len(_SYMBOLS)], "size": 12},
            cliponaxis=False,
            showlegend=people <= _MOST_NAMED,
            hovertemplate="%{x:.0%}",
        )
    largest = max(float(group.max()), float(implied.weights.max(initial=0)))
    figure.update_layout(
        xaxis={"title": "Share of the total value", **share_axis(1.08 * largest)},
        yaxis={**named_ticks([criteria[index] for index in order], 24), "range": (len(order) - 0.5, -0.5)},
        bargap=0.25,
    )
    legend_height = 22 * (min(people, _MOST_NAMED) // 3 + 1)
    return styled(figure, 75 + legend_height + (48 if len(order) <= 8 else 36) * len(order), legend=True)


def _voters(problem: Problem, row: int, class_index: int) -> str:
    names = [each.participant for each in problem.ballots if each.weight and each.credibilities[row, class_index]]
    return wrap(", ".join(names), 50, 4)
