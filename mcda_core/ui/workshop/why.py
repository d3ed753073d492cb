"""Why is this one Fair?"""

import numpy as np
import streamlit as st

from mcda_core.charts.explanation import contributions_chart, standing_chart
from mcda_core.decision import Decisions
from mcda_core.insight import explain
from mcda_core.insight.explanation import Explanation
from mcda_core.insight.value_scale import ValueScale, gives_credibilities
from mcda_core.problem.credibilities import describe
from mcda_core.results import Results
from mcda_core.ui import frame
from mcda_core.ui.memo import memo
from mcda_core.ui.statements import outcome, pairs
from mcda_core.ui.text import plain, strong
from mcda_core.ui.workshop import parts, robustness

_PLACE = "why"
_INVITATION = "Open one to see the two side by side, and to say which is better."


def show(decisions: Decisions) -> None:
    results, scale = decisions.results, ValueScale.of(decisions.results.fit)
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
    with grid.cell(), parts.card(f"What each {'group and ' if results.problem.groups else ''}criterion adds"):
        frame.chart(memo("contributions", why, lambda: contributions_chart(results, why)), "contributions")
        if results.flags[row]:
            st.caption(f":orange-badge[Flagged] {plain(results.flags[row])}")
    with grid.cell(), st.container(gap="xsmall"):
        with parts.card("Where it stands", _standing(results, why)):
            classes, model = results.problem.classes, results.fit.model
            figure = memo("standing", why, lambda: standing_chart(classes, model, why.value, scale=scale))
            frame.chart(figure, "standing")
            st.markdown(_certainty(decisions, row))
        if why.similar:
            with parts.card("The most similar examples", _INVITATION):
                _similar(results, why)
        elif neighbours := _neighbours(results, row):
            with parts.card("The nearest in value", _INVITATION):
                for other in neighbours:
                    decided = plain(results.problem.classes[decisions.decided[other]])
                    _beside(results, row, other, f"{decided} :gray[· {scale.show(results.values[other])}]")
        outcome.show(_PLACE)


def _standing(results: Results, why: Explanation) -> str:
    classes = results.problem.classes
    sides = [(why.below, "clear of"), (why.above, "short of")]
    facts = [f"{side.margin} {words} {plain(classes[side.class_index])}" for side, words in sides if side]
    return f"It is {', and '.join(facts)}." if facts else ""


def _certainty(decisions: Decisions, row: int) -> str:
    results, lines = decisions.results, []
    if gives_credibilities(results.fit.model):
        lines.append(f":gray[Credibility:] {plain(describe(results.credibilities[row], results.problem.classes))}")
    return "  \n".join(filter(None, [*lines, robustness.firmness_words(decisions, row)]))


def _similar(results: Results, why: Explanation) -> None:
    problem = results.problem
    for each, given in zip(why.similar, problem.given([each.row for each in why.similar]), strict=True):
        criterion, score = problem.criteria[each.differs_most], problem.scores[each.row, each.differs_most]
        unlike = f"differs most on {criterion.name} ({criterion.show(score)})" if each.distance else "the same in value"
        _beside(results, why.row, each.row, f"{plain(given)} :gray[· {plain(unlike)}]")


def _neighbours(results: Results, row: int) -> list[int]:
    """The alternatives just above and just below this one."""
    order = np.argsort(-results.values, kind="stable")
    order = order[~results.problem.earlier[order]].tolist()
    place = order.index(row)
    return order[max(place - 1, 0) : place] + order[place + 1 : place + 2]


def _beside(results: Results, row: int, other: int, remark: str) -> None:
    label = f"{strong(results.problem.labels[other])}: {remark}"
    pairs.offer(label, results.problem, [row], [other], _PLACE, f"why-{other}")
