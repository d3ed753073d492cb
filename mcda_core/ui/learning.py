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


def makes_a_scorecard(project: Project) -> bool:
    """Its model is the stated scorecard itself, or will be once it is up to date."""
    problem = project.problem
    return problem.stated_weights is not None and (project.settings.keep_weights or not len(problem.examples))


def with_first_scorecard(project: Project) -> Project:
    """A scorecard with no example has nothing to learn, so its first model needs no click and is no step to undo."""
    problem, workspace = project.problem, state.workspace()
    if workspace and project.results is None and problem.can_have_a_model and not len(problem.examples):
        with notices.caught():
            workspace.amend(replace(project, fit=learn(problem, project.settings)))
    return state.current()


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
            state.change(replace(present, fit=fit), "Apply the scorecard" if fit.is_scorecard else "Learn the model")
        elif any(entry.project is project for entry in workspace.history.future):  # The change has been undone.
            return
        else:
            workspace.amend(replace(present, fit=fit))
        if present.fit and present.fit.adjustment and fit.adjustment is None:
            cause = "a scorecard is not to be moved" if fit.is_scorecard else "their examples or classes are gone"
            notices.warn(f"Your priorities no longer apply, as {cause}. Undo brings them back.")

    title = "Applying the scorecard" if makes_a_scorecard(project) else "Learning the model"
    jobs.start(_JOB, title, work, (project.problem.evidence_key, project.settings), adopt)


def learn_button(key: str = "learn", primary: bool = True) -> None:
    project = state.current()
    learning = "Learn again" if project.fit and not project.fit.is_scorecard else "Learn the model"
    st.button(
        "Apply the scorecard" if makes_a_scorecard(project) else learning,
        key=key,
        type="primary" if primary else "secondary",
        icon=":material/play_arrow:",
        disabled=is_running(),
        on_click=start,
    )


def sort_now_button() -> None:
    """The short cut to the results: it learns a model on the way, or asks for a scorecard's classes there."""
    project = state.current()
    if st.button("Sort now", key="sort-now", type="primary", icon=":material/bolt:"):
        if is_needed(project) and project.problem.can_have_a_model:
            start()
        st.switch_page(STEPS["results"].path)
