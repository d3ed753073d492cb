"""The fingerprint of what is decided, and whether a signed page still agrees with it."""

import streamlit as st

from mcda_core.decision import Decisions
from mcda_core.decision.fingerprint import parts_that_differ
from mcda_core.project import Project
from mcda_core.support.phrases import listed
from mcda_core.ui import frame
from mcda_core.ui.text import strong

_MEANING = (
    "The report and the workbook carry it too. It changes whenever the table, the model, the rules or the decisions do."
)


def show(project: Project, decisions: Decisions) -> None:
    fingerprint = decisions.fingerprint
    frame.menu(
        f"Fingerprint {fingerprint}", lambda: _check(project, fingerprint), "fingerprint", ":material/fingerprint:"
    )


def _check(project: Project, fingerprint: str) -> None:
    with st.container(width=400):
        st.caption(_MEANING)
        typed = st.text_input("To check a signed page, type its fingerprint", key="signed-fingerprint").strip()
        if not typed:
            return
        if not (parts := parts_that_differ(fingerprint, typed)):
            st.success("This project still gives what was signed.", icon=":material/verified:")
        elif name := _round_with(project, typed):
            st.success(f"The earlier round {strong(name)} gives what was signed.", icon=":material/verified:")
        else:
            same = "" if "decisions" in parts else " Every alternative still has the class that was signed."
            changed = listed(f"the {part}" for part in parts)
            st.warning(f"This project differs from that page in {changed}.{same}", icon=":material/warning:")


def _round_with(project: Project, typed: str) -> str | None:
    for earlier in project.rounds:
        decisions = earlier.project.decisions
        if decisions and not parts_that_differ(decisions.fingerprint, typed):
            return earlier.name
    return None
