"""What-if controls: an alternative's scores on sliders, sorted as they move. The table stays as it is."""

import html
import math
from collections.abc import Mapping
from contextlib import nullcontext

import numpy as np
import streamlit as st

from mcda_core.charts.explanation import standing_chart
from mcda_core.insight import what_if
from mcda_core.insight.improvement import known_scores
from mcda_core.insight.round_scores import step_exponent
from mcda_core.insight.subtotals import outline, sections
from mcda_core.insight.value_scale import ValueScale
from mcda_core.results import Results
from mcda_core.support.arrays import Floats
from mcda_core.ui import frame, notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.text import listed, plain, strong
from mcda_core.ui.workshop import parts

_LONGEST_LEVEL_ON_A_SLIDER = 16


def set_scores(results: Results, row: int, scores: Mapping[int, float]) -> None:
    """Put the controls on these scores, and all others back on the alternative's own."""
    tried = _tried(results, row)
    tried.clear()
    tried.update(scores)


def show(results: Results, row: int) -> None:
    problem, model, tried = results.problem, results.fit.model, _tried(results, row)
    outcome = what_if(results, row, {problem.criteria[index].name: score for index, score in tried.items()})
    own_class = int(min(results.assigned[row], problem.ceilings[row]))
    was = "" if outcome.capped == own_class else f" (was {html.escape(problem.classes[own_class])})"
    if outcome.capped < outcome.assigned:
        was += " by a knock-out"
    with st.container(gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            chip = parts.class_chip(problem.classes, outcome.capped)
            st.html(f'<div class="scenario-outcome"><b>What if?</b> {chip}{was}</div>')
            st.button("Reset", type="tertiary", disabled=not tried, on_click=tried.clear)
            st.button("Add to the table", type="tertiary", disabled=not tried, on_click=_keep, args=(row, tried))
        before = float(results.values[row]) if tried else None
        frame.chart(
            standing_chart(problem.classes, model, outcome.value, before, ValueScale.of(results.fit)), "scenario"
        )
        for place, section in enumerate(sections(outline(problem.criterion_names, problem.groups, model.weights))):
            title = f"{strong(section.name)} :gray[· counts {section.amount:.0%}]"
            with (
                st.expander(title, expanded=not place) if section.name else nullcontext(),
                st.grid(2, min_column_width=190, gap="small"),
            ):
                for index in section.members:
                    _control(results, row, index, outcome.scores)
        if outcome.outside.any():
            names = listed([problem.criteria[index].name for index in np.flatnonzero(outcome.outside)])
            found = "No example has such a score" if problem.stated_weights is None else "The scale has no such score"
            st.caption(f"{found} on {names}. It counts as the nearest one, or as a neutral category.")


def _tried(results: Results, row: int) -> dict[int, float]:
    scales = tuple((criterion.name, criterion.levels) for criterion in results.problem.criteria)
    return memo("tried-scores", (state.project_id(), row, scales, results.scores[row].tobytes()), dict)


def _control(results: Results, row: int, index: int, scores: Floats) -> None:
    criterion, tried, key = results.problem.criteria[index], _tried(results, row), f"what-if-{row}-{index}"
    label = plain(criterion.title)
    if np.isnan(results.problem.scores[row, index]) and index not in tried:
        label += " :gray[(missing)]"

    def moved() -> None:
        chosen = st.session_state[key]
        tried[index] = criterion.levels.index(chosen) if criterion.levels else chosen

    # A control cannot show a gap that has a value of its own, so it rests on the typical score until it is moved.
    scores = np.where(np.isnan(scores), [each.filler for each in results.fit.model.basis.marginals], scores)
    if len(criterion.levels) > 1:
        st.session_state[key] = criterion.levels[round(scores[index])]
        if criterion.kind.is_ordered and max(map(len, criterion.levels)) <= _LONGEST_LEVEL_ON_A_SLIDER:
            st.select_slider(label, criterion.levels, format_func=plain, key=key, on_change=moved)
        else:
            st.selectbox(label, criterion.levels[::-1], key=key, on_change=moved)
        return
    known = known_scores(results, index)
    own = np.nan_to_num(results.scores[row, index], nan=scores[index])
    ends = [known.min(), known.max(), own, scores[index]]
    if min(ends) < max(ends):
        exponent = step_exponent(criterion, known)
        step, digits = 10.0**exponent, max(-exponent, 0)
        low, high = (
            round(math.floor(min(ends) / step) * step, digits),
            round(math.ceil(max(ends) / step) * step, digits),
        )
        st.session_state[key] = float(np.clip(scores[index], low, high))
        # A slider suggests that more is better, so anything else has to be said.
        if criterion.kind.sign <= 0:
            label += f" :gray[· {criterion.kind.words}]"
        st.slider(label, low, high, step=step, format=f"%.{digits}f", key=key, on_change=moved)


@notices.callback
def _keep(row: int, tried: dict[int, float]) -> None:
    problem = state.current().problem
    scores, name = problem.scores[[row]], f"{problem.labels[row]} (what if)"
    scores[0, list(tried)] = list(tried.values())
    state.change_problem(problem.with_rows([name], scores), f"Add {name}")
    notices.toast(f"Added to the table as {name}.")
