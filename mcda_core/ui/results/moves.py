"""Who moved between classes from one period to the next."""

import streamlit as st

from mcda_core.decision import Decisions
from mcda_core.files.panel_tables import moves_table
from mcda_core.ui import summaries
from mcda_core.ui.memo import memo

_MOST_MOVES = 5000


def show(decisions: Decisions) -> None:
    table = memo("moves", decisions, lambda: moves_table(decisions, _MOST_MOVES))
    if not table.rows:
        st.info("Every alternative has the same class in all its periods.", icon=":material/horizontal_rule:")
        return
    summaries.table(table, decisions.problem.classes, most_rows=11)
    st.caption("The moves into each alternative's latest period come first. The workbook lists them all.")
