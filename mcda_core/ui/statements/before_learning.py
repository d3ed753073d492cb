"""The list of statements while there is no model, and so no tab for it."""

import streamlit as st

from mcda_core.project import Project
from mcda_core.ui import notices
from mcda_core.ui.statements import changing


def offer(project: Project) -> None:
    has_tab = project.fit is not None and project.problem.can_have_a_model
    # A statement that is made here can lead to the first model, and its outcome must still be seen.
    if has_tab and not (st.session_state.get("early-statements") and changing.last_change(changing.LIST)):
        return
    fold = st.expander("Statements that the model must obey", key="early-statements", on_change="rerun", type="compact")
    if fold.open:
        # The workshop's views load much that the first page does not need.
        from mcda_core.ui.workshop import statements

        with fold, notices.caught():
            statements.show(project)
