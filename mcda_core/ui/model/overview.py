"""The weights, and the classes on the value scale."""

import streamlit as st

from mcda_core.charts.bands import bands_chart
from mcda_core.charts.weights import weights_chart
from mcda_core.fit import Fit
from mcda_core.ui import frame
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain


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
        st.caption(_beginnings(fit))
        bands = memo("bands", fit, lambda: bands_chart(problem.classes, model, model.value(problem.examples.scores)))
        frame.chart(bands, "bands")


def _beginnings(fit: Fit) -> str:
    bands = zip(fit.problem.classes, fit.model.bands, strict=True)
    return " · ".join(f"{plain(name)} {f'from {low:.2f}' if high > low else 'never'}" for name, (low, high) in bands)
