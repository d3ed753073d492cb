"""Which should we discuss next? A card shows one alternative, takes the votes, and offers the next."""

from dataclasses import dataclass, field

import numpy as np
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.insight import group_view, next_questions
from mcda_core.insight.sentences import leading_criteria
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.ui import learning, notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.phones import meeting, opening, rooms, undoing
from mcda_core.ui.text import plain, strong
from mcda_core.ui.workshop import abstaining, card, parts, replacing, voting

TAB = "Discuss"


@dataclass
class _Agenda:
    chosen: int | None = None
    """An alternative that the facilitator has called up."""
    passed: set[int] = field(default_factory=set)
    """The rows that were skipped, or voted on just now."""
    last_vote: tuple[Problem, str] | None = None
    """The table right after the last vote, and the sentence that reports that vote."""


@notices.callback
def call_up(row: int) -> None:
    """Open the card on this alternative. For use in a callback."""
    if room := rooms.current():
        meeting.put_to_the_vote(room, row)
    _agenda().chosen = row
    st.session_state["examples-tab"] = TAB


def show(project: Project) -> None:
    parts.use_styles()
    problem, agenda, room = project.problem, _agenda(), rooms.current()
    if room:
        actions = meeting.AgendaActions(_record, _move_past, lambda: _on_the_card(state.current(), _agenda())[0])
        meeting.show(problem, room, actions)
    else:
        _vote_without_phones(project, agenda)
    with st.container(horizontal=True, vertical_alignment="center"):
        has_agenda = not (room and room.state.self_paced)
        if has_agenda:
            st.markdown(_progress(project, agenda), width="stretch")
        card.offer_columns(problem)
        if has_agenda:
            _picker(problem)


def _vote_without_phones(project: Project, agenda: _Agenda) -> None:
    problem, (row, reason) = project.problem, _on_the_card(project, agenda)
    if row is None:
        st.success("Nothing is left on the agenda. You can still call up any alternative.", icon=":material/done_all:")
        st.button("Go round again", disabled=not agenda.passed, on_click=agenda.passed.clear)
    else:
        grid = st.grid(2, min_column_width=440, border=True)
        with grid.cell(), st.container(gap="xsmall"):
            st.caption(reason)
            card.show(problem, row)
            replacing.forewarn(problem, [row])
        with grid.cell(), st.container(gap="xsmall"):
            voting.show(problem, row, _record, _skip, _stay)
    coming = [*([] if row is None else [row]), *_waiting(project, agenda), *np.flatnonzero(problem.is_example).tolist()]
    opening.offer(list(dict.fromkeys(coming)))


def _agenda() -> _Agenda:
    """This session's agenda. A new one begins with the alternative on which votes were picked but not recorded."""
    problem = state.current().problem
    return memo("agenda", (state.key("agenda"), problem.names), lambda: _Agenda(voting.unfinished_row(problem)))


def _waiting(project: Project, agenda: _Agenda) -> list[int]:
    rows = memo("questions", (project.problem, project.settings.statements), lambda: _informative_rows(project))
    return [row for row in rows if row not in agenda.passed]


def _on_the_card(project: Project, agenda: _Agenda) -> tuple[int | None, str]:
    """The row to show and the reason for it: called up, else the most informative, else the widest split."""
    problem = project.problem
    if agenda.chosen is not None:
        (given,) = problem.given([agenda.chosen])
        return agenda.chosen, f"Called up. So far: {plain(given)}." if given else "Called up."
    if waiting := _waiting(project, agenda):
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
        call_up(problem.labels.index(st.session_state["call-up"]))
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
    if not project.problem.can_have_a_model:
        return f"{said} :gray[A model is learned as soon as two classes have an example.]"
    if project.fit is None or project.is_outdated or not said:
        return said or ":gray[The model learns again after each vote.]"
    return f"{said} :gray[The model now: {plain(leading_criteria(project.fit))}]"


def _move_past(row: int) -> None:
    agenda = _agenda()
    agenda.passed.add(row)
    agenda.chosen = None


def _stay(row: int) -> None:
    _agenda().chosen = row


@notices.callback
def _skip(row: int) -> None:
    problem = state.current().problem
    # Undo begins the agenda afresh, which brings the row back, and opens on any picks.
    undoing.add_step(f"Skip {problem.labels[row]}")
    if voting.has_picks(problem, row):
        notices.toast(
            f"The votes on {problem.labels[row]} are kept, unrecorded. Undo or call it up to go back to them."
        )
    _move_past(row)


def _record(voted: Problem, row: int) -> None:
    before = state.current()
    (given,) = voted.given([row])
    said = f"{strong(voted.labels[row])}: {plain(given or 'no class')}."
    if before.results and not before.problem.is_example[row]:
        said += f" The model had expected {plain(voted.classes[before.results.assigned[row]])}."
    if aside := abstaining.on_record(voted, row):
        said += f" {plain(aside)}"
    replacing.change_votes(voted, f"Vote on {voted.labels[row]}")
    _move_past(row)
    _agenda().last_vote = (voted, said)
    learning.follow_change()
