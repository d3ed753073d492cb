"""What a page says when it is opened too early, or shows something that is out of date.

Each `need_…` either returns what the page needs, or says what to do first and ends the page.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from mcda_core.decision import Decisions
from mcda_core.fit import Fit
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.ui import frame, learning, state
from mcda_core.ui.examples import classes
from mcda_core.ui.scorecard import editing, total


def need_project() -> Project:
    project = state.project()
    if project is None:
        with _do_this_first("Start with a table", "Upload your alternatives and their scores, or open a sample."):
            frame.next_step("data", "Go to Data", primary=True)
        st.stop()
    return project


def need_examples_or_weights() -> Project:
    project = need_project()
    if not project.problem.can_have_a_model:
        if project.problem.stated_weights is None:
            _ask_for_examples_or_weights(project)
        else:
            classes.name_classes(project.problem)
        st.stop()
    return learning.with_first_scorecard(project)


def need_model() -> tuple[Project, Fit]:
    """A model that can sort the present table. It may be out of date: see `warn_if_outdated`."""
    project, results = need_results()
    return project, results.fit


def need_results() -> tuple[Project, Results]:
    project = need_project()
    if project.results is None:
        project = need_examples_or_weights()
    if project.results is None:
        _ask_for_model(project)
        st.stop()
    return project, project.results


def need_decisions() -> tuple[Project, Decisions]:
    project, results = need_results()
    return project, project.decisions or Decisions(results)


def warn_if_outdated(project: Project, button: bool = True) -> None:
    # The container is always there, so that the warning never moves the widgets below it and resets them.
    with st.container(key="outdated", horizontal=True, vertical_alignment="center"):
        if project.fit is None or not project.is_outdated or (learning.is_running() and not button):
            return
        since = "the scorecard was applied" if project.fit.is_scorecard else "this model was learned"
        say_outdated(project, project.fit.problem.evidence_key, since)
        if button:
            learning.learn_button(key="learn-outdated")


def say_outdated(project: Project, evidence_key: str, since: str) -> None:
    """Name what has changed since something was computed from the evidence with this key."""
    evidence = "The examples or the criteria"
    if project.problem.stated_weights is not None:
        evidence = "The table, the examples or the weights"
    if project.problem.evidence_key != evidence_key:
        cause = evidence
    elif project.settings.statements:
        cause = "The settings, the statements or the scores that those refer to"
    else:
        cause = "The settings"
    st.warning(f"**Out of date.** {cause} have changed since {since}.", icon=":material/history:")


def ask_for_examples(finding: str) -> None:
    """In place of a view that needs more examples than there are. `finding` is Markdown."""
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.info(finding, icon=":material/rule:")
        frame.next_step("examples", "Go to Examples")


def _ask_for_examples_or_weights(project: Project) -> None:
    total.offer(project.problem)
    advice = (
        "Credisort learns from alternatives that you have placed yourself, in two classes or more. "
        "If you already know what each criterion is worth, you can start from that, with no example."
    )
    with (
        _do_this_first("Assign some examples, or enter your weights", advice),
        st.container(horizontal=True, horizontal_alignment="center"),
    ):
        frame.next_step("examples", "Go to Examples", primary=True)
        editing.begin_button()


def _ask_for_model(project: Project) -> None:
    if learning.is_running():
        title, advice = "Learning the model…", "This page fills in when it is ready. You can keep working meanwhile."
    elif learning.makes_a_scorecard(project):
        title, advice = "Apply your scorecard", "It sorts by your own weights, which are on the Model page."
    elif project.fit:
        title, advice = "The model is out of date", "The criteria or the classes have changed since it was learned."
    else:
        title, advice = "Learn a model first", "Your examples are ready, and Credisort can choose the settings."
    with _do_this_first(title, advice), st.container(horizontal=True, horizontal_alignment="center"):
        learning.learn_button()
        if learning.makes_a_scorecard(project):
            editing.editor_button("See the weights")


@contextmanager
def _do_this_first(title: str, advice: str) -> Iterator[None]:
    with st.container(key="first", border=True, horizontal_alignment="center"):
        st.subheader(title, anchor=False, text_alignment="center")
        st.markdown(advice, text_alignment="center")
        yield
