"""Who has voted, how they voted once that is revealed, and the menus to type a vote or remove a person."""

import html

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcda_core.charts.palette import class_colours
from mcda_core.errors import InputError
from mcda_core.problem.ballot import ABSTENTION_WORDS
from mcda_core.problem.credibilities import describe
from mcda_core.problem.worksheet import ballot_choices
from mcda_core.support.phrases import counted
from mcda_core.support.texts import text_key
from mcda_core.ui import frame, notices
from mcda_core.ui.phones import undoing
from mcda_core.ui.phones.refreshing import keep_fresh
from mcda_core.voting.room import Room
from mcda_core.voting.state import Choice, Member, Question, State
from mcda_core.voting.view import standing_aside, tally

_POLL_SECONDS = 0.5
_MOST_NAMED = 30


def follow(place: DeltaGenerator, room: Room, drawn: object) -> None:
    """The count, which keeps itself up to date. It runs the whole page again once the signature is not `drawn`."""

    def draw() -> None:
        with room.lock:
            has_moved_on = room.has_ended or page_signature(room) != drawn
            count = _count(room.state) + _voted_before_a_correction(room.state)
        if has_moved_on:
            st.rerun()
        st.html(f'<div class="attendance">{count}</div>')

    keep_fresh(place, draw, _POLL_SECONDS)


def page_signature(room: Room) -> object:
    """A value that changes whenever the page around the count must be drawn again."""
    return [(each.id, each.revealed) for each in room.state.questions], room.trouble, room.saving_trouble


def _voted_before_a_correction(state: State) -> str:
    if not (n_votes := sum(len(each.before_correction & each.votes.keys()) for each in state.open_questions)):
        return ""
    return f"<div>{counted(n_votes, 'vote was', 'votes were')} cast before the scores were corrected.</div>"


def _count(state: State) -> str:
    questions, members = state.open_questions, sorted(state.members.values(), key=lambda each: text_key(each.name))
    done = {each.id: sum(each.id in question.votes for question in questions) for each in members}
    finished = {each.id for each in members if questions and done[each.id] == len(questions)}
    if not members:
        headline = "Nobody has joined yet"
    elif questions:
        # Until the reveal, the count must not tell that somebody has abstained.
        some_stood_aside = questions[-1].revealed and any(standing_aside(questions[-1]).values())
        verb = "finished" if state.self_paced else "answered" if some_stood_aside else "voted"
        headline = f"{len(finished)} of {len(members)} {verb}"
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
    is_named = not state.anonymous and len(question.votes) <= _MOST_NAMED
    for index, colour in reversed(list(enumerate(class_colours(len(classes))))):
        names = sorted(
            _voter(state.members[member], shares[index])
            for member, shares in question.votes.items()
            if is_named and not isinstance(shares, str) and shares[index]
        )
        bar = f'<i style="width:{100 * votes[index] / max(sum(votes), 1):.1f}%;background:{colour}"></i>'
        lines.append(f'<span>{html.escape(classes[index])}</span><b>{votes[index]:g}</b><div class="track">{bar}</div>')
        if names:
            lines.append(f'<div class="voters">{", ".join(names)}</div>')
    crowded = " crowded" if len(classes) > 5 else ""
    st.html(
        f'<div class="discussion-card revealed{crowded}"><div class="scores">{"".join(lines)}</div>'
        f"{_without_a_vote(state, question)}</div>"
    )


def _without_a_vote(state: State, question: Question) -> str:
    lines = []
    for reason, members in standing_aside(question).items():
        names = ", ".join(sorted(_voter(state.members[member], 100) for member in members))
        who = len(members) if state.anonymous or len(members) > _MOST_NAMED else names
        if members:
            lines.append(f'<div class="no-votes"><b>{ABSTENTION_WORDS[reason]}:</b> {who}</div>')
    return "".join(lines)


def _voter(member: Member, percentage: int) -> str:
    name = f"<bdi>{html.escape(member.name)}</bdi>"
    return f"{name} ({percentage}%)" if percentage < 100 else name


def in_words(question: Question) -> str:
    votes = np.array(tally(question))
    return describe(votes / votes.sum(), question.card.on.classes) if votes.any() else "no votes"


def tools(room: Room) -> None:
    if room.state.open_questions and not room.state.questions[-1].revealed:
        frame.menu("Type a vote", lambda: _typing(room), "phones-typing", ":material/keyboard:")
    frame.menu("Remove someone", lambda: _removing(room), "phones-removing", ":material/person_remove:")


def _typing(room: Room) -> None:
    state = room.copy()
    questions = {each.id: each for each in state.open_questions}
    choices = ballot_choices(state.questions[-1].card.on.classes)

    @notices.callback
    def submit() -> None:
        typed = st.session_state
        if typed["typed-vote"] is None:
            raise InputError("Choose the class that they vote for.")
        answer = choices[typed["typed-vote"]]
        choice: Choice = answer if isinstance(answer, str) else tuple(round(100 * share) for share in answer)
        question = typed["typed-question"] if state.self_paced else state.questions[-1].id
        room.vote_for("" if state.anonymous else typed["typed-voter"] or "", question, choice)
        room.flush()
        typed["phones-typing"] = False

    with st.form("typed-vote-form", border=False, clear_on_submit=True):
        st.caption("For someone with no phone. The group can see this while you type.")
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
    st.caption("This frees the name, and takes out their votes that are not recorded yet. Undo brings those back.")
    member = st.selectbox("Who", list(names), None, format_func=lambda at: names.get(at, ""), key="removed-member")
    st.button("Remove them", disabled=member is None, on_click=_remove, args=(room, member))


@notices.callback
def _remove(room: Room, member: int) -> None:
    with room.lock:
        before = room.copy()
        room.remove(member)
    if any(member in each.votes for each in (*before.questions, *before.set_aside)):
        name = "a voter" if before.anonymous else before.members[member].name
        path = room.journal.path
        undoing.add_step(
            f"Remove {name} from the vote",
            take_back=undoing.in_room(path, before, lambda its: its.readmit(member, before)),
            do_again=undoing.in_room(path, before, lambda its: its.remove(member)),
        )
