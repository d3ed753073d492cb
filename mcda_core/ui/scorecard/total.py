"""The offer to start from a column that the table's owner has computed from the others."""

import streamlit as st

from mcda_core.insight.owners_total import OwnersTotal, find_total
from mcda_core.problem import Problem
from mcda_core.ui import notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.scorecard import editing
from mcda_core.ui.text import plain

_DECLINED = "_total-declined"


def offer(problem: Problem) -> None:
    # The container is always there, so that the offer never moves the widgets below it and resets them.
    with st.container(key="owners-total", horizontal=True, vertical_alignment="center", wrap=False):
        if st.session_state.get(_DECLINED) == state.project_id():
            return
        if total := memo("owners-total", problem, lambda: find_total(problem)):
            st.info(plain(" ".join(total.sentences)), icon=":material/functions:")
            label = "Use its weights and cut-offs" if total.cut_offs else "Use its weights"
            st.button(label, on_click=_adopt, args=(total,))
            declined = {_DECLINED: state.project_id()}
            st.button("No, thanks", type="tertiary", on_click=st.session_state.update, args=(declined,))


@notices.callback
def _adopt(total: OwnersTotal) -> None:
    editing.change(total.adopted(state.current().problem), f"Use the weights of {total.column}")
    notices.toast(f"The weights of {total.column} are now your scorecard. They are on the Model page.")
