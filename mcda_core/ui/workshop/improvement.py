"""What would make it Good? The smallest changes, each of which can be tried in the what-if controls."""

from dataclasses import replace

import streamlit as st

from mcda_core.decision import Decisions
from mcda_core.insight.improvement import Improvements, Plan
from mcda_core.insight.obstacles import what_it_takes
from mcda_core.results import Results
from mcda_core.ui import notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.text import listed, plain, strong
from mcda_core.ui.workshop import parts, scenario

_SINGLES_AT_ONCE = 8


def show(decisions: Decisions) -> None:
    """For the alternative that is chosen above, where its class is explained."""
    results, problem, row = decisions.results, decisions.problem, parts.row_in_focus(decisions.results)
    with st.container(horizontal=True, vertical_alignment="center"):
        assigned = decisions.decided[row]
        better = problem.classes[assigned + 1 :]
        question = "What would make it" if better else "There is no better class."
        st.markdown(
            f"{strong(problem.labels[row])} is {strong(problem.classes[assigned])}. {question}", width="content"
        )
        if better:
            key = f"target-above-{assigned}"
            target = st.selectbox("Target class", better, key=key, label_visibility="collapsed", width=200)
    grid = st.grid(2 if better else 1, min_column_width=440, border=True)
    if better:
        with grid.cell(), st.container(gap="small"):
            obstacles = memo("improvements", (results, row, target), lambda: what_it_takes(decisions, row, target))
            for sentence in obstacles.sentences:
                st.info(plain(sentence), icon=":material/gavel:")
            if obstacles.improvements:
                _plans(results, row, target, obstacles.improvements)
    with grid.cell():
        scenario.show(results, row)


def _plans(results: Results, row: int, target: str, found: Improvements) -> None:
    problem = results.problem
    with parts.card("The smallest change overall"):
        if found.combined:
            _plan(results, row, found.combined, "combined")
            if len(found.combined.changes) == 1:
                st.caption("No mix of changes is smaller than this one alone.")
        else:
            best = "the examples' best scores" if problem.stated_weights is None else "the best scores"
            st.markdown(f"Even {best} on the criteria that can change would not make it {plain(target)}.")
    with parts.card("On one criterion alone"):
        places = [st.container(gap="xsmall")] * _SINGLES_AT_ONCE
        if (n_more := len(found.single) - _SINGLES_AT_ONCE) > 0:
            places += [st.expander(f"{n_more} more")] * n_more
        for place, plan in zip(places, found.single, strict=False):
            with place:
                _plan(results, row, plan, f"single-{plan.changes[0].criterion}")
        enough = {plan.changes[0].criterion for plan in found.single}
        if short := [name for index, name in enumerate(problem.criterion_names) if index not in enough]:
            st.caption(f"Not enough alone, within {_reach(results)}: {listed(short, 6)}.")
    _changeable(results)


def _reach(results: Results) -> str:
    return "the examples' range" if results.fit.problem.stated_weights is None else "the scale"


def _plan(results: Results, row: int, plan: Plan, key: str) -> None:
    lines = []
    for change in plan.changes:
        criterion = results.problem.criteria[change.criterion]
        before = criterion.show(results.problem.scores[row, change.criterion])
        fixed = "" if criterion.changeable else " :gray-badge[cannot change]"
        lines.append(f"{plain(criterion.name)}: {plain(before)} → {strong(criterion.show(change.after))}{fixed}")
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown("  \n".join(lines), width="stretch")
        scores = {change.criterion: change.after for change in plan.changes}
        st.button("Try it", key=f"try-{key}", on_click=scenario.set_scores, args=(results, row, scores))


def _changeable(results: Results) -> None:
    criteria = results.problem.criteria
    st.session_state["changeable"] = [criterion.name for criterion in criteria if criterion.changeable]
    st.pills(
        ":gray[Criteria that can change]",
        results.problem.criterion_names,
        selection_mode="multi",
        format_func=plain,
        key="changeable",
        on_change=_save_changeable,
        wrap=True,
        help=f"The change overall is the least total movement on these, each as a share of {_reach(results)}.",
    )


@notices.callback
def _save_changeable() -> None:
    problem = state.current().problem
    criteria = tuple(replace(each, changeable=each.name in st.session_state["changeable"]) for each in problem.criteria)
    state.change_problem(replace(problem, criteria=criteria), "Mark what can change")
