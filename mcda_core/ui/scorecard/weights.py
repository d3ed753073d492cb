"""The stated weights, asked as swings, with the share that each comes to."""

import numpy as np
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.problem.scorecard_edits import with_weights
from mcda_core.support.arrays import Floats
from mcda_core.ui import notices, state, tables
from mcda_core.ui.scorecard import editing, scales
from mcda_core.ui.text import plain, strong

_FIELD_WIDTH, _SHARE_WIDTH = 76, 104
_MOST_SENTENCES = 8


def show(problem: Problem, shares: Floats) -> None:
    with st.container(gap=None):
        st.markdown("**What each criterion is worth**")
        advice = "Use any unit: twice the number counts twice as much."
        if {each.weight for each in problem.criteria} <= {editing.FIRST_WEIGHT, None} and not problem.group_weights:
            advice = f"They start out equal, so type your own. {advice}"
        if problem.groups:
            advice += " A group's criteria divide its weight. Left empty, that is the sum of theirs."
        st.caption(advice)
    with st.container(key="swings", gap=None):
        if _is_long(problem):
            with st.container(key="swing-headings", horizontal=True, wrap=False):
                st.caption("Going from the worst score to the best on", width="stretch")
                st.caption("is worth", width=_FIELD_WIDTH, text_alignment="right")
                st.caption("Share", width=_SHARE_WIDTH, text_alignment="center")
        for group, members in tables.sections(problem).items():
            if group:
                _group(problem, group, shares)
            elif problem.groups:
                st.container(key="swing-group-none").markdown(f"**{tables.NO_GROUP}**")
            for index in members:
                _criterion(problem, index, shares)
    if any(map(scales.is_assumed, problem.criteria)):
        st.caption(
            "*Assumed* ends are a guess: the range that the table had when the weights were given, or which end is "
            "best. More rows never move them. Set your own with the pencil."
        )


def _is_long(problem: Problem) -> bool:
    """In a long list, names are easier to find at the start of a line than in a sentence each."""
    return len(problem.criteria) > _MOST_SENTENCES


def _group(problem: Problem, name: str, shares: Floats) -> None:
    members = list(problem.groups[name])
    total = sum(problem.criteria[index].weight or 0 for index in members)
    with st.container(key=f"swing-group-{members[0]}", horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(f"{strong(name)} :gray[as a whole]", width="stretch")
        _field(name, f"group-weight-{members[0]}", problem.group_weights.get(name), f"{total:g}")
        _share(float(shares[members].sum()), shares, problem)
    editing.show_refusal(f"weight of {name}")


def _criterion(problem: Problem, index: int, shares: Floats) -> None:
    criterion = problem.criteria[index]
    with st.container(key=f"swing-{index}", horizontal=True, vertical_alignment="center", wrap=False):
        if criterion.weight or editing.can_be_weighed(criterion):
            st.markdown(scales.swing(criterion, in_short=_is_long(problem)), width="stretch")
            if not criterion.levels:
                scales.menu(problem, index)
            weight = _equal_parts(problem, criterion.group).get(criterion.name, criterion.weight)
            _field(criterion.name, f"weight-{index}", weight, "0")
        else:
            cure = "Put its levels in order" if criterion.levels else "Say which score is best"
            st.markdown(f"{strong(criterion.name)} :gray[has no best score yet. {cure} under Data.]", width="stretch")
        _share(float(shares[index]), shares, problem)
    editing.show_refusal(f"weight of {criterion.name}")


def _equal_parts(problem: Problem, group: str) -> dict[str, float]:
    """A group's weight is divided equally while none of its criteria has one, so they show as having the same."""
    members = [problem.criteria[index] for index in problem.groups.get(group, ())]
    is_open = group in problem.group_weights and all(each.weight is None for each in members)
    return {each.name: editing.FIRST_WEIGHT for each in members if is_open}


def _field(name: str, part: str, weight: float | None, placeholder: str) -> None:
    key = editing.field(part, weight)
    st.number_input(
        f"Weight of {plain(name)}",
        value=None,
        step=1.0,
        format="%.6g",
        placeholder=placeholder,
        key=key,
        on_change=_set_weight,
        args=(name, key),
        label_visibility="collapsed",
        width=_FIELD_WIDTH,
    )


def _share(share: float, shares: Floats, problem: Problem) -> None:
    largest = max([shares.max(), *(shares[list(members)].sum() for members in problem.groups.values())])
    # Among many criteria, whole percentages would hide the differences, and would not add up to their subtotal.
    digits = 0 if np.allclose(shares, shares.round(2), rtol=0, atol=1e-9) else 1
    bar = f'<span><i style="width:{share / largest:.1%}"></i></span>'
    st.html(f'<div class="swing-share"><b>{share:.{digits}%}</b>{bar}</div>', width=_SHARE_WIDTH)


@notices.callback
def _set_weight(name: str, key: str) -> None:
    problem = state.current().problem
    # The first weight within a group must not take the others' equal parts away.
    group = next((each.group for each in problem.criteria if each.name == name), "")
    with editing.refused_at(f"weight of {name}"):
        problem = with_weights(problem, {**_equal_parts(problem, group), name: st.session_state[key]})
        if problem.stated_weights is None:
            raise InputError(
                "Some criterion needs a weight above 0. To do without weights, press Remove the scorecard."
            )
        editing.change(problem, f"Change the weight of {name}")
