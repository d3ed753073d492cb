"""Which should we discuss next? A card shows one alternative, takes the votes, and offers the next."""

from dataclasses import dataclass, field

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.insight import group_view, next_questions
from mcda_core.insight.sentences import leading_criteria
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import describe
from mcda_core.project import Project
from mcda_core.ui import learning, notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain, strong
from mcda_core.ui.workshop import card, parts, voting

TAB = "Discuss"


@dataclass
class _Agenda:
    chosen: int | None = None
    """An alternative that the facilitator has called up."""
    passed: set[int] = field(default_factory=set)
    """Skipped, or voted on just now."""
    last_vote: tuple[Problem, str] | None = None


def call_up(row: int) -> None:
    """Open the card on this alternative. For use in a callback."""
    _agenda().chosen = row
    st.session_state["examples-tab"] = TAB


def show(project: Project) -> None:
    parts.use_styles()
    problem, agenda = project.problem, _agenda()
    row, reason = _on_the_card(project, agenda)
    if row is None:
        st.success("Nothing is left on the agenda. You can still call up any alternative.", icon=":material/done_all:")
        with st.container(horizontal=True):
            _picker(problem)
            st.button("Go round again", disabled=not agenda.passed, on_click=agenda.passed.clear)
    else:
        grid = st.grid(2, min_column_width=440, border=True)
        with grid.cell(), st.container(gap="xsmall"):
            st.caption(reason)
            card.show(problem, row)
        with grid.cell(), st.container(gap="xsmall"):
            voting.show(problem, row, _record, _pass)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(_progress(project, agenda), width="stretch")
        if row is not None:
            _picker(problem)


def _agenda() -> _Agenda:
    return memo("agenda", (state.key("agenda"), state.current().problem.names), _Agenda)


def _on_the_card(project: Project, agenda: _Agenda) -> tuple[int | None, str]:
    """The row to show and the reason for it: called up, else the most informative, else the widest split."""
    problem = project.problem
    if agenda.chosen is not None:
        given = describe(problem.credibilities[agenda.chosen], problem.classes)
        return agenda.chosen, f"Called up. So far: {plain(given)}." if given else "Called up."
    rows = memo("questions", (problem, project.settings.statements), lambda: _informative_rows(project))
    if waiting := [row for row in rows if row not in agenda.passed]:
        return waiting[0], f"Of the {len(waiting):,} still to discuss, this one would teach the model most."
    splits = memo("group-view", problem, lambda: group_view(problem)).splits.tolist()
    return next((row for row in splits if row not in agenda.passed), None), "The group is split on this one."


def _informative_rows(project: Project) -> list[int]:
    try:
        questions = next_questions(project.problem, project.settings.statements)
    except InputError:
        # Statements that no longer fit the table are reported where they can be mended, and need not stop a vote.
        questions = next_questions(project.problem)
    return [question.row for question in questions]


def _picker(problem: Problem) -> None:
    def choose() -> None:
        _agenda().chosen = problem.labels.index(st.session_state["call-up"])
        st.session_state["call-up"] = None

    hint = "Call up another alternative"
    st.selectbox(
        hint,
        problem.labels,
        None,
        key="call-up",
        placeholder=hint,
        on_change=choose,
        label_visibility="collapsed",
        width=260,
    )


def _progress(project: Project, agenda: _Agenda) -> str:
    said = agenda.last_vote[1] if agenda.last_vote and agenda.last_vote[0] is project.problem else ""
    if not learning.has_examples(project):
        return f"{said} :gray[A model is learned as soon as two classes have an example.]"
    if project.fit is None or project.is_outdated or not said:
        return said or ":gray[The model learns again after each vote.]"
    return f"{said} :gray[Now {plain(leading_criteria(project.fit))}]"


def _pass(row: int) -> None:
    agenda = _agenda()
    agenda.passed.add(row)
    agenda.chosen = None


@notices.callback
def _record(voted: Problem, row: int) -> None:
    before = state.current()
    given = describe(voted.credibilities[row], voted.classes)
    said = f"{strong(voted.labels[row])}: {plain(given or 'no class')}."
    if before.results and not before.problem.is_example[row]:
        said += f" The model had expected {plain(voted.classes[before.results.assigned[row]])}."
    state.change_problem(voted, f"Vote on {voted.labels[row]}")
    _pass(row)
    _agenda().last_vote = (voted, said)
    if learning.has_examples(state.current()) and learning.is_needed(state.current()):
        learning.start()
