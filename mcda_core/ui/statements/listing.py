"""The one list of all that has been stated."""

import math
from collections.abc import Sequence

import numpy as np
import streamlit as st

from mcda_core.insight.statement_cost import StatementCosts
from mcda_core.project import Project
from mcda_core.statements import Statement
from mcda_core.support.phrases import counted, listed, quoted
from mcda_core.ui import frame
from mcda_core.ui.memo import memo
from mcda_core.ui.statements import changing, costs
from mcda_core.ui.text import plain
from mcda_core.workspace.statement_troubles import Troubles, troubles_of

WEIGHTS, CURVES, PAIRS = "Weights", "Curves", "Alternatives"
_ALL, _BINDING = "All", "Shape the model"
_AT_ONCE = 10
_MOST_RANGES_NAMED = 4


def show(project: Project, found: StatementCosts | None, place: str) -> None:
    troubles = memo("statement-troubles", project, lambda: troubles_of(project))
    each_cost = {each.statement: each for each in found.each} if found else {}
    # The newest is the one being talked about, unless others keep the model from being learned.
    statements = sorted(dict.fromkeys(project.settings.statements[::-1]), key=lambda each: each not in troubles)
    if len(statements) > _AT_ONCE:
        statements = _narrowed(statements, [each for each, cost in each_cost.items() if cost.binds])
    with st.container(key="statements", gap=None):
        for statement in statements:
            if statement in troubles:
                remark = _trouble(statement, troubles)
            elif project.fit and found and statement in each_cost:
                remark = costs.in_words(project.problem, project.fit, each_cost[statement], found.with_all)
            else:
                remark = ":gray-badge[Waiting for the model]"
            key = str(project.settings.statements.index(statement))
            changing.removable(statement, place, key, f"{plain(statement)}  \n:small[{remark}]")
        _open_ranges(project)


def _topic(statement: Statement) -> str:
    return PAIRS if statement.alternatives else CURVES if statement.curve else WEIGHTS


def _narrowed(statements: Sequence[Statement], binding: Sequence[Statement]) -> list[Statement]:
    """One page of one part of a long list."""
    parts = {
        _ALL: list(statements),
        **{topic: [each for each in statements if _topic(each) == topic] for topic in (WEIGHTS, CURVES, PAIRS)},
        _BINDING: [each for each in statements if each in binding],
    }
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        # The labels hold no counts, since a choice would be forgotten whenever its label changed.
        part = st.pills(
            "Show", list(parts), default=_ALL, required=True, key="statements-part", label_visibility="collapsed"
        )
        chosen = parts[part]
        n_pages = math.ceil(len(chosen) / _AT_ONCE)
        page = st.pagination(n_pages, key=f"statements-{part}-page-of-{n_pages}") if n_pages > 1 else 1
    first, last = (page - 1) * _AT_ONCE, min(page * _AT_ONCE, len(chosen))
    st.caption(f"{first + 1} to {last} of {len(chosen):,}, the newest first." if chosen else "There is none.")
    return chosen[first:last]


def _trouble(statement: Statement, troubles: Troubles) -> str:
    if statement in troubles.misfits:
        return ":red-badge[Does not fit the table] :gray[Remove it, and state it anew.]"
    some, reason = next(each for each in zip(troubles.conflicts, troubles.reasons, strict=True) if statement in each[0])
    others = listed((quoted(str(each)) for each in some if each != statement), 3)
    cure = f"It cannot hold with {others}.{reason} Remove one." if others else f"It cannot hold.{reason} Remove it."
    return f":red-badge[Conflict] :gray[{plain(cure)}]"


def _open_ranges(project: Project) -> None:
    problem = project.problem
    if not len(rows := np.flatnonzero(problem.is_range & ~problem.excluded)):
        return
    named = rows[:_MOST_RANGES_NAMED]
    ranges = [f"{problem.labels[row]} is {words}" for row, words in zip(named, problem.given(named), strict=True)]
    opening = counted(len(rows), "example gives", "examples give")
    line = plain(f"{opening} only a range: {listed(ranges + [''] * (len(rows) - len(named)), _MOST_RANGES_NAMED)}")
    if project.results and not project.is_outdated:
        inside = np.count_nonzero(problem.credibilities[rows, project.results.assigned[rows]])
        line += f"  \n:small[:gray[The model by itself puts {inside:,} of {len(rows):,} within the range.]]"
    with st.container(key="statement-ranges", horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(line, width="stretch")
        frame.next_step("examples", "Change")
