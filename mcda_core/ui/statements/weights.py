"""The forms for how much a criterion or a group counts."""

import streamlit as st

from mcda_core.problem import Problem
from mcda_core.statements import AtLeastAsImportant, WeightBound
from mcda_core.ui.statements import changing

_COMPARED, _BOUNDED = "counts at least as much as", "counts for a share of"
_OTHER, _SHARE = "stated-other", "stated-share"


def form(problem: Problem, place: str) -> None:
    titles = {name: f"{name} (group)" for name in problem.groups} | {name: name for name in problem.criterion_names}
    with st.container(horizontal=True, gap="xsmall"):
        name = _choose("Criterion", titles, "stated-criterion")
        others = {other: title for other, title in titles.items() if not _overlap(problem, name, other)}
        kinds = [_COMPARED, _BOUNDED] if others else [_BOUNDED]
        kind = st.selectbox("Kind of statement", kinds, key="stated-kind", label_visibility="collapsed")
    if kind == _COMPARED:
        with changing.form(place, lambda: AtLeastAsImportant(name, st.session_state[_OTHER])):
            _choose("Other criterion", others, _OTHER)
    else:
        with changing.form(place, lambda: WeightBound(name, *(end / 100 for end in st.session_state[_SHARE]))):
            st.slider("Share", 0, 100, (20, 100), format="%d%%", key=_SHARE, label_visibility="collapsed")
            st.caption("For an exact share, bring the two ends together.")


def _choose(label: str, titles: dict[str, str], key: str) -> str:
    return st.selectbox(label, list(titles), format_func=titles.__getitem__, key=key, label_visibility="collapsed")


def _overlap(problem: Problem, first: str, second: str) -> bool:
    """A group counts at least as much as any of its criteria, so there is nothing to state between them."""
    group_of = {criterion.name: criterion.group for criterion in problem.criteria}
    return first in (second, group_of.get(second)) or second == group_of.get(first)
