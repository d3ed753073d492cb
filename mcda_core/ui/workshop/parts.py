"""Small things that the workshop's views share."""

import html
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

import numpy as np
import streamlit as st

from mcda_core.charts.palette import class_colours, text_colour
from mcda_core.results import Results
from mcda_core.ui import notices, state
from mcda_core.ui.results.table import chosen_row

_FOCUS = "_alternative_in_focus"


def use_styles() -> None:
    st.html(Path(__file__).with_name("workshop.css"))


def class_chip(classes: Sequence[str], index: int) -> str:
    """HTML for a class in its colour."""
    colour = class_colours(len(classes))[index]
    style = f"background:{colour};color:{text_colour(colour)}"
    return f'<span class="class-chip" style="{style}">{html.escape(classes[index])}</span>'


@contextmanager
def card(title: str, caption: str = "") -> Iterator[None]:
    """The inside of a grid's cell. Both texts are Markdown. A failure in one card leaves the others standing."""
    with st.container(gap="xsmall"):
        with st.container(gap=None):
            st.markdown(f"**{title}**")
            if caption:
                st.caption(caption)
        with notices.caught():
            yield


def pick_alternative(results: Results, title: str = "", width: int | Literal["stretch"] = 260) -> int:
    """A box that keeps its choice from tab to tab, and follows the row ticked in the table of assignments."""
    problem, ticked = results.problem, chosen_row(results)
    project_id, last_ticked, label = st.session_state.get(_FOCUS, (None, None, None))
    if ticked is not None and ticked != last_ticked:
        label = problem.labels[ticked]
    elif project_id != state.project_id() or label not in problem.labels:
        # To begin with, a newly sorted one that could do better.
        label = problem.labels[np.lexsort((problem.is_example, results.assigned == len(problem.classes) - 1))[0]]
    st.session_state[_FOCUS], st.session_state["focus"] = (state.project_id(), ticked, label), label

    def remember() -> None:
        st.session_state[_FOCUS] = (state.project_id(), ticked, st.session_state["focus"])

    st.selectbox(
        title or "Alternative",
        problem.labels,
        key="focus",
        on_change=remember,
        label_visibility="visible" if title else "collapsed",
        width=width,
    )
    return problem.labels.index(label)
