"""The Discuss tab while a vote by phone is open. The room, not this session, knows what is being voted on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, learning, notices, state
from mcda_core.ui.phones import attendance, invitation, opening, undoing
from mcda_core.ui.text import listed, plain
from mcda_core.ui.workshop import abstaining, card, replacing
from mcda_core.voting import hall
from mcda_core.voting.recording import cards_for, with_votes_of
from mcda_core.voting.room import Room
from mcda_core.voting.state import Card, Question, State


@dataclass(frozen=True)
class AgendaActions:
    """The callbacks with which a meeting records a vote, skips a row, and finds the next row to discuss."""

    record: Callable[[Problem, int], None]
    skip: Callable[[int], None]
    next_row: Callable[[], int | None]


def show(problem: Problem, room: Room, agenda: AgendaActions) -> None:
    with room.lock:
        now, signature = room.copy(), attendance.page_signature(room)
    # Whatever comes and goes has a container to itself, so that no button or menu changes its place in the page.
    with st.container():
        if room.saving_trouble:
            st.error(f"{plain(room.saving_trouble)} Phones keep their votes and try again.", icon=":material/error:")
    left, middle, right = st.columns([5, 4.4, 3], border=True)
    with left:
        _subject(problem, now)
    with middle, st.container(gap="xsmall"):
        with st.container(gap="xsmall"):
            _rounds(now)
        count = st.container()
        with st.container(horizontal=True, gap="xsmall"):
            _actions(room, now, agenda)
        with st.container(horizontal=True):
            attendance.tools(room)
        _set_aside(problem, room, now)
    with right, st.container(gap="xsmall"):
        # A menu opens downwards, and these two would run off the screen below the QR code.
        with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
            invitation.offer_help(room)
            frame.menu("End voting", lambda: _ending(room), "phones-ending")
        invitation.show(room)
    attendance.follow(count, room, signature)


def put_to_the_vote(room: Room, row: int | None) -> None:
    """Ask the phones about this row. That is refused while votes are waiting to be recorded."""
    with room.lock:
        if room.state.self_paced or room.state.n_waiting:
            raise InputError("Votes from the phones are waiting. Record them, or skip that alternative, first.")
        room.ask(_cards(row))


def _cards(row: int | None) -> list[Card]:
    return cards_for(state.current().problem, [] if row is None else [row])


def _rounds(now: State) -> None:
    if not now.self_paced:
        for number, question in enumerate(now.questions[:-1], 1):
            st.caption(f"Round {number}: {plain(attendance.in_words(question))}")
    if now.questions and now.questions[-1].revealed:
        attendance.outcome(now, now.questions[-1])


def _set_aside(problem: Problem, room: Room, now: State) -> None:
    """The votes that are kept but not recorded, with the way back to each alternative's."""
    for its in _by_alternative(now.set_aside):
        shown = its[0].card
        words = f"{counted(sum(each.n_answers for each in its), 'vote')} on {plain(shown.on.label)}"
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            if (row := shown.on.row_in(problem)) is None:
                st.caption(f"Set aside: {words}, which has left the table.")
            elif any(shown.is_about(each.card) for each in now.questions):
                st.caption(f":orange[Set aside: {words}, for a class that has gone. Undo that, or let them vote anew.]")
            else:
                st.caption(f"Skipped, and not recorded: {words}.", width="content")
                go_back = notices.callback(put_to_the_vote)
                st.button("Go back to it", key=f"back-{its[0].id}", type="tertiary", on_click=go_back, args=(room, row))


def _by_alternative(questions: Sequence[Question]) -> list[list[Question]]:
    groups: dict[int | str, list[Question]] = {}
    for each in questions:
        groups.setdefault(each.card.on.label if each.card.on.id is None else each.card.on.id, []).append(each)
    return list(groups.values())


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
        if aside := abstaining.on_record(problem, row):
            st.caption(f"On record. {plain(aside)}")
    rows = (each.card.on.row_in(problem) for each in now.open_questions)
    replacing.forewarn(problem, [row for row in rows if row is not None])
    st.caption(opening.exposure())


def _actions(room: Room, now: State, agenda: AgendaActions) -> None:
    if not now.questions:
        return
    if now.self_paced:
        st.button("Record and end", type="primary", icon=":material/how_to_vote:", on_click=_end, args=(room, True))
        return
    arguments = (room, now.questions[-1].id, agenda)
    if now.questions[-1].revealed:
        st.button("Record and go on", type="primary", icon=":material/how_to_vote:", on_click=_record, args=arguments)
        st.button("Vote again", icon=":material/replay:", on_click=_vote_again, args=(room, now))
    else:
        st.button("Reveal", type="primary", icon=":material/visibility:", on_click=notices.callback(room.reveal))
    st.button(
        "Skip",
        on_click=_skip,
        args=arguments,
        help="Goes on without recording. These votes are kept, and Undo comes back to them",
    )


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
    row, before = _row_asked(room, question_id), room.copy()
    voted = with_votes_of(state.current().problem, before)
    assert row is not None
    agenda.record(voted, row)
    _check_saved()
    following, path = _cards(agenda.next_row()), room.journal.path
    room.ask(following, recorded=True)
    undoing.join_last_step(
        take_back=undoing.in_room(path, before, lambda its: its.ask_again(before.questions)),
        do_again=undoing.in_room(path, before, lambda its: its.ask(following, recorded=True)),
    )


@notices.callback
def _vote_again(room: Room, before: State) -> None:
    """It is a step of its own, or Undo would take back the vote on the alternative before."""
    path, revealed = room.journal.path, before.questions[-1].id

    def open_round(its: Room) -> None:
        if [each.id for each in its.state.open_questions] == [revealed]:
            its.vote_again()

    _row_asked(room, revealed)
    room.vote_again()
    undoing.add_step(
        "Vote again",
        take_back=undoing.in_room(path, before, lambda its: its.take_back_round(revealed)),
        do_again=undoing.in_room(path, before, open_round),
    )


@notices.callback
def _skip(room: Room, question_id: int, agenda: AgendaActions) -> None:
    if (row := _row_asked(room, question_id)) is not None:
        agenda.skip(row)
    following, path = _cards(agenda.next_row()), room.journal.path
    with room.lock:
        before = room.copy()
        room.ask(following)
    skipped = before.questions[-1].card
    undoing.add_step(
        f"Skip {skipped.on.label}",
        take_back=undoing.in_room(path, before, lambda its: its.ask([skipped])),
        do_again=undoing.in_room(path, before, lambda its: its.ask(following)),
    )


def _ending(room: Room) -> None:
    now = room.copy()
    if now.n_waiting:
        st.markdown(f"{counted(now.n_waiting, 'vote is', 'votes are')} not recorded yet.")
    if now.n_set_aside:
        st.markdown(f"{counted(now.n_set_aside, 'vote is', 'votes are')} set aside, and will not be recorded.")
    st.button("Record any votes, and end", type="primary", on_click=_end, args=(room, True))
    if now.n_waiting:
        st.button("End without recording them", on_click=_end, args=(room, False))
    if now.n_waiting or now.n_set_aside:
        st.caption("Undo opens the vote again, with whatever was not recorded.")


@notices.callback
def _end(room: Room, recording: bool) -> None:
    path = room.journal.path
    # No vote may be received between the last one that is recorded and the end.
    with room.lock:
        if room.has_ended:
            return
        recorded = room.state.n_waiting if recording else 0
        if recorded:
            replacing.change_votes(with_votes_of(state.current().problem, room.state), "Record the phones' votes")
            _check_saved()
        left = room.state.after_recording() if recorded else room.copy()
        room.end()
    hall.end(path, farewell=True)
    said = f"Voting has ended, with {counted(recorded, 'vote')} recorded." if recorded else "Voting has ended."
    if unrecorded := left.n_waiting + left.n_set_aside:
        _let_undo_reopen(path, left)
        said += f" Undo brings back the {counted(unrecorded, 'vote that was', 'votes that were')} not recorded."
    notices.toast(said)
    if recorded:
        learning.follow_change()


def _let_undo_reopen(path: Path, left: State) -> None:
    def end_again(room: Room) -> None:
        nonlocal left
        room.end()
        left = room.copy()
        hall.end(path, farewell=True)

    undoing.add_step(
        "End voting", take_back=lambda: hall.reopen(path, left), do_again=undoing.in_room(path, left, end_again)
    )
