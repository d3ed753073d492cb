"""The weights, and the classes on the value scale."""

from functools import partial

import streamlit as st

from mcda_core.charts.bands import bands_chart
from mcda_core.charts.weights import weights_chart
from mcda_core.fit import Fit
from mcda_core.insight.scorecard_sentences import has_stated_weights
from mcda_core.insight.sentences import weight_meaning
from mcda_core.insight.value_scale import ValueScale
from mcda_core.project import Project
from mcda_core.support.arrays import Floats
from mcda_core.ui import frame, notices
from mcda_core.ui.legend import class_legend
from mcda_core.ui.memo import memo
from mcda_core.ui.model import shapes
from mcda_core.ui.scorecard import editing, editor, evidence


def show(project: Project, fit: Fit) -> None:
    has_weights = project.problem.stated_weights is not None
    if has_weights and not len(project.problem.examples):
        editor.show(project)
        if fit.problem.stated_weights is not None and not has_stated_weights(fit):
            _moved_weights(fit, fit.problem.stated_weights)
        return
    if has_weights or project.settings.keep_weights:
        _scorecard(project)
    if fit.problem.stated_weights is not None and fit.has_examples:
        if fit.is_scorecard and project.results:
            evidence.contradicted(project.results)
        with notices.caught():
            evidence.said_and_suggested(fit)
    _model(fit)
    if not has_weights:
        editing.begin_button(quiet=True)


def show_before_learning(project: Project) -> None:
    if project.problem.stated_weights is None and not project.settings.keep_weights:
        shapes.gallery()
        editing.begin_button(quiet=True)
    elif len(project.problem.examples):
        _scorecard(project)
    else:
        editor.show(project)


def _scorecard(project: Project) -> None:
    evidence.keep_toggle(project)
    # The weights can leave with their criteria, and the toggle must then still be there to be turned off.
    if project.problem.stated_weights is None:
        return
    fold = st.expander("Edit your weights and cut-offs", icon=":material/edit:", key=editing.EDITOR, on_change="rerun")
    if fold.open:
        with fold:
            editor.show(project)


def _moved_weights(fit: Fit, stated: Floats) -> None:
    with st.container(border=True, gap=None):
        st.markdown("**The weights in force, beside those that you typed**")
        weights = {"With your statements": fit.model.weights, "As typed": stated}
        draw = partial(weights_chart, fit.problem.criterion_names, weights, fit.problem.groups)
        frame.chart(memo("moved-weights", fit, draw), "moved-weights")


def _model(fit: Fit) -> None:
    problem, model = fit.problem, fit.model
    grid = st.grid(2, min_column_width=440, border=True)
    with grid.cell(), st.container(gap=None):
        st.markdown("**How much each criterion counts**")
        st.caption(weight_meaning(fit))
        draw = partial(weights_chart, problem.criterion_names, {"Weight": model.weights}, problem.groups)
        frame.chart(memo("weights", fit, draw), "weights")
    with grid.cell(), st.container(gap=None):
        st.markdown("**Where each class begins**")
        value_scale(fit, memo("example-values", fit, lambda: model.value(problem.examples.raw_scores)), "bands")


def value_scale(fit: Fit, values: Floats, key: str) -> None:
    """The class bands, with the rows at these values under them."""
    classes, model, scale = fit.problem.classes, fit.model, ValueScale.of(fit)
    class_legend(classes, remarks=[beginning(band, scale) for band in model.bands])
    draw = partial(bands_chart, classes, model, values, legend=False, scale=scale)
    frame.chart(memo(key, (fit, values.tobytes()), draw), key)


def beginning(band: Floats, scale: ValueScale | None = None) -> str:
    return f"from {(scale or ValueScale()).show(band[0])}" if band[1] > band[0] else "never"
