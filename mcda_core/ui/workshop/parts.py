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


def row_in_focus(results: Results) -> int:
    """The alternative that was last picked in any tab, or ticked in the table of decisions."""
    problem, ticked_row = results.problem, chosen_row(results)
    ticked = None if ticked_row is None else int(problem.ids[ticked_row])
    project_id, last_ticked, identity = st.session_state.get(_FOCUS, (None, None, None))
    row = problem.row_with_id(identity) if project_id == state.project_id() and identity is not None else None
    if ticked is not None and ticked != last_ticked:
        row = ticked_row
    if row is None or problem.earlier[row]:
        # To begin with, a newly sorted one that could do better.
        row = int(np.lexsort((problem.is_example, results.assigned == len(problem.classes) - 1, problem.earlier))[0])
    st.session_state[_FOCUS] = (state.project_id(), ticked, int(problem.ids[row]))
    return row


def pick_alternative(results: Results, title: str = "", width: int | Literal["stretch"] = 260) -> int:
    """A box that shows and changes the `row_in_focus`."""
    problem, row = results.problem, row_in_focus(results)
    st.session_state["focus"] = problem.labels[row]

    def remember() -> None:
        chosen = problem.labels.index(st.session_state["focus"])
        st.session_state[_FOCUS] = (*st.session_state[_FOCUS][:2], int(problem.ids[chosen]))

    st.selectbox(
        title or "Alternative",
        [label for label, is_earlier in zip(problem.labels, problem.earlier.tolist(), strict=True) if not is_earlier],
        key="focus",
        on_change=remember,
        label_visibility="visible" if title else "collapsed",
        width=width,
    )
    return row
