"""The criteria: which end of each is best, and their names, units and levels."""

import numpy as np
import streamlit as st

from mcda_core.problem import Criterion, Problem
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import counted
from mcda_core.ui import notices, state, tables
from mcda_core.ui.data import criterion_editor, groups, other_columns, second_thoughts
from mcda_core.ui.rank import rank_list
from mcda_core.ui.statements import curves
from mcda_core.ui.text import plain, strong
from mcda_core.workspace import edits

_DIRECTIONS = {"max": "More is better", "min": "Less is better"}
_CONTROL_WIDTH = 250
_ORDERING = "_levels-being-ordered"


def show(problem: Problem) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Which scores are best?", anchor=False)
        if any(criterion.suggested for criterion in problem.criteria):
            st.button("Confirm all", icon=":material/done_all:", on_click=_confirm)
        with st.popover("Add", icon=":material/add:", type="tertiary", key=state.fresh_key("add-criterion")):
            _new_form()
        groups.offer(problem)
    second_thoughts.offer(problem)
    with st.container(key="data-criteria-list", gap=None):
        for group, members in tables.sections(problem).items():
            if problem.groups:
                groups.heading(problem, group, members)
            for index in members:
                _row(problem, index, problem.criteria[index])
    other_columns.show(problem)


def _row(problem: Problem, index: int, criterion: Criterion) -> None:
    ordering = bool(criterion.levels) and st.session_state.get(_ORDERING) == criterion.name
    with st.container(key=f"criterion-{index}", horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(strong(criterion.name) + (" :orange-badge[suggested]" if criterion.suggested else ""))
            stated = (plain(curves.briefly(each)) for each in curves.statements_on(state.current(), criterion.name))
            st.caption(" · ".join([_range(criterion, problem.scores[:, index]), *stated]))
        if criterion.levels:
            st.button(
                "Done" if ordering else "Order the levels" if criterion.kind.sign else "Put them in order",
                key=f"order-levels-{index}",
                icon=":material/check:" if ordering else ":material/swap_vert:",
                width=_CONTROL_WIDTH,
                on_click=st.session_state.update,
                args=({_ORDERING: None if ordering else criterion.name},),
            )
        else:
            key = state.fresh_key(f"direction-{index}")
            st.segmented_control(
                f"Best end of {plain(criterion.name)}",
                list(_DIRECTIONS),
                default=criterion.direction if criterion.kind.sign else None,
                format_func=_DIRECTIONS.__getitem__,
                required=bool(criterion.kind.sign),
                key=key,
                on_change=_set_direction,
                args=(index, key),
                label_visibility="collapsed",
                width=_CONTROL_WIDTH,
            )
        editor = st.popover("Edit", type="tertiary", key=state.fresh_key(f"edit-{index}"), on_change="rerun")
        if editor.open:
            with editor:
                criterion_editor.show(problem, index)
    if ordering:
        with st.container(width=420):
            rank_list(
                criterion.levels[::-1],
                key=f"levels-{index}",
                on_change=lambda order: _order_levels(index, order[::-1]),
                first="Best: drag a level up or down",
                last="Worst",
                label=f"Levels of {criterion.name}, best first",
            )


def _range(criterion: Criterion, scores: Floats) -> str:
    known = scores[~np.isnan(scores)]
    gaps = f" · {counted(len(scores) - len(known), 'gap')}" if len(known) < len(scores) else ""
    if criterion.levels:
        opening = "Worst to best" if criterion.kind.sign else plain(criterion.scale_words.capitalize())
        return f"{opening}: {', '.join(map(plain, criterion.levels))}{gaps}"
    if not len(known):
        return "No scores yet: type them under **Table**."
    low, high = known.min(), known.max()
    if not criterion.kind.sign:
        reach = plain(f"{criterion.show(low)} to {criterion.show(high)}")
        return f"{strong(criterion.scale_words.capitalize())} · scores from {reach}{gaps}"
    worst, best = (low, high) if criterion.kind.sign > 0 else (high, low)
    return f"Worst {plain(criterion.show(worst))}, best {plain(criterion.show(best))}{gaps}"


def _new_form() -> None:
    name, levels = state.fresh_key("new-criterion"), state.fresh_key("new-levels")
    with st.form("add-criterion", border=False, width=320):
        st.text_input("Name of the new criterion", key=name)
        st.text_area("If its scores are words: one on each line, **the best on top**", key=levels)
        st.form_submit_button("Add criterion", type="primary", on_click=_add, args=(name, levels))


@notices.callback
def _confirm() -> None:
    state.change_problem(edits.confirmed(state.current().problem), "Confirm the directions")


@notices.callback
def _set_direction(index: int, key: str) -> None:
    problem = edits.with_stated_direction(state.current().problem, index, st.session_state[key])
    state.change_problem(problem, "Change a direction")


def _order_levels(index: int, levels: list[str]) -> None:
    state.change_problem(edits.with_level_order(state.current().problem, index, levels), "Order the levels")


@notices.callback
def _add(text_key: str, levels_key: str) -> None:
    best_first = [line.strip() for line in st.session_state[levels_key].splitlines() if line.strip()]
    criterion = Criterion(st.session_state[text_key].strip(), levels=tuple(best_first[::-1]))
    state.change_problem(edits.with_new_criterion(state.current().problem, criterion), "Add a criterion")
