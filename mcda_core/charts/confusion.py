"""The classes that were given, against those that a model assigned."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, named_ticks, styled
from mcda_core.charts.palette import ACCENT, MUTED, translucent
from mcda_core.support.arrays import Floats


def confusion_chart(classes: Sequence[str], confusion: Floats) -> go.Figure:
    """`confusion` is given class by assigned class. A cell's shade is its share of the row."""
    count = len(classes)
    shares = confusion / np.maximum(confusion.sum(axis=1, keepdims=True), np.finfo(float).tiny)
    amounts = [[f"{amount:,.1f}".removesuffix(".0") for amount in row] for row in confusion]
    hover = [
        [
            f"Given {escape(given)}, assigned {escape(assigned)}: {amounts[row][column]} ({shares[row, column]:.0%})"
            for column, assigned in enumerate(classes)
        ]
        for row, given in enumerate(classes)
    ]
    figure = go.Figure(
        go.Heatmap(
            z=shares,
            zmin=0,
            zmax=1,
            colorscale=[
                (0, translucent(MUTED, 0.08)),
                (0.001, translucent(ACCENT, 0.1)),
                (1, translucent(ACCENT, 0.7)),
            ],
            showscale=False,
            xgap=3,
            ygap=3,
            hovertext=hover,
            hoverinfo="text",
        )
    )
    # As a trace of its own, the text takes the page's colour; a heat map would choose one for an opaque cell.
    rows, columns = np.nonzero(confusion)
    texts = [amounts[row][column] for row, column in zip(rows, columns, strict=True)]
    figure.add_scatter(x=columns, y=rows, text=texts, mode="text", hoverinfo="skip")
    across = named_ticks(classes, 14, 2 if count <= 5 else 1)
    if count > 5 and max(map(len, classes)) > 3:
        # Left to itself, Plotly leans names to the right, and hides those that then pass the edge.
        across["tickangle"] = -45
    figure.update_layout(
        xaxis={**across, "title": "The model's class (better →)", "range": (-0.5, count - 0.5)},
        yaxis={**named_ticks(classes, 18), "title": "Class given (better →)", "range": (-0.5, count - 0.5)},
    )
    return styled(figure, max(300, 130 + 36 * count))
