"""Why is this one Fair?"""

import streamlit as st

from mcda_core.charts.explanation import contributions_chart, standing_chart
from mcda_core.decision import Decisions
from mcda_core.insight import explain
from mcda_core.insight.explanation import Explanation
from mcda_core.problem.credibilities import describe
from mcda_core.results import Results
from mcda_core.ui import frame
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain, strong
from mcda_core.ui.workshop import parts, robustness


def show(decisions: Decisions) -> None:
    results = decisions.results
    parts.use_styles()
    with st.container(horizontal=True, vertical_alignment="center"):
        row = parts.pick_alternative(results)
        why = memo("why", (results, row), lambda: explain(results, row))
        with st.container(key="answer", gap=None):
            if decisions.sources[row] == "model":
                st.markdown(plain(why.sentence))
            else:
                decided = results.problem.classes[decisions.decided[row]]
                st.markdown(f"The decision is {strong(decided)}. {plain(decisions.reasons[row])}")
                st.caption(f"By the model alone: {plain(why.sentence)}")
    grid = st.grid(2, min_column_width=440, border=True)
    with grid.cell(), parts.card("What each criterion adds"):
        frame.chart(memo("contributions", why, lambda: contributions_chart(results, why)), "contributions")
        if results.flags[row]:
            st.caption(f":orange-badge[Flagged] {plain(results.flags[row])}")
    with grid.cell(), st.container(gap="xsmall"):
        with parts.card("Where it stands", _standing(results, why)):
            classes, model = results.problem.classes, results.fit.model
            frame.chart(memo("standing", why, lambda: standing_chart(classes, model, why.value)), "standing")
            st.markdown(_certainty(decisions, row))
        if why.similar:
            with parts.card("The most similar examples"):
                _similar(results, why)


def _standing(results: Results, why: Explanation) -> str:
    classes = results.problem.classes
    sides = [(why.below, "clear of"), (why.above, "short of")]
    facts = [f"{side.margin} {words} {plain(classes[side.class_index])}" for side, words in sides if side]
    return f"It is {', and '.join(facts)}." if facts else ""


def _certainty(decisions: Decisions, row: int) -> str:
    results = decisions.results
    lines = [f":gray[Credibility:] {plain(describe(results.credibilities[row], results.problem.classes))}"]
    if shares := robustness.shares_of(decisions):
        verdict = "firm" if shares.firm[row] else "borderline"
        lines.append(f":gray[Resampling:] **{verdict}**, as {shares.agreement[row]:.0%} of the models agree")
    return "  \n".join(lines)


def _similar(results: Results, why: Explanation) -> None:
    problem, lines = results.problem, []
    for each in why.similar:
        criterion, score = problem.criteria[each.differs_most], problem.scores[each.row, each.differs_most]
        unlike = f"differs most on {criterion.name} ({criterion.show(score)})" if each.distance else "the same in value"
        given = describe(problem.credibilities[each.row], problem.classes)
        lines.append(f"{strong(problem.labels[each.row])}: {plain(given)} :small[:gray[· {plain(unlike)}]]")
    st.markdown("  \n".join(lines))
