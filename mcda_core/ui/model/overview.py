"""The weights, and the classes on the value scale."""

import streamlit as st

from mcda_core.charts.bands import bands_chart
from mcda_core.charts.weights import weights_chart
from mcda_core.fit import Fit
from mcda_core.support.arrays import Floats
from mcda_core.ui import frame
from mcda_core.ui.legend import class_legend
from mcda_core.ui.memo import memo


def show(fit: Fit) -> None:
    problem, model = fit.problem, fit.model
    grid = st.grid(2, min_column_width=440, border=True)
    with grid.cell(), st.container(gap=None):
        st.markdown("**How much each criterion counts**")
        st.caption("The value gained by going from the examples' worst score on it to their best.")
        weights = memo("weights", fit, lambda: weights_chart(problem.criterion_names, {"Weight": model.weights}))
        frame.chart(weights, "weights")
    with grid.cell(), st.container(gap=None):
        st.markdown("**Where each class begins**")
        value_scale(fit, memo("example-values", fit, lambda: model.value(problem.examples.raw_scores)), "bands")


def value_scale(fit: Fit, values: Floats, key: str) -> None:
    """The class bands, with the rows at these values under them."""
    classes, model = fit.problem.classes, fit.model
    class_legend(classes, remarks=[beginning(band) for band in model.bands])
    frame.chart(memo(key, (fit, values.tobytes()), lambda: bands_chart(classes, model, values, legend=False)), key)


def beginning(band: Floats) -> str:
    return f"from {band[0]:.2f}" if band[1] > band[0] else "never"
