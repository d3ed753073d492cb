"""The whole scorecard for editing: its weights beside its cut-offs."""

import streamlit as st

from mcda_core.baselines.methods import OwnScorecard
from mcda_core.engine.model import ValueModel
from mcda_core.project import Project
from mcda_core.ui import notices
from mcda_core.ui.memo import memo
from mcda_core.ui.scorecard import cut_offs, editing, weights
from mcda_core.ui.workshop import parts


def show(project: Project) -> None:
    problem = project.problem
    if problem.stated_weights is None:
        return
    parts.use_styles()
    editing.use_styles()
    with st.container(horizontal=True, gap="small"):
        with st.container(key="scorecard-weights", border=True, gap="xsmall"):
            weights.show(problem, problem.stated_weights)
            st.button("Remove the scorecard", type="tertiary", icon=":material/delete:", on_click=editing.remove)
        with st.container(key="scorecard-classes", border=True, gap="xsmall"), notices.caught():
            cut_offs.show(problem, memo("scorecard", project, lambda: _as_stated(project)))


def _as_stated(project: Project) -> ValueModel:
    """The scorecard itself, even where the examples have moved the project's model away from it."""
    if project.fit and project.fit.is_scorecard and not project.is_outdated:
        return project.fit.model
    return OwnScorecard().learn(project.problem.examples)
