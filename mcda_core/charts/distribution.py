"""How many alternatives each class holds."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from mcda_core.charts.layout import escape, named_ticks, styled
from mcda_core.charts.palette import class_colours
from mcda_core.support.arrays import Floats


def distribution_chart(classes: Sequence[str], amounts: Floats, what: str) -> go.Figure:
    """A bar for each class, the best on top. `what` names the things counted."""
    figure = go.Figure(
        go.Bar(
            x=amounts,
            y=np.arange(len(classes)),
            orientation="h",
            marker={"color": class_colours(len(classes)), "cornerradius": 3},
            texttemplate="%{x:,.1~f}",
            textposition="outside",
            cliponaxis=False,
            hovertext=[escape(name) for name in classes],
            hovertemplate="%{hovertext}: %{x:,.1~f}<extra></extra>",
        )
    )
    figure.update_layout(
        xaxis={"title": what, "range": (0, 1.25 * max(float(amounts.max()), 1)), "nticks": 4, "tickangle": 0},
        yaxis={**named_ticks(classes, 18), "range": (-0.5, len(classes) - 0.5)},
        bargap=0.3,
    )
    return styled(figure, 70 + 36 * len(classes))
