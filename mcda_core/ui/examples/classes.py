"""Naming the classes of a table that has none."""

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.ui import frame, notices, state

_PRESETS = (
    ("Accept", "Reject"),
    ("High", "Medium", "Low"),
    ("Excellent", "Good", "Fair", "Poor"),
    ("A", "B", "C", "D", "E"),
)
_NAMES = "class-names"


def name_classes(problem: Problem) -> None:
    after = "Then your weights sort the alternatives into them, and you can say where each class begins."
    if problem.stated_weights is None:
        after = "Then place a few alternatives in them as examples, or enter your weights."
    frame.lead("Name the classes that you want to sort into.", after)
    with st.container(border=True, width=720):
        st.pills(
            "Start from",
            _PRESETS,
            format_func=" · ".join,
            key="class-preset",
            on_change=_use_preset,
        )
        st.session_state.setdefault(_NAMES, "\n".join(_PRESETS[2]))
        st.text_area("One class on each line, **the best on top**", key=_NAMES, height=170)
        st.button("Use these classes", type="primary", on_click=_use_names)


def _use_preset() -> None:
    if preset := st.session_state["class-preset"]:
        st.session_state[_NAMES] = "\n".join(preset)


@notices.callback
def _use_names() -> None:
    best_first = [line.strip() for line in st.session_state[_NAMES].splitlines() if line.strip()]
    if len(best_first) < 2:
        raise InputError("Sorting needs two classes or more. Type each on a line of its own.")
    state.change_problem(state.current().problem.with_classes(best_first[::-1]), "Name the classes")
