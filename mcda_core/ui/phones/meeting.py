"""The Discuss tab while a vote by phone is open. The room, not this session, knows what is being voted on."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, learning, notices, state
from mcda_core.ui.phones import attendance, invitation, opening
from mcda_core.ui.text import listed, plain
from mcda_core.ui.workshop import card
from mcda_core.voting import hall
from mcda_core.voting.recording import cards_for, with_votes_of
from mcda_core.voting.room import Room
from mcda_core.voting.state import State


@dataclass(frozen=True)
class AgendaActions:
    """The callbacks with which a meeting records a vote, skips a row, and finds the next row to discuss."""

    record: Callable[[Problem, int], None]
    skip: Callable[[int], None]
    next_row: Callable[[], int | None]


def show(problem: Problem, room: Room, agenda: AgendaActions) -> None:
    now = room.copy()
    left, middle, right = st.columns([5, 4.4, 3], border=True)
    with left:
        _subject(problem, now)
    with middle, st.container(gap="xsmall"):
        if not now.self_paced:
            for number, question in enumerate(now.questions[:-1], 1):
                st.caption(f"Round {number}: {plain(attendance.in_words(question))}")
        if now.questions and now.questions[-1].revealed:
            attendance.outcome(now, now.questions[-1])
        attendance.follow(room, attendance.page_signature(now))
        with st.container(horizontal=True, gap="xsmall"):
            _actions(room, now, agenda)
        with st.container(horizontal=True):
            attendance.tools(room)
    with right, st.container(gap="xsmall"):
        invitation.show(room)
        with st.container(horizontal_alignment="center"):
            frame.menu("End voting", lambda: _ending(room), "phones-ending", ":material/stop_circle:")


def put_to_the_vote(room: Room, row: int | None) -> None:
    """Ask the phones about this row. That is refused while votes are waiting to be recorded."""
    with room.lock:
        if room.state.self_paced or _n_votes(room.state):
            raise InputError("Votes from the phones are waiting. Record them, or skip that alternative, first.")
        _ask(room, row)


def _ask(room: Room, row: int | None) -> None:
    room.ask(cards_for(state.current().problem, [] if row is None else [row]))


def _n_votes(now: State) -> int:
    return sum(len(each.votes) for each in now.questions)


def _subject(problem: Problem, now: State) -> None:
    if now.self_paced:
        st.subheader(f"A list of {counted(len(now.questions), 'alternative')}", anchor=False)
        st.markdown(listed([each.card.on.label for each in now.questions], 30))
        st.caption("Send round the link behind the QR code. Votes stay hidden until you record them.")
        st.code(hall.url_of(now), language=None, wrap_lines=True)
    elif not now.questions:
        st.success("Nothing is left on the agenda. You can still call up any alternative.", icon=":material/done_all:")
    elif (row := now.questions[-1].card.on.row_in(problem)) is None:
        st.warning(f"{plain(now.questions[-1].card.on.label)} has left the table. Undo that, or skip it.")
    else:
        card.show(problem, row)
    st.caption(opening.exposure("Voting has opened"))


def _actions(room: Room, now: State, agenda: AgendaActions) -> None:
    if not now.questions:
        return
    if now.self_paced:
        st.button("Record and end", type="primary", icon=":material/how_to_vote:", on_click=_end, args=(room, True))
        return
    arguments = (room, now.questions[-1].id, agenda)
    if now.questions[-1].revealed:
        st.button("Record and go on", type="primary", icon=":material/how_to_vote:", on_click=_record, args=arguments)
        st.button("Vote again", icon=":material/replay:", on_click=notices.callback(room.vote_again))
    else:
        st.button("Reveal", type="primary", icon=":material/visibility:", on_click=notices.callback(room.reveal))
    st.button("Skip", on_click=_skip, args=arguments, help="Goes on, and drops these votes")


def _row_asked(room: Room, question_id: int) -> int | None:
    """The row being voted on. A stale `question_id` is refused, or a second click would act on the next row."""
    if [each.id for each in room.state.open_questions] != [question_id]:
        raise InputError("The vote has moved on meanwhile. This is how it stands now.")
    return room.state.questions[-1].card.on.row_in(state.current().problem)


def _check_saved() -> None:
    if (workspace := state.workspace()) and workspace.trouble:
        raise InputError("The project could not be saved, so the votes stay with the phones. Record them again later.")


@notices.callback
def _record(room: Room, question_id: int, agenda: AgendaActions) -> None:
    row, voted = _row_asked(room, question_id), with_votes_of(state.current().problem, room.copy())
    assert row is not None
    agenda.record(voted, row)
    _check_saved()
    _ask(room, agenda.next_row())


@notices.callback
def _skip(room: Room, question_id: int, agenda: AgendaActions) -> None:
    if (row := _row_asked(room, question_id)) is not None:
        agenda.skip(row)
    _ask(room, agenda.next_row())


def _ending(room: Room) -> None:
    if waiting := _n_votes(room.copy()):
        st.markdown(f"{counted(waiting, 'vote is', 'votes are')} not recorded yet.")
    st.button("Record any votes, and close the port", type="primary", on_click=_end, args=(room, True))
    if waiting:
        st.button("Drop them, and close the port", on_click=_end, args=(room, False))


@notices.callback
def _end(room: Room, recording: bool) -> None:
    # No vote may be received between the last one that is recorded and the end.
    with room.lock:
        waiting = _n_votes(room.state) if recording else 0
        if waiting:
            state.change_problem(with_votes_of(state.current().problem, room.state), "Record the phones' votes")
            _check_saved()
        room.end()
    hall.end(room.journal.path)
    notices.toast(f"Voting has ended, with {counted(waiting, 'vote')} recorded." if waiting else "Voting has ended.")
    if waiting:
        learning.follow_change()
