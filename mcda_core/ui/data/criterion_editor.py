"""One criterion's name, kind, unit, levels and gaps, in a form."""

import numpy as np
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Best, Criterion, Direction, Problem
from mcda_core.ui import notices, state
from mcda_core.ui.data import gaps
from mcda_core.workspace import edits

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
    kinds, best = _KINDS if is_numeric else _KINDS_OF_LEVELS, criterion.direction
    with st.form(f"edit-criterion-{index}", border=False, width=340):
        st.text_input("Name", criterion.name, key=_key(index, "name"))
        st.selectbox(
            "Kind", list(kinds), list(kinds).index(_kind_name(criterion)), kinds.__getitem__, key=_key(index, "kind")
        )
        if not criterion.levels:
            hint = "For a criterion that is best in the middle. Leave both empty to let the examples show where."
            low, high = (best.low, best.high) if isinstance(best, Best) else (None, None)
            with st.container(horizontal=True, wrap=False):
                st.number_input(
                    "Best score", value=low, format="%g", placeholder="Not stated", help=hint, key=_key(index, "low")
                )
                st.number_input(
                    "Or from that up to", value=None if high == low else high, format="%g", key=_key(index, "high")
                )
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


def _direction(index: int, old: Criterion) -> Direction:
    """Typing a best score is enough to make a criterion best in the middle."""
    kind = st.session_state[_key(index, "kind")]
    low, high = (st.session_state.get(_key(index, end)) for end in ("low", "high"))
    if old.levels or kind not in ("peak", _kind_name(old)):
        return old.direction if kind == _kind_name(old) else kind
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
    state.change_problem(problem, "Edit a criterion")
    if adds_level and problem.criteria[index].kind.sign:
        notices.toast(f'"{extra}" is now the best level. Drag it to its place.')


@notices.callback
def _remove(index: int) -> None:
    state.change_problem(edits.without_criterion(state.current().problem, index), "Remove a criterion")
    notices.toast("Its scores stay in the table, under Other columns.")
