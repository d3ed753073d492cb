"""The two ends between which a weight is the gain in value."""

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.scorecard_edits import with_scale, with_scale_from_table
from mcda_core.problem.typed_values import typed_number
from mcda_core.support.phrases import quoted
from mcda_core.ui import notices, state
from mcda_core.ui.scorecard import editing
from mcda_core.ui.text import plain, strong
from mcda_core.workspace import edits


def is_assumed(criterion: Criterion) -> bool:
    return criterion.suggested or bool(criterion.scale and criterion.scale.assumed)


def swing(criterion: Criterion, in_short: bool) -> str:
    """Markdown that a weight completes: "Going from 1 to 5 on Quality is worth", or "Quality 1 to 5"."""
    worst, best = "worst", "best"
    if criterion.ends and criterion.kind.sign:
        worst, best = (plain(criterion.show(end)) for end in _worst_first(criterion, criterion.ends))
    is_range_assumed = criterion.scale and criterion.scale.assumed
    marks = f" :orange-badge[{'assumed' if is_range_assumed else 'best end assumed'}]" if is_assumed(criterion) else ""
    if in_short:
        return f"{plain(criterion.name)} &ensp;:gray[{worst} to {best}]{marks}"
    return f":gray[Going from] {worst} :gray[to] {best}{marks} :gray[on] {strong(criterion.name)} :gray[is worth]"


def menu(problem: Problem, index: int) -> None:
    popover = st.popover(
        f"Scale of {plain(problem.criteria[index].name)}",
        icon=":material/edit:",
        type="tertiary",
        key=_menu_key(index),
        on_change="rerun",
    )
    if popover.open:
        with popover:
            _form(problem, index)


def _menu_key(index: int) -> str:
    return state.key(f"swing-scale-{index}")


def _alike(problem: Problem, index: int) -> list[str]:
    """The other criteria whose scale is only assumed, and which may well be marked in the same way."""
    own = problem.criteria[index]
    return [
        each.name
        for each in problem.criteria
        if each is not own and each.scale and each.scale.assumed and each.unit == own.unit
    ]


def _worst_first(criterion: Criterion, ends: tuple[float, float]) -> tuple[float, float]:
    return ends[::-1] if criterion.kind.sign < 0 else ends


def _form(problem: Problem, index: int) -> None:
    criterion, others_key = problem.criteria[index], state.fresh_key(f"swing-others-{index}")
    keys = [state.fresh_key(f"swing-end-{index}-{end}") for end in range(2)]
    labels = ("Worst score", "Best score") if criterion.kind.sign else ("Lowest score", "Highest score")
    texts = [f"{end:.12g}" for end in _worst_first(criterion, criterion.ends)] if criterion.ends else ["", ""]
    with st.form(f"swing-ends-{index}", border=False, width=340):
        st.markdown(f"The scale of {strong(criterion.title)}")
        with st.container(horizontal=True, wrap=False):
            for label, text, key in zip(labels, texts, keys, strict=True):
                st.text_input(label, text, key=key)
        turning = " Where less is better, the best score is the lower one." if criterion.kind.sign else ""
        st.caption(f"A score beyond the scale counts as its nearest end.{turning}")
        editing.show_refusal("scale")
        if alike := _alike(problem, index):
            st.multiselect("The same range for", alike, key=others_key, placeholder="No other criterion")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Set the scale", type="primary", on_click=_set, args=(index, keys, texts, others_key))
            st.form_submit_button("Use the table's range", type="tertiary", on_click=_from_table, args=(index,))


@notices.callback
def _set(index: int, keys: list[str], shown: list[str], others_key: str) -> None:
    problem, typed = state.current().problem, [st.session_state[key] for key in keys]
    with editing.refused_at("scale"):
        scaled = _with_ends(problem, index, typed, shown, st.session_state.get(others_key, []))
        editing.change(scaled, f"Set the scale of {problem.criteria[index].name}")
        st.session_state[_menu_key(index)] = False


def _with_ends(problem: Problem, index: int, typed: list[str], shown: list[str], others: list[str]) -> Problem:
    criterion = problem.criteria[index]
    # An end that was left alone is written our way, which a table's own style of numbers could make ambiguous.
    first, last = (
        float(text) if text and text in shown else typed_number(text, problem.column(criterion.name)) for text in typed
    )
    if first == last:
        raise InputError(f"The scale of {quoted(criterion.name)} needs two different ends; both are {first:g}.")
    if criterion.kind.sign and (criterion.suggested or (first < last) != (criterion.kind.sign > 0)):
        problem = edits.with_stated_direction(problem, index, "max" if first < last else "min")
        if problem.criteria[index].direction != criterion.direction:
            notices.toast(f"On {criterion.name}, {problem.criteria[index].scale_words} now.")
    for name in (criterion.name, *others):
        problem = with_scale(problem, name, min(first, last), max(first, last))
    return problem


@notices.callback
def _from_table(index: int) -> None:
    st.session_state[_menu_key(index)] = False
    problem = state.current().problem
    editing.change(with_scale_from_table(problem, index), f"Set the scale of {problem.criteria[index].name}")
