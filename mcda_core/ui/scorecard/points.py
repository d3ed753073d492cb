"""The values in a table of results: in the user's own points too, where the model is a scorecard on one scale."""

from typing import Any

import numpy as np
import streamlit as st

from mcda_core.insight.value_scale import ValueScale
from mcda_core.results import Results
from mcda_core.support.arrays import Integers
from mcda_core.ui.scorecard.ruler import Ruler


def value_columns(results: Results, rows: Integers) -> tuple[dict[str, Any], dict[str, Any]]:
    """The cells of these rows, and their column settings."""
    number, values, scale = st.column_config.NumberColumn, results.values[rows], ValueScale.of(results.fit)
    cells = {"value": scale.shown_values(values)}
    settings = {"value": number("Value", format="%.3f", width=70, help="From 0 (worst) to 1 (best)")}
    if scale.points is None:
        return cells, settings
    points, most = scale.numbers(values), Ruler(*scale.points).digits
    digits = next((each for each in range(most) if np.allclose(points, points.round(each), rtol=0, atol=1e-9)), most)
    column = number("Points", format=f"%.{digits}f", width=70, help=f"Points are {scale.meaning}")
    return {"points": scale.for_showing(values, digits)} | cells, {"points": column} | settings
