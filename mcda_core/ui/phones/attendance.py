"""Who has voted, how they voted once that is revealed, and the menus to type a vote or remove a person."""

import html

import numpy as np
import streamlit as st

from mcda_core.charts.palette import class_colours
from mcda_core.errors import InputError
from mcda_core.problem.credibilities import describe
from mcda_core.problem.worksheet import short_cuts
from mcda_core.support.phrases import counted
from mcda_core.support.texts import text_key
from mcda_core.ui import frame, notices
from mcda_core.voting.room import Room
from mcda_core.voting.state import Member, Question, State
from mcda_core.voting.view import tally

_POLL_SECONDS = 0.5
_MOST_NAMED = 30
_MENUS = ("phones-typing", "phones-removing", "phones-help", "phones-ending")


def page_signature(state: State) -> object:
    """A value that changes whenever the page around the count must be drawn again.

    It includes which menus are open: the click that opens one may arrive with a refresh of the count alone, which
    would leave the menu empty.
    """
    return [(each.id, each.revealed) for each in state.questions], [bool(st.session_state.get(key)) for key in _MENUS]


@st.fragment(run_every=_POLL_SECONDS)
def follow(room: Room, drawn_signature: object) -> None:
    """The count, which keeps itself up to date."""
    with room.lock:
        has_moved_on = room.has_ended or page_signature(room.state) != drawn_signature
        count = _count(room.state)
    if has_moved_on:
        st.rerun()
    st.html(f'<div class="attendance">{count}</div>')


def _count(state: State) -> str:
    questions, members = state.open_questions, sorted(state.members.values(), key=lambda each: text_key(each.name))
    done = {each.id: sum(each.id in question.votes for question in questions) for each in members}
    finished = {each.id for each in members if questions and done[each.id] == len(questions)}
    if not members:
        headline = "Nobody has joined yet"
    elif questions:
        headline = f"{len(finished)} of {len(members)} {'finished' if state.self_paced else 'voted'}"
    else:
        headline = f"{len(members)} joined"
    if state.anonymous:
        votes = counted(sum(done.values()), "vote") if state.self_paced else ""
        return f'<div class="count">{headline}</div>{votes}'

    def chip(member: Member) -> str:
        progress = f" {done[member.id]}/{len(questions)}" if state.self_paced else ""
        name = f"<bdi>{html.escape(member.name)}</bdi>{progress}"
        return f'<span class="voted">✓ {name}</span>' if member.id in finished else f"<span>{name}</span>"

    # In a large room, only those who are still awaited are worth the space.
    named = members if len(members) <= _MOST_NAMED else [each for each in members if each.id not in finished]
    more = f"<span>and {len(named) - _MOST_NAMED} more</span>" if len(named) > _MOST_NAMED else ""
    return (
        f'<div class="count">{headline}</div><div class="people">{"".join(map(chip, named[:_MOST_NAMED]))}{more}</div>'
    )


def outcome(state: State, question: Question) -> None:
    """Show how the votes fell, and who cast them, on a question that has been revealed."""
    classes, votes, lines = question.card.on.classes, tally(question), []
    for index, colour in reversed(list(enumerate(class_colours(len(classes))))):
        names = sorted(
            _voter(state.members[member], shares[index])
            for member, shares in question.votes.items()
            if shares[index] and not state.anonymous and len(question.votes) <= _MOST_NAMED
        )
        bar = f'<i style="width:{100 * votes[index] / max(sum(votes), 1):.1f}%;background:{colour}"></i>'
        lines.append(f'<span>{html.escape(classes[index])}</span><b>{votes[index]:g}</b><div class="track">{bar}</div>')
        if names:
            lines.append(f'<div class="voters">{", ".join(names)}</div>')
    crowded = " crowded" if len(classes) > 5 else ""
    st.html(f'<div class="discussion-card revealed{crowded}"><div class="scores">{"".join(lines)}</div></div>')


def _voter(member: Member, percentage: int) -> str:
    name = f"<bdi>{html.escape(member.name)}</bdi>"
    return f"{name} ({percentage}%)" if percentage < 100 else name


def in_words(question: Question) -> str:
    return describe(np.array(tally(question)) / max(len(question.votes), 1), question.card.on.classes)


def tools(room: Room) -> None:
    if room.state.open_questions and not room.state.questions[-1].revealed:
        frame.menu("Type a vote", lambda: _typing(room), "phones-typing", ":material/keyboard:")
    frame.menu("Remove someone", lambda: _removing(room), "phones-removing", ":material/person_remove:")


def _typing(room: Room) -> None:
    state = room.copy()
    questions = {each.id: each for each in state.open_questions}
    choices = short_cuts(state.questions[-1].card.on.classes)

    @notices.callback
    def submit() -> None:
        typed = st.session_state
        if typed["typed-vote"] is None:
            raise InputError("Choose the class that they vote for.")
        shares = tuple(round(100 * share) for share in choices[typed["typed-vote"]])
        question = typed["typed-question"] if state.self_paced else state.questions[-1].id
        room.vote_for("" if state.anonymous else typed["typed-voter"] or "", question, shares)
        room.flush()
        typed["phones-typing"] = False

    with st.form("typed-vote-form", border=False, clear_on_submit=True):
        st.caption("For someone with no phone. The room can see this while you type.")
        if not state.anonymous:
            names = dict.fromkeys((*(each.name for each in state.members.values()), *state.known_names))
            hint = "Choose or type a name"
            st.selectbox("Voter", list(names), None, key="typed-voter", placeholder=hint, accept_new_options=True)
        if state.self_paced:
            st.selectbox(
                "On", list(questions), format_func=lambda at: questions[at].card.on.label, key="typed-question"
            )
        st.selectbox("Their vote", list(choices), None, key="typed-vote")
        st.form_submit_button("Cast it", on_click=submit)


def _removing(room: Room) -> None:
    state = room.copy()
    # The number that stands for an anonymous member in the project must not be seen beside their arrival.
    names = {
        each.id: f"Arrival {place}" if state.anonymous else each.name
        for place, each in enumerate(state.members.values(), 1)
    }
    st.caption("This frees the name, and drops their votes that are not recorded yet.")
    member = st.selectbox("Who", list(names), None, format_func=lambda at: names.get(at, ""), key="removed-member")
    st.button("Remove them", disabled=member is None, on_click=notices.callback(room.remove), args=(member,))
