"""What the grid and its short cuts share: half-typed rows and ticks, which are not part of the project."""

from dataclasses import dataclass, field
from typing import cast

import numpy as np
import streamlit as st

from mcda_core.problem import Problem
from mcda_core.problem.bookmark import Bookmark
from mcda_core.problem.worksheet import Worksheet
from mcda_core.support.arrays import Floats
from mcda_core.ui import state
from mcda_core.ui.memo import memo
from mcda_core.ui.text import listed
from mcda_core.workspace.scratch import TypedRow


@dataclass(eq=False)
class Draft:
    sheet: Worksheet = field(default_factory=Worksheet)
    ticked: set[int] = field(default_factory=set)
    refusals: int = 0
    """Edits that were turned down. Each renews the grid, which would otherwise go on showing it."""


def current_draft() -> Draft:
    problem = state.current().problem
    return memo("examples-draft", (state.key("draft"), problem.names, problem.class_keys), lambda: _restored(problem))


def _restored(problem: Problem) -> Draft:
    draft = Draft()
    for each in state.scratch().typed:
        row, typed, saved = (
            each.on.row_in(problem),
            *(each.on.by_class(problem, part) for part in (each.percentages, each.saved)),
        )
        if row is not None and typed is not None and np.array_equal(cast(Floats, saved), problem.credibilities[row]):
            draft.sheet.enter(problem, row, {index: cell or None for index, cell in enumerate(typed.tolist())})
    return draft


def warn_if_unfinished() -> None:
    """Warn, on the pages after Examples, of rows whose typed credibilities do not add up and so are not used."""
    problem = state.current().problem
    if rows := current_draft().sheet.unfinished(problem):
        names = listed([problem.labels[row] for row in rows])
        st.warning(f"What you typed for {names} does not add up to 100%, so it is not used. Finish it under Examples.")


def commit(problem: Problem, label: str) -> None:
    if problem is not state.current().problem:
        state.change_problem(problem, label)
    rows = (
        TypedRow(on=Bookmark.of(problem, row), percentages=cells.tolist(), saved=problem.credibilities[row].tolist())
        for row, cells in current_draft().sheet.typed(problem).items()
    )
    state.jot(typed=tuple(rows))
