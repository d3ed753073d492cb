"""What votes replace, of which the group is told: an open range such as "Good or better", or a declared conflict."""

from collections.abc import Sequence

import numpy as np
import streamlit as st

from mcda_core.problem import Problem
from mcda_core.problem.participation import abstentions
from mcda_core.support import phrases
from mcda_core.ui import notices, state
from mcda_core.ui.text import plain

_MOST_NAMED = 5


def forewarn(problem: Problem, rows: Sequence[int]) -> None:
    if ranged := [row for row in rows if problem.is_range[row]]:
        st.caption(f":orange[Recording votes will replace {plain(_in_words(problem, ranged))}.]")


def change_votes(voted: Problem, label: str) -> None:
    """Make the table with new votes the project's, and say what they have replaced."""
    before = state.current().problem
    state.change_problem(voted, label)
    if replaced := np.flatnonzero(before.is_range & ~voted.is_range).tolist():
        notices.warn(f"The votes have replaced {_in_words(before, replaced)}. Undo takes that back.")
    ballots = {ballot.participant: ballot for ballot in voted.ballots if not ballot.is_anonymous}
    for each in (each for each in abstentions(before) if each.reason == "conflict" and each.participant in ballots):
        if ballots[each.participant or ""].voted[each.row]:
            notices.warn(
                f"{each.participant} had declared a conflict of interest on {before.labels[each.row]}, and has now "
                "voted on it. The vote replaces the declaration. Undo takes that back."
            )


def _in_words(problem: Problem, rows: Sequence[int]) -> str:
    ranges = (f'"{given}" for {problem.labels[row]}' for row, given in zip(rows, problem.given(rows), strict=True))
    return phrases.listed(ranges, _MOST_NAMED)
