"""Taking the votes on one alternative: by name, or by a show of hands."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.problem.pooling import with_votes
from mcda_core.ui import notices, state
from mcda_core.ui.text import plain

_BY_NAME, _BY_HANDS = "By name", "Show of hands"
_MOST_NAMED_AT_FIRST = 12
_MOST_LETTERS_ON_BUTTONS = 48


def show(problem: Problem, row: int, record: Callable[[Problem, int], None], skip: Callable[[int], None]) -> None:
    """`record` gets the problem with the votes in it."""
    by_name = _choose_way(problem) == _BY_NAME
    # The key changes with the votes already cast, so the form always starts from them.
    cast = hash((problem.classes, *((each.participant, each.credibilities[row].tobytes()) for each in problem.ballots)))
    key = state.key(f"vote-{row}-{cast}-{hash(problem.credibilities[row].tobytes())}")
    read = _named_votes if by_name else _counted_hands

    @notices.callback
    def submit() -> None:
        record(read(state.current().problem, row, key), row)

    with st.form("vote", border=False, enter_to_submit=False), st.container(key="votes", gap="xsmall"):
        if by_name:
            _ask_each(problem, row, key)
        else:
            _ask_for_hands(problem, key)
        st.space("xxsmall")
        with st.container(horizontal=True, vertical_alignment="center"):
            st.form_submit_button("Record and go on", type="primary", icon=":material/how_to_vote:", on_click=submit)
            st.form_submit_button("Skip", on_click=skip, args=(row,))
            hint = "In doubt, pick two classes." if by_name else "Count the hands for each class."
            st.caption(hint, width="stretch")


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
    for place, ballot in enumerate(problem.ballots):
        held = [classes[index] for index in np.flatnonzero(ballot.credibilities[row])]
        label, own_key = plain(ballot.participant), f"{key}-by-{place}"
        name, choice = st.columns([1, 2], vertical_alignment="center", gap="xsmall")
        name.text(ballot.participant)
        if on_buttons:
            choice.segmented_control(
                label,
                classes,
                selection_mode="multi",
                default=held,
                format_func=plain,
                key=own_key,
                label_visibility="collapsed",
                width="stretch",
            )
        else:
            choice.multiselect(label, classes, held, key=own_key, placeholder="No vote", label_visibility="collapsed")


def _ask_for_hands(problem: Problem, key: str) -> None:
    with st.grid(2 if len(problem.classes) <= 4 else 3, min_column_width=150):
        for index, name in enumerate(problem.classes):
            st.number_input(plain(name), 0, 1_000_000, key=f"{key}-hands-{index}")


def _named_votes(problem: Problem, row: int, key: str) -> Problem:
    votes = {}
    for place, ballot in enumerate(problem.ballots):
        picked, earlier = np.isin(problem.classes, st.session_state[f"{key}-by-{place}"]), ballot.credibilities[row]
        # Buttons cannot show a vote such as 70% and 30%, so one that is left alone keeps its shares.
        votes[ballot.participant] = earlier if (picked == (earlier > 0)).all() else picked / max(picked.sum(), 1)
    if not any(vote.any() for vote in votes.values()):
        raise InputError("Nobody has voted yet. Pick a class for at least one participant, or skip this alternative.")
    return with_votes(problem, row, votes)


def _counted_hands(problem: Problem, row: int, key: str) -> Problem:
    hands = np.array([st.session_state[f"{key}-hands-{index}"] for index in range(len(problem.classes))], dtype=float)
    if not hands.any():
        raise InputError("No hands were counted. Enter the votes for at least one class, or skip this alternative.")
    return problem.with_assignment(row, hands / hands.sum(), hands.sum())
