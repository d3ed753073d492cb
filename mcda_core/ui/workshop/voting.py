"""Taking the votes on one alternative: by name, or by a show of hands."""

from collections.abc import Callable, Collection
from typing import Any, cast

import numpy as np
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.problem.ballot import ABSTENTION_WORDS, Answer
from mcda_core.problem.bookmark import Bookmark
from mcda_core.problem.pooling import with_votes
from mcda_core.support.arrays import Floats
from mcda_core.ui import notices, state
from mcda_core.ui.text import plain
from mcda_core.ui.workshop import abstaining
from mcda_core.workspace.scratch import Picks

_BY_NAME, _BY_HANDS = "By name", "Show of hands"
_MOST_NAMED_AT_FIRST = 12
_MOST_LETTERS_ON_BUTTONS = 48


def show(
    problem: Problem,
    row: int,
    record: Callable[[Problem, int], None],
    skip: Callable[[int], None],
    stay: Callable[[int], None],
) -> None:
    """`record` gets the problem with the votes in it. Until then, what is picked is kept as unfinished work.

    `stay` keeps the row on the card, which a change to its votes could otherwise take off the agenda.
    """
    by_name, key = _choose_way(problem) == _BY_NAME, f"vote-{row}"
    read = _named_votes if by_name else _counted_hands

    @notices.callback
    def submit() -> None:
        record(read(state.current().problem, row), row)
        # Only what has just been recorded goes. Votes that were entered in the other way are still unfinished work.
        now = state.current().problem
        picked, hands = _picked(now, row)
        _keep_picks(now, row, {} if by_name else picked, hands if by_name else np.zeros_like(hands))

    def after_abstaining(names: Collection[str]) -> None:
        now = state.current().problem
        picked, hands = _picked(now, row)
        _keep_picks(now, row, {name: vote for name, vote in picked.items() if name not in names}, hands)
        # A first participant would otherwise turn a show of hands into a vote by name.
        st.session_state["voting-way"] = _BY_NAME if by_name else _BY_HANDS
        stay(row)

    with st.container(key="votes", gap="xsmall"):
        if by_name:
            _ask_each(problem, row, key)
        else:
            _ask_for_hands(problem, row, key)
        st.space("xxsmall")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.button("Record and go on", type="primary", icon=":material/how_to_vote:", on_click=submit)
            st.button("Skip", on_click=skip, args=(row,))
            if by_name:
                st.toggle("Split a vote", key=f"{key}-split", help="While this is on, a second class joins the first.")
            else:
                st.caption("Count the hands for each class.", width="stretch")
        abstaining.offer(problem, row, after_abstaining)


def has_picks(problem: Problem, row: int) -> bool:
    by_name, hands = _picked(problem, row)
    return bool(by_name) or bool(hands.any())


def unfinished_row(problem: Problem) -> int | None:
    """The row on which votes were last picked but not recorded, if any."""
    picks = state.scratch().picks
    return picks[-1].on.row_in(problem) if picks else None


def _picks_elsewhere(problem: Problem, row: int) -> tuple[Picks, ...]:
    return tuple(each for each in state.scratch().picks if each.on.row_in(problem) not in (row, None))


def _picked(problem: Problem, row: int) -> tuple[dict[str, Floats], Floats]:
    """The votes by name that differ from those recorded, and the hands counted."""
    nothing = np.zeros(len(problem.classes))
    picks = next((each for each in state.scratch().picks if each.on.row_in(problem) == row), None)
    if picks is None or (hands := picks.on.by_class(problem, picks.hands)) is None:
        return {}, nothing
    return {name: cast(Floats, picks.on.by_class(problem, vote)) for name, vote in picks.by_name.items()}, hands


def _keep_picks(problem: Problem, row: int, by_name: dict[str, Floats], hands: Floats) -> None:
    votes = {name: tuple(vote.tolist()) for name, vote in by_name.items()}
    picks = Picks(on=Bookmark.of(problem, row), by_name=votes, hands=tuple(hands.tolist()))
    elsewhere = _picks_elsewhere(problem, row)
    state.jot(picks=(*elsewhere, picks) if by_name or hands.any() else elsewhere)


def _votes(problem: Problem, row: int) -> dict[str, Floats]:
    """Each participant's vote: the one picked, or else the one recorded.

    Buttons cannot show a vote such as 70% and 30%, so one that is left alone keeps its shares.
    """
    picked = _picked(problem, row)[0]
    return {each.participant: picked.get(each.participant, each.credibilities[row]) for each in problem.ballots}


def _answers(problem: Problem, row: int) -> dict[str, Answer]:
    """The same, but with the abstention or the conflict of whoever has no vote."""
    votes = _votes(problem, row)
    recorded = {each.participant: each.answer(row) for each in problem.ballots}
    return {
        name: recorded[name] if isinstance(recorded[name], str) and not vote.any() else vote
        for name, vote in votes.items()
    }


def _set_if_changed(key: str, value: object) -> None:
    # Setting a widget to the value that it has would undo a click that is still on its way.
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value


def _choose_way(problem: Problem) -> str:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Votes** :gray[· classes from worst to best]", width="stretch")
        if not problem.ballots:
            return _BY_HANDS
        return st.segmented_control(
            "Way of voting",
            (_BY_NAME, _BY_HANDS),
            default=_BY_NAME if len(problem.ballots) <= _MOST_NAMED_AT_FIRST else _BY_HANDS,
            required=True,
            key="voting-way",
            label_visibility="collapsed",
            persist_state="session",
        )


def _ask_each(problem: Problem, row: int, key: str) -> None:
    classes = problem.classes
    on_buttons = sum(len(name) + 4 for name in classes) <= _MOST_LETTERS_ON_BUTTONS
    answers = _answers(problem, row)
    for place, (participant, vote) in enumerate(_votes(problem, row).items()):
        label, own_key = plain(participant), f"{key}-by-{place}"
        _set_if_changed(own_key, [classes[index] for index in np.flatnonzero(vote)])
        name, choice = st.columns([1, 2], vertical_alignment="center", gap="xsmall")
        answer = answers[participant]
        name.text(f"{participant} ({ABSTENTION_WORDS[answer].lower()})" if isinstance(answer, str) else participant)
        shared: dict[str, Any] = {"key": own_key, "label_visibility": "collapsed", "on_change": _pick}
        shared["args"] = (row, participant, own_key, f"{key}-split")
        if on_buttons:
            choice.segmented_control(
                label, classes, selection_mode="multi", format_func=plain, width="stretch", **shared
            )
        else:
            choice.multiselect(label, classes, placeholder="No vote", **shared)


@notices.callback
def _pick(row: int, participant: str, key: str, split_key: str) -> None:
    problem = state.current().problem
    chosen, before = np.isin(problem.classes, st.session_state[key]), _votes(problem, row)[participant] > 0
    if not st.session_state.get(split_key) and chosen.any():
        # The class that was clicked stands alone, whether the click lit it or put it out.
        clicked = chosen & ~before if (chosen & ~before).any() else chosen != before
        chosen = clicked if clicked.sum() == 1 else chosen
    by_name, hands = _picked(problem, row)
    _keep_picks(problem, row, by_name | {participant: chosen / max(chosen.sum(), 1)}, hands)


def _ask_for_hands(problem: Problem, row: int, key: str) -> None:
    keys = [f"{key}-hands-{index}" for index in range(len(problem.classes))]

    def count() -> None:
        _keep_picks(
            problem, row, _picked(problem, row)[0], np.array([st.session_state[each] for each in keys], dtype=float)
        )

    with st.grid(2 if len(problem.classes) <= 4 else 3, min_column_width=150):
        for name, own_key, hands in zip(problem.classes, keys, _picked(problem, row)[1], strict=True):
            _set_if_changed(own_key, int(hands))
            st.number_input(plain(name), 0, 1_000_000, key=own_key, on_change=count)


def _named_votes(problem: Problem, row: int) -> Problem:
    if not any(vote.any() for vote in _votes(problem, row).values()):
        raise InputError("Nobody has voted yet. Pick a class for at least one participant, or skip this alternative.")
    return with_votes(problem, row, _answers(problem, row))


def _counted_hands(problem: Problem, row: int) -> Problem:
    if not (hands := _picked(problem, row)[1]).any():
        raise InputError("No hands were counted. Enter the votes for at least one class, or skip this alternative.")
    return problem.with_assignment(row, hands / hands.sum(), hands.sum())
