"""The warnings about a model, each with a button that makes its cure and learns again."""

import streamlit as st

from mcda_core.insight.cautions import Caution, Cure, find_cautions
from mcda_core.project import Project
from mcda_core.ui import learning, notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.scorecard import editing
from mcda_core.ui.text import plain
from mcda_core.workspace.cures import cured

_SHOWN_AT_ONCE = 2


def show(project: Project, on_model_page: bool = False) -> None:
    # The container is always there, so that a warning never moves the widgets below it and resets them.
    with st.container(key="cautions", gap="xsmall"):
        if project.results is None or project.is_outdated:
            return
        fit, problem = project.results.fit, project.problem
        found = list(enumerate(memo("cautions", (fit, problem), lambda: find_cautions(fit, problem))))
        for place, caution in found[:_SHOWN_AT_ONCE]:
            _line(place, caution, on_model_page)
        if rest := found[_SHOWN_AT_ONCE:]:
            with st.expander(f"{len(rest)} more to check"):
                for place, caution in rest:
                    _line(place, caution, on_model_page)


def _line(place: int, caution: Caution, on_model_page: bool) -> None:
    with st.container(key=f"caution-{place}", horizontal=True, vertical_alignment="center", wrap=False):
        st.warning(plain(caution.text), icon=":material/warning:")
        if caution.cure:
            st.button(plain(caution.cure.label), key=f"cure-{place}", on_click=_cure, args=(caution.cure,))
        elif caution.topic == "cut-offs" and not on_model_page:
            editing.editor_button("Set the cut-offs")


@notices.callback
def _cure(cure: Cure) -> None:
    state.change_problem(cured(state.current(), cure), cure.label)
    learning.follow_change()
