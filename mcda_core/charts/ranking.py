"""The methods of a comparison, from the most accurate down."""

import numpy as np
import plotly.graph_objects as go

from mcda_core.baselines.comparison import Comparison, Entry
from mcda_core.baselines.methods import OwnScorecard, RivalMethod, Variant, Yardstick
from mcda_core.baselines.verdict import standing
from mcda_core.charts.layout import escape, styled
from mcda_core.charts.palette import ACCENT, MUTED, SERIES, translucent

_ROW_PIXELS = 23
_NEAR = 0.15


def ranking_chart(comparison: Comparison, in_use: Variant | None = None) -> go.Figure:
    """A large dot for each method's accuracy, and a small one for each fold. Needs at least one entry."""
    entries = comparison.entries
    figure = go.Figure()
    groups = (
        ("Credisort", Variant, ACCENT, "circle"),
        ("Your scorecard", OwnScorecard, SERIES[1], "star"),
        ("Rival method", RivalMethod, SERIES[3], "diamond"),
        ("No curves", Yardstick, SERIES[2], "square"),
    )
    for title, family, colour, symbol in groups:
        rows = [row for row, entry in enumerate(entries) if isinstance(entry.method, family)]
        if not rows:
            continue
        for row in rows:
            figure.add_trace(_folds(entries[row], row, colour))
        figure.add_scatter(
            x=[entries[row].quality.accuracy for row in rows],
            y=rows,
            name=title,
            mode="markers",
            marker={"color": colour, "size": 12, "symbol": symbol},
            cliponaxis=False,
            hovertext=[_hover(entries[row]) for row in rows],
            hoverinfo="text",
        )
    guess, ends = entries[0].quality.baseline_accuracy, (len(entries) - 0.5, -0.5)
    shown = np.concatenate([entry.fold_accuracies for entry in entries])
    # Far below every method, this line would only squeeze them together.
    if guess > shown.min() - _NEAR:
        shown = np.append(shown, guess)
        line = {"color": MUTED, "dash": "dot", "width": 1.5}
        figure.add_scatter(x=[guess] * 2, y=ends, name="Guessing", mode="lines", line=line, hoverinfo="skip")
    # Plotly draws the second axis only if a trace uses it.
    figure.add_scatter(x=[None], y=[None], yaxis="y2", showlegend=False)

    names = [
        f"<b>{escape(entry.method.name)} (in use)</b>" if entry.method == in_use else escape(entry.method.name)
        for entry in entries
    ]
    scores = [f"<b>{entry.quality.accuracy:.0%}</b>  {standing(comparison, entry).lower()}" for entry in entries]
    rows_axis = {"tickmode": "array", "tickvals": list(range(len(entries))), "range": ends, "showgrid": False}
    figure.update_layout(
        xaxis={
            "title": "Unseen examples in the right class (better →)",
            "tickformat": ".0%",
            "range": (max(shown.min() - 0.02, 0), min(shown.max() + 0.02, 1)),
            "showgrid": True,
            "nticks": 6,
            "tickangle": 0,
        },
        yaxis={**rows_axis, "ticktext": names},
        yaxis2={**rows_axis, "ticktext": scores, "overlaying": "y", "side": "right"},
    )
    styled(figure, 95 + _ROW_PIXELS * len(entries), legend=True)
    legend = {"yref": "container", "y": 1, "yanchor": "top", "itemclick": False, "itemdoubleclick": False}
    return figure.update_layout(legend=legend, margin={"t": 32})


def _folds(entry: Entry, row: int, colour: str) -> go.Scatter:
    return go.Scatter(
        x=sorted(entry.fold_accuracies),
        y=[row] * len(entry.fold_accuracies),
        mode="lines+markers",
        line={"color": translucent(colour, 0.35), "width": 2},
        marker={"color": translucent(colour, 0.6), "size": 5},
        hovertemplate="One round: %{x:.1%}<extra></extra>",
        showlegend=False,
    )


def _hover(entry: Entry) -> str:
    low, high = entry.quality.accuracy_range
    return f"{escape(entry.method.name)}: {entry.quality.accuracy:.1%}, likely {low:.0%} to {high:.0%}"
