"""Running the comparison in the background, and adopting one of its variants."""

from dataclasses import replace
from functools import partial

import streamlit as st

from mcda_core.baselines import Comparison, compare
from mcda_core.baselines.methods import Variant
from mcda_core.ui import jobs, learning, notices, state
from mcda_core.ui.memo import memo

_JOB = "compare"


def latest() -> Comparison | None:
    """The last comparison of this project. It may be out of date."""
    comparison, problem = jobs.result(_JOB), state.current().problem
    if comparison is None:
        return None
    names = (problem.classes, [(criterion.name, criterion.levels) for criterion in problem.criteria])
    return memo("comparison", (comparison, names), lambda: comparison.named_as(problem))


def is_running() -> bool:
    return jobs.running(_JOB)


def compare_button(label: str) -> None:
    st.button(
        label, key="compare", type="primary", icon=":material/play_arrow:", disabled=is_running(), on_click=_start
    )


@notices.callback
def adopt(variant: Variant) -> None:
    """Make the variant the project's settings, and learn its model."""
    project = state.current()
    # An outdated comparison must not bring back statements that have since been changed.
    settings = replace(variant.settings, statements=project.settings.statements)
    state.change(replace(project, settings=settings), f"Use {variant.name}")
    notices.toast(f"Now using “{variant.name}”.")
    if project.settings.keep_weights and not settings.keep_weights:
        notices.toast("Your weights are no longer kept: the examples move them now. Undo keeps them again.")
    learning.start()


@notices.callback
def _start() -> None:
    project = state.current()
    jobs.start(_JOB, "Comparing", partial(compare, project.problem, project.settings))
