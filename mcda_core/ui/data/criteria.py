"""The criteria: which end of each is best, and their names, units and levels."""

from dataclasses import replace

import numpy as np
import streamlit as st

from mcda_core.problem import Criterion, Problem
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import counted
from mcda_core.ui import notices, state
from mcda_core.ui.data import changes, second_thoughts
from mcda_core.ui.rank import rank_list
from mcda_core.ui.text import plain, strong
from mcda_core.workspace import edits

_DIRECTIONS = {"max": "More is better", "min": "Less is better"}
_CONTROL_WIDTH = 250
_ORDERING = "_levels-being-ordered"


def show(problem: Problem) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.subheader("Which end is best?", anchor=False)
        if any(criterion.suggested for criterion in problem.criteria):
            st.button("Confirm all", icon=":material/done_all:", on_click=_confirm)
        with st.popover("Add", icon=":material/add:", type="tertiary", key=changes.key("add-criterion")):
            _new_form()
    second_thoughts.offer(problem)
    with st.container(key="data-criteria-list", gap=None):
        for index, criterion in enumerate(problem.criteria):
            _row(index, criterion, problem.scores[:, index])


def _row(index: int, criterion: Criterion, scores: Floats) -> None:
    ordering = bool(criterion.levels) and st.session_state.get(_ORDERING) == criterion.name
    with st.container(key=f"criterion-{index}", horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.markdown(strong(criterion.name) + " :orange-badge[suggested]" * criterion.suggested)
            st.caption(_range(criterion, scores))
        if criterion.levels:
            st.button(
                "Done" if ordering else "Order the levels",
                key=f"order-levels-{index}",
                icon=":material/check:" if ordering else ":material/swap_vert:",
                width=_CONTROL_WIDTH,
                on_click=st.session_state.update,
                args=({_ORDERING: None if ordering else criterion.name},),
            )
        else:
            key = changes.key(f"direction-{index}")
            st.segmented_control(
                f"Best end of {plain(criterion.name)}",
                list(_DIRECTIONS),
                default=criterion.direction,
                format_func=_DIRECTIONS.__getitem__,
                required=True,
                key=key,
                on_change=_set_direction,
                args=(index, key),
                label_visibility="collapsed",
                width=_CONTROL_WIDTH,
            )
        editor = st.popover("Edit", type="tertiary", key=changes.key(f"edit-{index}"), on_change="rerun")
        if editor.open:
            with editor:
                _edit_form(index, criterion)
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
        return f"Worst to best: {', '.join(map(plain, criterion.levels))}{gaps}"
    if not len(known):
        return "No scores yet: type them under **Table**."
    worst, best = (known.min(), known.max())[:: 1 if criterion.direction == "max" else -1]
    return f"Worst {plain(criterion.show(worst))}, best {plain(criterion.show(best))}{gaps}"


def _edit_form(index: int, criterion: Criterion) -> None:
    name, extra = changes.key(f"name-{index}"), changes.key(f"extra-{index}")
    with st.form(f"edit-criterion-{index}", border=False, width=320):
        st.text_input("Name", criterion.name, key=name)
        st.text_input(
            "One more level" if criterion.levels else "Unit", "" if criterion.levels else criterion.unit, key=extra
        )
        with st.container(horizontal=True):
            st.form_submit_button("Save", type="primary", on_click=_save, args=(index, name, extra))
            st.form_submit_button("Remove criterion", icon=":material/delete:", on_click=_remove, args=(index,))


def _new_form() -> None:
    name, levels = changes.key("new-criterion"), changes.key("new-levels")
    with st.form("add-criterion", border=False, width=320):
        st.text_input("Name of the new criterion", key=name)
        st.text_area("If its scores are words: one on each line, **the best on top**", key=levels)
        st.form_submit_button("Add criterion", type="primary", on_click=_add, args=(name, levels))


@notices.callback
def _confirm() -> None:
    changes.commit(edits.confirmed(state.current().problem), "Confirm the directions")


@notices.callback
def _set_direction(index: int, key: str) -> None:
    problem = edits.with_criterion(state.current().problem, index, direction=st.session_state[key], suggested=False)
    changes.commit(problem, "Change a direction")


def _order_levels(index: int, levels: list[str]) -> None:
    changes.commit(edits.with_levels(state.current().problem, index, levels), "Order the levels")


@notices.callback
def _save(index: int, name_key: str, extra_key: str) -> None:
    project, name, extra = state.current(), st.session_state[name_key].strip(), st.session_state[extra_key].strip()
    old = project.problem.criteria[index]
    problem = edits.with_criterion(project.problem, index, name=name, unit=old.unit if old.levels else extra)
    if old.levels and extra:
        problem = edits.with_levels(problem, index, [*old.levels, extra])
        notices.toast(f'"{extra}" is now the best level. Drag it to its place.')
    settings = replace(project.settings, statements=edits.renamed_in(project.settings.statements, old.name, name))
    changes.commit(problem, "Edit a criterion", replace(project, settings=settings))


@notices.callback
def _remove(index: int) -> None:
    changes.commit(edits.without_criterion(state.current().problem, index), "Remove a criterion")


@notices.callback
def _add(name_key: str, levels_key: str) -> None:
    best_first = [line.strip() for line in st.session_state[levels_key].splitlines() if line.strip()]
    criterion = Criterion(st.session_state[name_key].strip(), levels=tuple(best_first[::-1]))
    changes.commit(edits.with_new_criterion(state.current().problem, criterion), "Add a criterion")
