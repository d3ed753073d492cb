"""In a later round: how its batch differs from the examples, and the earlier rounds with their downloads."""

import streamlit as st

from mcda_core.insight import decision_sentences
from mcda_core.insight.batches import round_sentences
from mcda_core.project import Project
from mcda_core.ui import frame
from mcda_core.ui.memo import memo
from mcda_core.ui.results import downloads
from mcda_core.ui.text import plain, strong


def show(project: Project) -> None:
    if not project.rounds:
        return
    with st.container(key="rounds", horizontal=True, vertical_alignment="center", wrap=False):
        said = memo("round-sentences", (project.problem, project.rounds), lambda: round_sentences(project))
        st.info(plain(" ".join(said)), icon=":material/event_repeat:")
        frame.menu("Earlier rounds", lambda: _earlier(project), key="earlier-rounds", icon=":material/history:")


def _earlier(project: Project) -> None:
    for place, earlier in reversed(list(enumerate(project.rounds))):
        if (whole := earlier.project.decisions) is None:
            continue
        decisions = whole.of_this_round
        with st.container(width=560):
            st.markdown(f"{strong(earlier.name)} · {plain(decision_sentences.outcome(decisions))}")
            for use in decisions.limits:
                st.caption(plain(use.summary(decisions.problem)))
            with st.container(horizontal=True, vertical_alignment="center"):
                downloads.show(earlier.project, decisions.results, of=f"-round-{place}")
            st.caption(f"Fingerprint **{decisions.fingerprint}**. {plain(decision_sentences.csv_columns(decisions))}")
