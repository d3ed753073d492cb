"""What the last statement did, told at the place where it was made."""

import streamlit as st

from mcda_core.insight.statement_effect import how_they_stand, who_moved
from mcda_core.project import Project
from mcda_core.statements import Better
from mcda_core.support.phrases import quoted
from mcda_core.ui import learning, state
from mcda_core.ui.memo import memo
from mcda_core.ui.statements.changing import Change, last_change
from mcda_core.ui.text import plain


def show(place: str) -> None:
    # One container, whatever it holds, so that the widgets below it stay in their places.
    with st.container(key=f"statement-outcome-{place}"):
        if change := last_change(place):
            project = state.current()
            said = memo("statement-outcome", (project, learning.is_running()), lambda: _sentences(change, project))
            opening = f"**{'Added' if change.is_added else 'Removed'}:** {plain(change.statement)}."
            for old in change.replaced:
                opening += f" It takes the place of {plain(quoted(str(old)))}."
            st.info("  \n".join([opening, *map(plain, said)]))


def _sentences(change: Change, project: Project) -> list[str]:
    if learning.is_running():
        return ["The model is being learned again."]
    if not project.problem.can_have_a_model:
        return ["It will bind the model once there are examples or weights."] if change.is_added else []
    if project.decisions is None or project.is_outdated:
        return ["The model has not been learned again."]
    said = []
    if change.is_added and isinstance(change.statement, Better):
        said += how_they_stand(change.statement, project.decisions)
    if change.before.decisions is None:
        return [*said, "The model has been learned. There was none before to compare it with."]
    said += who_moved(change.before.decisions, project.decisions)
    if project.settings.keep_weights:
        said.append("The stated weights are kept.")
    if change.before.is_outdated:
        said.append("The model was out of date, so this includes your earlier changes.")
    return said
