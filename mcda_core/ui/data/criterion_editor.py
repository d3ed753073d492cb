"""One criterion's name, kind, unit, levels and gaps, in a form."""

import numpy as np
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Best, Criterion, Direction, Problem
from mcda_core.project import Project
from mcda_core.statements import Flat
from mcda_core.ui import learning, notices, state
from mcda_core.ui.data import gaps
from mcda_core.ui.statements import curves
from mcda_core.workspace import edits
from mcda_core.workspace.statement_troubles import with_one_more
from mcda_core.workspace.statements import without_statement

_KINDS = {
    "max": "More is better",
    "min": "Less is better",
    "peak": "Best in the middle",
    "category": "Categories, no order",
}
_KINDS_OF_LEVELS = {
    "max": "Levels from worst to best",
    "peak": "Levels, best in the middle",
    "category": _KINDS["category"],
}
_AS_THE_TABLE = "As for the whole table"


def _kind_name(criterion: Criterion) -> str:
    """Its key in `_KINDS`."""
    return "peak" if isinstance(criterion.direction, Best) else criterion.direction


def show(problem: Problem, index: int) -> None:
    criterion = problem.criteria[index]
    is_numeric = not criterion.levels or edits.as_numbers(criterion) is not None
    kinds = _KINDS if is_numeric else _KINDS_OF_LEVELS
    # Outside the form, so that the form asks only what fits the kind that is chosen.
    place = list(kinds).index(_kind_name(criterion))
    kind = st.selectbox("Kind", list(kinds), place, kinds.__getitem__, key=_key(index, "kind"), width=340)
    with st.form(f"edit-criterion-{index}", border=False, width=340):
        st.text_input("Name", criterion.name, key=_key(index, "name"))
        if not criterion.levels and kind == "peak":
            _ask_for_best(index, criterion.direction)
        elif not criterion.levels and kind != "category":
            _ask_for_flat(index, criterion, "above" if kind == "max" else "below")
        for place, level in reversed(list(enumerate(criterion.levels))):
            first = place == len(criterion.levels) - 1
            st.text_input("Levels", level, key=_key(index, place), label_visibility="visible" if first else "collapsed")
        st.text_input(
            *(("One more level", "") if criterion.levels else ("Unit", criterion.unit)), key=_key(index, "extra")
        )
        if criterion.missing or np.isnan(problem.scores[:, index]).any():
            policies = {"": _AS_THE_TABLE} | {name: title for name, title in gaps.TITLES.items() if name != "skip"}
            place = list(policies).index(criterion.missing or "")
            st.selectbox("Gaps", list(policies), place, policies.__getitem__, key=_key(index, "gaps"))
        with st.container(horizontal=True):
            st.form_submit_button("Save", type="primary", on_click=_save, args=(index,))
            st.form_submit_button("Remove criterion", icon=":material/delete:", on_click=_remove, args=(index,))


def _key(index: int, part: str | int) -> str:
    return state.fresh_key(f"criterion-{index}-{part}")


def _ask_for_best(index: int, best: Direction) -> None:
    low, high = (best.low, best.high) if isinstance(best, Best) else (None, None)
    with st.container(horizontal=True, wrap=False):
        _optional_number("Best score", low, _key(index, "low"), "Not stated")
        _optional_number("End of the best range", None if high == low else high, _key(index, "high"), "Optional")
    st.caption(
        "Scores on either side of the best are worse. If a whole range is best, such as 18 to 22, type both its ends. "
        "Leave both boxes empty to let the examples show where the best is."
    )


def _ask_for_flat(index: int, criterion: Criterion, side: str) -> None:
    flat = _flat_on(state.current(), criterion.name)
    _optional_number(f"No gain {side}", float(flat.score) if flat else None, _key(index, "flat"), "Every step counts")


def _optional_number(label: str, value: float | None, key: str, placeholder: str = "") -> None:
    # A box that was given its value as an argument cannot be emptied.
    st.session_state.setdefault(key, value)
    st.number_input(label, value=None, format="%g", placeholder=placeholder, key=key)


def _flat_on(project: Project, name: str) -> Flat | None:
    stated = curves.statements_on(project, name)
    return next((each for each in stated if isinstance(each, Flat) and each.side == "better"), None)


def _with_flat(project: Project, index: int, score: float | None) -> Project:
    criterion = project.problem.criteria[index]
    old = _flat_on(project, criterion.name)
    if score == (old.score if old else None):
        return project
    project = without_statement(project, old) if old else project
    if score is None:
        return project
    curves.check_on_the_curve(project.problem, index, score)
    return with_one_more(project, Flat(criterion.name, score))


def _direction(index: int, old: Criterion) -> Direction:
    kind = st.session_state[_key(index, "kind")]
    if old.levels or kind != "peak":
        return old.direction if kind == _kind_name(old) else kind
    low, high = (st.session_state.get(_key(index, end)) for end in ("low", "high"))
    if low is None and high is not None:
        raise InputError("A range of best scores needs its lower end too. Type it under Best score.")
    return kind if low is None else Best(low, high)


@notices.callback
def _save(index: int) -> None:
    problem, typed = state.current().problem, st.session_state
    old, name, extra = problem.criteria[index], typed[_key(index, "name")].strip(), typed[_key(index, "extra")].strip()
    problem = edits.with_level_names(problem, index, [typed[_key(index, place)] for place in range(len(old.levels))])
    unit, missing = old.unit if old.levels else extra, typed.get(_key(index, "gaps")) or None
    problem = problem.with_criterion(index, name=name, unit=unit, missing=missing)
    if adds_level := bool(old.levels and extra):
        problem = problem.with_levels(index, [*problem.criteria[index].levels, extra], suggested=False)
    if (direction := _direction(index, old)) != old.direction:
        problem = edits.with_stated_direction(problem, index, direction)
    stated = edited = (before := state.current()).with_problem(problem)
    if direction in ("max", "min") and _key(index, "flat") in typed:
        stated = _with_flat(edited, index, typed[_key(index, "flat")])
    state.change(stated, "Edit a criterion")
    for loss in edits.losses(before, edited):
        notices.warn(f"{loss} Undo brings it back.")
    if stated is not edited and not learning.is_needed(before):
        learning.follow_change()
    if adds_level and problem.criteria[index].kind.sign:
        notices.toast(f'"{extra}" is now the best level. Drag it to its place.')


@notices.callback
def _remove(index: int) -> None:
    state.change_problem(edits.without_criterion(state.current().problem, index), "Remove a criterion")
    notices.toast("Its scores stay in the table, under Other columns.")
