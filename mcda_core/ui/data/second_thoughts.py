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
        if changed := [new for old, new in zip(problem.criteria, turned.criteria, strict=True) if old != new]:
            ends = listed([each.name for each in changed if each.kind.sign])
            peaks = listed([each.name for each in changed if not each.kind.sign])
            ways = [f"the other end for {ends}"] if ends else []
            if peaks:
                ways.append(f"a best score in the middle for {peaks}")
            st.info(f"Your examples now suggest {', and '.join(ways)}.", icon=":material/swap_vert:")
            follow = notices.callback(state.change_problem)
            st.button("Follow them" if peaks else "Turn round", on_click=follow, args=(turned, "Follow the examples"))


def turned_between(problem: Problem, other: Problem) -> list[str]:
    return [old.name for old, new in zip(problem.criteria, other.criteria, strict=True) if old != new]
