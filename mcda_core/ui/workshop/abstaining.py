"""Abstentions and conflicts of interest: the menu that records them without phones, and the list of them all."""

from collections.abc import Callable, Collection
from itertools import groupby

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.problem import Ballot, Problem
from mcda_core.problem.ballot import ABSTENTION_WORDS, Abstention, Answer
from mcda_core.problem.participation import abstentions, who_stood_aside
from mcda_core.problem.pooling import pool_ballots
from mcda_core.support.texts import text_key
from mcda_core.ui import frame, learning, notices, state, tables
from mcda_core.ui.workshop import parts, replacing

_ROWS_IN_VIEW = 8


def on_record(problem: Problem, row: int) -> str:
    """Who has abstained or declared a conflict on this row, in plain text. Empty if nobody has."""
    return who_stood_aside([each for each in abstentions(problem) if each.row == row])


def offer(problem: Problem, row: int, then: Callable[[Collection[str]], None]) -> None:
    """`then` gets the names of those whose answer has changed."""
    with st.container(horizontal=True, vertical_alignment="center"):
        frame.menu("Abstain or declare a conflict", lambda: _ask(problem, row, then), "abstaining", ":material/block:")
        st.text(on_record(problem, row), width="stretch")


def show_all(problem: Problem) -> None:
    by_row = {row: who_stood_aside(list(its)) for row, its in groupby(abstentions(problem), lambda each: each.row)}
    if not by_row:
        return
    meaning = "These people cast no vote on these alternatives."
    with st.container(border=True), parts.card("Abstentions and conflicts of interest", meaning):
        cells = pd.DataFrame({"Alternative": [problem.labels[row] for row in by_row], "Who": list(by_row.values())})
        st.dataframe(cells, hide_index=True, height=tables.height(len(cells), _ROWS_IN_VIEW))


def _ask(problem: Problem, row: int, then: Callable[[Collection[str]], None]) -> None:
    people = [each for each in problem.ballots if not each.is_anonymous]
    for reason, words in ABSTENTION_WORDS.items():
        key = state.fresh_key(f"{reason}-on-{row}")
        st.multiselect(
            words,
            [each.participant for each in people],
            [each.participant for each in people if _has(each, row, reason)],
            key=key,
            placeholder="Choose or type a name",
            accept_new_options=True,
            on_change=_record,
            args=(row, reason, key, then),
            width=320,
        )
    st.caption("This is recorded at once, in place of any vote of theirs.", width=320)


def _has(ballot: Ballot, row: int, reason: Abstention) -> bool:
    return isinstance(answer := ballot.answer(row), str) and answer == reason


@notices.callback
def _record(row: int, reason: Abstention, key: str, then: Callable[[Collection[str]], None]) -> None:
    problem = state.current().problem
    chosen = {text_key(name): name.strip() for name in st.session_state[key] if text_key(name)}
    known = {text_key(each.participant) for each in problem.ballots}
    nothing = np.zeros(problem.credibilities.shape)
    ballots = [*problem.ballots, *(Ballot(name, nothing) for its, name in chosen.items() if its not in known)]
    changed = []
    for place, ballot in enumerate(ballots):
        is_chosen = text_key(ballot.participant) in chosen
        if is_chosen != _has(ballot, row, reason) and not ballot.is_anonymous:
            answer: Answer = reason if is_chosen else nothing[row]
            ballots[place] = ballot.with_answers({row: answer})
            changed.append(ballot.participant)
    if changed:
        replacing.change_votes(pool_ballots(problem, ballots), f"Change who votes on {problem.labels[row]}")
        then(changed)
        learning.follow_change()
