"""The policy for missing scores."""

from dataclasses import replace

import streamlit as st

from mcda_core.problem import MissingPolicy, Problem
from mcda_core.problem.kinds import gaps_in_words
from mcda_core.support.phrases import counted
from mcda_core.ui import learning, notices, state

TITLES: dict[MissingPolicy, str] = {
    "auto": "Let the examples decide",
    "median": "Count a gap as a typical score",
    "worst": "Count a gap as the worst score",
    "own": "Give a gap a value of its own",
    "skip": "Do not learn from rows with gaps",
}


def show(problem: Problem) -> None:
    st.subheader("Missing scores", anchor=False)
    key = state.fresh_key("missing")
    st.radio(
        f"In {counted(int(problem.has_gaps.sum()), 'row')}. The results give the classes that each could fall in.",
        list(TITLES),
        index=list(TITLES).index(problem.missing),
        format_func=TITLES.__getitem__,
        key=key,
        on_change=_choose,
        args=(key,),
    )
    meaning = gaps_in_words(problem.missing, learning.makes_a_scorecard(state.current()))
    st.caption(f"Now {meaning}. A criterion can differ, under its **Edit**.")


@notices.callback
def _choose(key: str) -> None:
    state.change_problem(replace(state.current().problem, missing=st.session_state[key]), "Change the policy for gaps")
