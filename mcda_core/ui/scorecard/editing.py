"""What the scorecard's controls share: fields that show the project, and edits that the model follows."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Literal

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Criterion, Problem
from mcda_core.problem.scorecard_edits import with_weights, without_scorecard
from mcda_core.ui import learning, notices, state
from mcda_core.ui.steps import STEPS
from mcda_core.ui.text import plain

EDITOR = "scorecard-editor"
"""The key of the editor's fold, where examples have the first place on the page."""
FIRST_WEIGHT = 10.0


def use_styles() -> None:
    st.html(Path(__file__).with_name("scorecard.css"))


def field(name: str, value: object) -> str:
    """The key of a widget that shows this value of the project, and keeps the keyboard's focus through an edit."""
    key = state.key(name)
    # Setting an equal value would wipe out whatever is being typed while the page follows the edit before.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return key


@contextmanager
def refused_at(place: str) -> Iterator[None]:
    """Keep an `InputError` for `show_refusal`. The top of the page, where errors go, may be far from a long list."""
    try:
        yield
    except InputError as error:
        st.session_state[f"_refused-{place}"] = str(error)


def show_refusal(place: str) -> None:
    if message := st.session_state.pop(f"_refused-{place}", ""):
        st.error(plain(message), icon=":material/error:")


def change(problem: Problem, label: str) -> None:
    """One step to undo, which includes the model that follows from it."""
    state.change_problem(problem, label)
    learning.follow_change()


def can_be_weighed(criterion: Criterion) -> bool:
    """A swing needs a worst score and a best, which are not known for a category or for a peak still to be found."""
    return criterion.direction not in ("peak", "category")


def begin_button(quiet: bool = False) -> None:
    """Starts a scorecard, and leads to its editor."""
    kind: Literal["tertiary", "secondary"] = "tertiary" if quiet else "secondary"
    if st.button("Enter your weights", key="begin-scorecard", type=kind, icon=":material/balance:"):
        _begin()
        _open_editor()


def editor_button(label: str) -> None:
    if st.button(label, icon=":material/arrow_forward:", icon_position="right"):
        _open_editor()


def _open_editor() -> None:
    st.session_state[EDITOR] = True
    st.switch_page(STEPS["model"].path)


@notices.callback
def _begin() -> None:
    problem = state.current().problem
    names = [each.name for each in problem.criteria if can_be_weighed(each)]
    if not names:
        raise InputError("No criterion has a best score yet. Under Data, say which scores are best.")
    change(with_weights(problem, dict.fromkeys(names, FIRST_WEIGHT)), "Start a scorecard")


@notices.callback
def remove() -> None:
    project = state.current()
    bare = project.with_problem(without_scorecard(project.problem))
    state.change(replace(bare, fit=bare.fit if bare.problem.can_have_a_model else None), "Remove the scorecard")
    learning.follow_change()
    notices.toast("The weights and cut-offs are removed. Undo brings them back.")
