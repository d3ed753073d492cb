"""The table itself, with names and scores to edit."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.problem import Problem, TableColumn
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import counted
from mcda_core.support.units import money_in
from mcda_core.ui import notices, state, tables
from mcda_core.ui.memo import memo
from mcda_core.workspace import edits

_MOST_ROWS = 10_000
_VISIBLE_ROWS = 11
_RESTARTS = "_table-restarts"
_SEARCH = "data-search"
_NEW_NAME = "New alternative"


def show(problem: Problem) -> None:
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        search = tables.search_box(_SEARCH)
        group = tables.choose_group(problem, "data-group")
        only_gaps = st.toggle("Only rows with gaps", key="data-only-gaps")
        with_others = bool(problem.others) and st.toggle("Other columns", key="data-others")
        st.button("Add a row", icon=":material/add:", on_click=_add_row)
    # The choice of rows stands while they are edited, so that filling a gap does not move the row under the cursor.
    view = (state.key("data-table"), st.session_state.get(_RESTARTS, 0), len(problem), search, only_gaps)
    wanted = memo("data-rows", view, lambda: tables.matching(problem, search) & (problem.has_gaps | (not only_gaps)))
    rows = tables.this_round_first(problem, wanted)[:_MOST_ROWS]
    if not len(rows):
        st.info("No alternative matches. Change the search or the filter.", icon=":material/search_off:")
        return
    others, other_settings = tables.other_columns(problem, rows) if with_others else ({}, {})
    shown = _frame(problem, rows, group).assign(**others)
    key = f"data-table-{hash((view, problem.criteria, group, *others))}"
    edited = st.data_editor(
        shown,
        key=key,
        column_config=_settings(problem, group) | other_settings,
        hide_index=True,
        placeholder="",
        height=tables.height(len(rows), _VISIBLE_ROWS),
        on_change=_apply,
        args=(key, shown),
    )
    ticked = edited.index[edited["ticked"]].tolist()
    label = f"Delete {counted(len(ticked), 'row')}" if ticked else "Delete ticked rows"
    bar.button(
        label, key="delete-rows", icon=":material/delete:", disabled=not ticked, on_click=_delete, args=(ticked,)
    )
    cut = f" The first {_MOST_ROWS:,} rows are shown; search for others." if wanted.sum() > _MOST_ROWS else ""
    st.caption(f"Type into a cell, or paste a block of cells. Classes are assigned on the Examples page.{cut}")


def _frame(problem: Problem, rows: Integers, group: str | None = None) -> pd.DataFrame:
    scores, _ = tables.score_columns(problem, rows, group)
    for index in _money(problem, group):
        column = TableColumn.of_criterion(problem.criteria[index], problem.scores[rows, index])
        scores[f"score-{index}"] = [column.show(row) for row in range(len(rows))]
    given = np.array(problem.given(rows))
    if problem.earlier.any():
        given = np.where(problem.earlier[rows], np.char.add(given, " (earlier round)"), given)
    names = [problem.names[row] for row in rows]
    return pd.DataFrame({"ticked": False, "name": names, **scores, "given": given}, index=rows)


def _settings(problem: Problem, group: str | None = None) -> dict[str, Any]:
    column, headings = st.column_config, tables.score_headings(problem, group)
    width = tables.text_width(problem.names[:_MOST_ROWS], 130, 260)
    return {
        "ticked": column.CheckboxColumn("", width=36, pinned=True, help="Tick rows to delete them"),
        "name": column.TextColumn("Alternative", width=width, pinned=True, required=True),
        **{
            f"score-{index}": column.SelectboxColumn(heading, options=problem.criteria[index].levels)
            if problem.criteria[index].levels
            else column.NumberColumn(heading, format="%.12g")
            for index, heading in headings.items()
        },
        **{f"score-{at}": column.TextColumn(headings[at], alignment="right") for at in _money(problem, group)},
        "given": column.TextColumn("Class given", disabled=True),
    }


def _money(problem: Problem, group: str | None) -> list[int]:
    """These criteria are edited as text, since a cell for numbers would drop a typed "£30,500" without a word."""
    shown = {at: problem.criteria[at] for at in tables.score_headings(problem, group)}
    return [at for at, each in shown.items() if not each.levels and money_in(each.unit or each.style.currency)]


def _restart() -> None:
    st.session_state[_RESTARTS] = st.session_state.get(_RESTARTS, 0) + 1


@notices.callback
def _apply(key: str, shown: pd.DataFrame) -> None:
    names: dict[int, str] = {}
    scores: dict[tuple[int, int], Any] = {}
    others: dict[tuple[int, int], str] = {}
    for position, cells in st.session_state[key]["edited_rows"].items():
        row = int(shown.index[int(position)])
        # The browser repeats an edit until it has seen it come back in the data.
        for column, value in cells.items():
            before = shown.at[row, column]
            if column == "ticked" or value == before or (value is None and (before == "" or pd.isna(before))):
                continue
            if column == "name":
                names[row] = value or ""
            elif column.startswith("other-"):
                others[row, int(column.removeprefix("other-"))] = value or ""
            else:
                scores[row, int(column.removeprefix("score-"))] = value
    if not (names or scores or others):
        return
    try:
        edited = edits.with_other_cells(edits.with_cells(state.current().problem, names, scores), others)
        state.change_problem(edited, "Edit the table")
    except ValueError:
        _restart()
        raise


@notices.callback
def _add_row() -> None:
    problem = state.current().problem
    name, gaps = f"{_NEW_NAME} {len(problem) + 1}", np.full((1, len(problem.criteria)), np.nan)
    state.change_problem(problem.with_rows([name], gaps), "Add a row")
    # At the foot of a long table the new row would be out of sight.
    st.session_state[_SEARCH] = _NEW_NAME if len(problem) >= _VISIBLE_ROWS else ""


@notices.callback
def _delete(rows: list[int]) -> None:
    state.change_problem(edits.without_rows(state.current().problem, rows), f"Delete {counted(len(rows), 'row')}")
    _restart()
