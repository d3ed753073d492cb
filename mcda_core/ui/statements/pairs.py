"""The form for "A is better than B": two alternatives side by side, and a button for each answer."""

import html
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial

import numpy as np
import streamlit as st

from mcda_core.insight.statement_effect import beyond_the_model, told_apart
from mcda_core.insight.value_scale import ValueScale
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.statements import Alternative, Better
from mcda_core.ui import state, tables
from mcda_core.ui.statements import changing
from mcda_core.ui.text import plain

_MOST_LINES = 8
"""More criteria than this scroll, so that the buttons stay in view."""


def offer(label: str, problem: Problem, firsts: Sequence[int], seconds: Sequence[int], place: str, key: str) -> None:
    """The form, folded away, on rows of `problem`. Where a side has several, the user chooses among them."""

    def view() -> None:
        project = state.current()
        left, right = (project.problem.rows_with_ids(problem.ids[list(rows)]).tolist() for rows in (firsts, seconds))
        form(project, left, right, place, key)

    changing.fold(label, view, f"pair-{key}")


def form(project: Project, firsts: Sequence[int], seconds: Sequence[int], place: str, key: str) -> None:
    problem = project.problem
    has_choice = len(firsts) > 1 or len(seconds) > 1
    with st.container(horizontal=True, gap="xsmall", wrap=False) if has_choice else nullcontext():
        first = _choose("One alternative", problem, firsts, f"{key}-first")
        second = _choose("Another alternative", problem, [row for row in seconds if row != first], f"{key}-second")
    if first is None or second is None:
        st.caption("This takes two alternatives.")
        return
    _side_by_side(project, first, second)
    if project.decisions and (fixed := beyond_the_model(project.decisions, first, second)):
        st.caption(f"A statement moves only the values: {plain(fixed)}.")
    if project.settings.keep_weights:
        st.caption("The stated weights are kept, so no statement can turn these two round. An override can.")
    named = {row: Alternative(problem.labels[row], int(problem.ids[row])) for row in (first, second)}
    for side, (better, worse) in enumerate([(first, second), (second, first)]):
        make = partial(Better, named[better], named[worse])
        st.button(plain(make()), key=f"better-{key}-{side}", on_click=changing.add, args=(make, place), width="stretch")
    changing.show_refusal(place)


def _choose(label: str, problem: Problem, rows: Sequence[int], key: str) -> int | None:
    if len(rows) < 2:
        return rows[0] if rows else None
    options = [problem.labels[row] for row in rows]
    return rows[options.index(st.selectbox(label, options, key=key, label_visibility="collapsed"))]


def _side_by_side(project: Project, first: int, second: int) -> None:
    problem, rows = project.problem, [first, second]
    lines, decisions = [], project.decisions
    if decisions:
        results = decisions.results
        scale, earned = ValueScale.of(results.fit), results.fit.model.contributions(results.scores[rows])
        weights = results.fit.model.weights
        lines.append(_line("Decision", [problem.classes[index] for index in decisions.decided[rows]]))
        lines.append(_line(scale.title, told_apart(scale, results.values[rows])))
    for group, members in tables.sections(problem).items():
        if problem.groups:
            own = list(members)
            adds = (
                [f"adds {scale.show_part(each[own].sum(), weights[own].sum())}" for each in earned] if decisions else []
            )
            cells = "".join(f"<td>{text}</td>" for text in adds or ("", ""))
            lines.append(f'<tr class="group"><th>{html.escape(group or tables.NO_GROUP)}</th>{cells}</tr>')
        for index in members:
            criterion, scores = problem.criteria[index], problem.scores[rows, index]
            merits = criterion.kind.merits(scores)
            leads = [bool(np.all(a >= b) and np.any(a > b)) for a, b in (merits, merits[::-1])]
            lines.append(_line(criterion.name, [criterion.show(score) for score in scores], leads))
    names = "".join(f"<th>{html.escape(problem.labels[row])}</th>" for row in rows)
    style = "side-by-side long" if len(problem.criteria) > _MOST_LINES else "side-by-side"
    head = f"<thead><tr><td>The better score is bold</td>{names}</tr></thead>"
    st.html(f'<div class="{style}"><table>{head}<tbody>{"".join(lines)}</tbody></table></div>')


def _line(title: str, texts: Sequence[str], leads: Sequence[bool] = (False, False)) -> str:
    cells = (
        f"<td><b>{html.escape(text)}</b></td>" if is_ahead else f"<td>{html.escape(text)}</td>"
        for text, is_ahead in zip(texts, leads, strict=True)
    )
    return f"<tr><td>{html.escape(title)}</td>{''.join(cells)}</tr>"
