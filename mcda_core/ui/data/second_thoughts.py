"""Directions that nobody has confirmed, and that the examples given since then run against."""

import streamlit as st

from mcda_core.problem import Problem
from mcda_core.ui import notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.text import listed
from mcda_core.workspace.suggestions import suggest_again


def offer(problem: Problem) -> None:
    turned = memo("data-suggestions", problem, lambda: suggest_again(problem))
    # The container is always there, so that the offer never moves the widgets below it and resets them.
    with st.container(key="second-thoughts", horizontal=True, vertical_alignment="center"):
        if names := turned_between(problem, turned):
            st.info(f"Your examples now suggest the other end for {listed(names)}.", icon=":material/swap_vert:")
            st.button(
                "Turn round", on_click=notices.callback(state.change_problem), args=(turned, "Turn criteria round")
            )


def turned_between(problem: Problem, other: Problem) -> list[str]:
    return [old.name for old, new in zip(problem.criteria, other.criteria, strict=True) if old != new]
