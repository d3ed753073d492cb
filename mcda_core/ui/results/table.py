"""The assignments, with search, filters and credibility bars."""

from functools import partial
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.charts.palette import class_colours
from mcda_core.decision import Decisions
from mcda_core.insight.value_scale import ValueScale, gives_credibilities
from mcda_core.results import Results
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import counted
from mcda_core.ui import state, tables
from mcda_core.ui.memo import memo
from mcda_core.ui.scorecard import points
from mcda_core.ui.text import plain

_CHOSEN = "_chosen_row"
_BARS_IN_VIEW = 6
_REASON_PIXELS = 480


def show(decisions: Decisions) -> None:
    results = decisions.results
    search, kind, classes, with_others, group = _filters(results)
    inputs = (results, search, kind, classes, with_others, group)
    rows = memo("result-rows", inputs, lambda: _rows(decisions, search, kind, classes))
    if not len(rows):
        st.info("No alternative matches. Change the search or the filters.", icon=":material/search_off:")
        return
    cells, settings = memo("result-table", inputs, lambda: table_of(decisions, rows, with_others, group))
    # A selection is a position in the table, so it must not outlive the rows that it was made on.
    key = f"result-table-{hash(rows.tobytes())}"
    row_height = tables.height_to_wrap(cells["reason"], _REASON_PIXELS) if "reason" in cells else None
    tables.room(len(rows), "results", row_height).dataframe(
        cells,
        key=key,
        column_config=settings,
        hide_index=True,
        placeholder="",
        height="stretch",
        row_height=row_height,
        selection_mode="single-row",
        on_select=lambda: _choose(results, rows[st.session_state[key]["selection"]["rows"]]),
    )
    said = [f"{len(rows):,} of {counted(len(results.problem), 'alternative')}, the best first."]
    if gives_credibilities(results.fit.model):
        said.append("The bars show how credible each class is.")
    if (scale := ValueScale.of(results.fit)).points:
        said.append(f"Points are {scale.meaning}.")
    st.caption(" ".join([*said, "Value runs from 0 (worst) to 1 (best)."]))
    for use in decisions.limits:
        st.caption(plain(use.summary(results.problem)))


def chosen_row(results: Results) -> int | None:
    """The row last ticked in the table. It is remembered while other tabs are open."""
    project_id, identity = st.session_state.get(_CHOSEN, (None, None))
    return results.problem.row_with_id(identity) if identity is not None and project_id == state.project_id() else None


def _choose(results: Results, rows: Integers) -> None:
    st.session_state[_CHOSEN] = (state.project_id(), int(results.problem.ids[rows[0]]) if len(rows) else None)


def _filters(results: Results) -> tuple[str, str, list[str], bool, str | None]:
    is_example = results.problem.is_example
    mixed = is_example.any() and not is_example.all()
    kinds = ["Newly sorted", "Examples", "All", "Flagged"] if mixed else ["All", "Flagged"]
    default = "All" if results.problem.has_rules else kinds[0]
    if results.problem.period_column:
        kinds, default = ["Latest", *kinds], "Latest"
    with st.container(horizontal=True, vertical_alignment="center"):
        search = tables.search_box("results-search")
        kind = st.segmented_control(
            "Show",
            kinds,
            default=default,
            required=True,
            key=f"results-filter-{len(kinds)}{'-decided' if results.problem.has_rules else ''}",
            label_visibility="collapsed",
            persist_state="session",
        )
        classes = st.multiselect(
            "Classes",
            results.problem.classes[::-1],
            placeholder="All classes",
            key=state.key("results-classes"),
            label_visibility="collapsed",
            width=200,
        )
        group = tables.choose_group(results.problem, "results-group")
        with_others = bool(results.problem.others) and st.toggle("Other columns", key="results-others")
    return search, kind, classes, with_others, group


def _rows(decisions: Decisions, search: str, kind: str, classes: list[str]) -> Integers:
    results, problem = decisions.results, decisions.problem
    wanted = tables.matching(problem, search)
    if kind == "Latest" and decisions.periods:
        wanted &= decisions.periods.is_latest
    elif kind == "Flagged":
        wanted &= np.array([bool(flag) for flag in results.flags])
    elif kind != "All":
        wanted &= problem.is_example == (kind == "Examples")
    if classes:
        wanted &= np.isin(decisions.decided, [problem.classes.index(name) for name in classes])
    return decisions.listing_order[wanted[decisions.listing_order]]


def table_of(
    decisions: Decisions, rows: Integers, with_others: bool, group: str | None = None
) -> tuple[pd.DataFrame, dict[str, Any]]:
    results = decisions.results
    problem, classes, column = results.problem, results.problem.classes, st.column_config
    names = [problem.labels[row] for row in rows]
    cells: dict[str, Any] = {"name": names, "class": tables.class_cells(classes, decisions.decided[rows])}
    settings = {"name": tables.name_column(names), "class": tables.class_column("Class", classes)}
    if with_others:
        others, other_settings = tables.other_columns(problem, rows)
        cells, settings = cells | others, settings | other_settings
    if problem.has_rules or (decisions.decided[rows] != results.assigned[rows]).any():
        reasons = [decisions.reasons[row] for row in rows]
        cells |= {"reason": reasons, "model": tables.class_cells(classes, results.assigned[rows])}
        settings |= {
            "class": tables.class_column("Decision", classes),
            "reason": column.TextColumn("Reason", width=tables.text_width(reasons, 80, _REASON_PIXELS)),
            "model": tables.class_column("Scorecard" if results.fit.is_scorecard else "Model", classes),
        }
    for more_cells, more_settings in (points.value_columns(results, rows), _credibility_columns(results, rows)):
        cells, settings = cells | more_cells, settings | more_settings
    remarks = {
        "Your assignment": problem.given(rows),
        "Flags": [results.flags[row] for row in rows],
    }
    for label, texts in remarks.items():
        if any(texts):
            cells[label], settings[label] = texts, column.TextColumn(width=tables.text_width([label, *texts], 80, 360))
    scores, score_settings = tables.score_columns(problem, rows, group)
    return pd.DataFrame(cells | scores), settings | score_settings


def _credibility_columns(results: Results, rows: Integers) -> tuple[dict[str, Any], dict[str, Any]]:
    cells: dict[str, Any] = {}
    settings: dict[str, Any] = {}
    if not gives_credibilities(results.fit.model):
        return cells, settings
    classes = results.problem.classes
    bar = partial(st.column_config.ProgressColumn, format="%.0f%%", min_value=0, max_value=100)
    if len(classes) > _BARS_IN_VIEW:
        cells["credibility"] = 100 * results.credibilities[rows].max(axis=1)
        settings["credibility"] = bar("Its credibility")
    for index, (name, colour) in enumerate(zip(classes, class_colours(len(classes)), strict=True)):
        cells[f"class-{index}"] = 100 * results.credibilities[rows, index]
        settings[f"class-{index}"] = bar(name, color=colour, width=tables.text_width([name], 110, 300))
    return cells, settings
