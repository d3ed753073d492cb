"""Assigning, spreading or clearing all the ticked rows at once."""

import numpy as np
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import spread
from mcda_core.problem.worksheet import usual_assignments
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import counted
from mcda_core.ui import notices, state
from mcda_core.ui.examples.draft import Draft, commit, current_draft

_SPREADS = (5, 10, 15, 20, 25, 30, 40)


def show(problem: Problem, draft: Draft, shown: Integers) -> None:
    # A tick on a row that the filter hides must not change that row unseen.
    rows = shown[np.isin(shown, list(draft.ticked))]
    if not len(rows):
        hint = "Ticked rows can be assigned, spread or cleared at once."
        st.button("Tick all", type="tertiary", help=hint, on_click=draft.ticked.update, args=(shown.tolist(),))
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", width="content"):
        st.markdown(f"**{counted(len(rows), 'row')} ticked**", width="content")
        choices = list(usual_assignments(problem.classes))
        st.selectbox("Assignment", choices, key="cut-class", label_visibility="collapsed", width=180)
        st.button("Assign", on_click=_assign, args=(rows,))
        st.selectbox(
            "Share to spread",
            _SPREADS,
            index=_SPREADS.index(20),
            format_func="{}%".format,
            key="cut-spread",
            label_visibility="collapsed",
            width=90,
        )
        st.button("Spread", help="Moves this share to the neighbouring classes", on_click=_spread, args=(rows,))
        st.button("Clear them", type="tertiary", help="Takes their assignments away", on_click=_clear, args=(rows,))
        st.button("Untick", type="tertiary", on_click=draft.ticked.clear)


@notices.callback
def _assign(rows: Integers) -> None:
    chosen = usual_assignments(state.current().problem.classes)[st.session_state["cut-class"]]
    _finish(rows, chosen.credibilities, f"Assign {counted(len(rows), 'row')}", chosen.open_end)


@notices.callback
def _spread(rows: Integers) -> None:
    problem, share = state.current().problem, st.session_state["cut-spread"]
    n_ranges = int(problem.is_range[rows].sum())
    rows = rows[(problem.is_example & ~problem.is_range)[rows]]
    if not len(rows) and n_ranges:
        raise InputError("An open range has no percentages to spread. Assign a class to the ticked rows first.")
    if not len(rows):
        raise InputError("None of the ticked rows has an assignment to spread. Assign them first.")
    if n_ranges:
        notices.toast(f"{counted(n_ranges, 'open range was', 'open ranges were')} left alone.")
    _finish(rows, spread(problem.credibilities[rows], share / 100), f"Spread {share}% in {counted(len(rows), 'row')}")


@notices.callback
def _clear(rows: Integers) -> None:
    _finish(rows, np.zeros(len(state.current().problem.classes)), f"Clear {counted(len(rows), 'row')}")


def _finish(rows: Integers, credibilities: np.ndarray, label: str, open_end: int = 0) -> None:
    draft = current_draft()
    commit(draft.sheet.assign(state.current().problem, rows, credibilities, open_end), label)
    draft.ticked.clear()
