"""Learning a model in the background, from whichever page asks for it."""

from dataclasses import replace

import streamlit as st

from mcda_core.fit import Fit, learn
from mcda_core.problem import Problem
from mcda_core.problem.renaming import Renaming
from mcda_core.project import Project
from mcda_core.support.progress import Progress, part
from mcda_core.ui import jobs, notices, state
from mcda_core.ui.steps import STEPS

_JOB = "learn"


def is_running() -> bool:
    return jobs.running(_JOB)


def is_needed(project: Project) -> bool:
    return project.fit is None or project.is_outdated


def has_examples(project: Project) -> bool:
    return project.problem.has_enough_examples


def follow_change() -> None:
    """Learn again if the change just made calls for it. One undo then takes back both."""
    if state.current().problem.can_have_a_model and is_needed(state.current()):
        start(as_part_of_change=True)


def change_and_follow(problem: Problem, label: str) -> None:
    """Make an edited table the project's, and keep a model that was up to date so."""
    was_current = not is_needed(state.current())
    state.change_problem(problem, label)
    if was_current:
        follow_change()


@notices.callback
def start(as_part_of_change: bool = False) -> None:
    """Learn from the project as it stands, keeping its priorities. The fit joins whatever the project is by then."""
    project, workspace = state.current(), state.workspace()
    assert workspace is not None

    def work(progress: Progress) -> Fit:
        fit = learn(project.problem, project.settings, part(progress, 0, 0.95))
        progress(0.95, "Finishing")
        return fit.with_priorities_of(project.fit)

    def adopt(fit: Fit) -> None:
        present = state.current()
        fit = fit.renamed(Renaming.between(project.problem, present.problem))
        if present.fit is not project.fit:  # Priorities may have been kept or removed meanwhile.
            fit = replace(fit, adjustment=None).with_priorities_of(present.fit)
        if not as_part_of_change:
            state.change(replace(present, fit=fit), "Learn the model")
        elif not any(entry.project is project for entry in workspace.history.future):  # Else it has been undone.
            workspace.amend(replace(present, fit=fit))

    jobs.start(_JOB, "Learning the model", work, (project.problem.evidence_key, project.settings), adopt)


def learn_button(key: str = "learn", primary: bool = True) -> None:
    st.button(
        "Learn again" if state.current().fit else "Learn the model",
        key=key,
        type="primary" if primary else "secondary",
        icon=":material/play_arrow:",
        disabled=is_running(),
        on_click=start,
    )


def sort_now_button() -> None:
    """The short cut to the results: it learns a model on the way, if one is needed."""
    project = state.current()
    if st.button(
        "Sort now",
        key="sort-now",
        type="primary",
        icon=":material/bolt:",
        disabled=not project.problem.can_have_a_model,
    ):
        if is_needed(project):
            start()
        st.switch_page(STEPS["results"].path)
