"""The columns that are no criteria: what each holds, and the way to make it one."""

import numpy as np
import streamlit as st

from mcda_core.problem import Problem, TableColumn
from mcda_core.support.phrases import counted
from mcda_core.ui import notices, state
from mcda_core.ui.text import listed, plain, strong
from mcda_core.workspace.roles import can_be_a_criterion, with_criterion_from


def show(problem: Problem) -> None:
    if not problem.others:
        return
    columns = st.expander(f"Other columns ({len(problem.others)})", key="data-other-columns", on_change="rerun")
    if not columns.open:
        return
    with columns:
        st.caption("The model does not learn from these. Rules and limits can use them, and every download has them.")
        for index, column in enumerate(problem.others):
            with st.container(horizontal=True, vertical_alignment="center"):
                with st.container(gap=None):
                    st.markdown(strong(column.name))
                    st.caption(_contents(column))
                if can_be_a_criterion(column):
                    st.button("Use as a criterion", key=f"use-column-{index}", on_click=_use, args=(column.name,))


def _contents(column: TableColumn) -> str:
    if column.holds in ("numbers", "dates"):
        parts = [str(column.holds).capitalize()]
        if not column.gaps.all():
            low, high = (plain(column.show_number(float(end(column.numbers)))) for end in (np.nanmin, np.nanmax))
            parts[0] += f" from {low} to {high}"
        if unread := [column.texts[row] for row in np.flatnonzero(column.gaps & column.is_filled)]:
            parts.append(f":orange[could not be read: {listed(unread)}]")
    else:
        parts = [f"Levels: {listed(column.labels, 6)}" if column.holds == "levels" else "Text"]
    if gaps := int((~column.is_filled).sum()):
        parts.append(counted(gaps, "gap"))
    return " · ".join(parts)


@notices.callback
def _use(name: str) -> None:
    state.change_problem(with_criterion_from(state.current().problem, name), "Use a column as a criterion")
