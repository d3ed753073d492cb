"""The grid in which examples are entered."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.files.reading.roles.open_ranges import parse_range
from mcda_core.problem import Problem
from mcda_core.problem.credibilities import crisp
from mcda_core.problem.worksheet import Assignment, choices, other_words_for_ranges
from mcda_core.support.arrays import Integers
from mcda_core.support.phrases import counted
from mcda_core.ui import notices, state, tables
from mcda_core.ui.examples import short_cuts, summary
from mcda_core.ui.examples.draft import Draft, commit, current_draft
from mcda_core.ui.memo import memo

_FILTERS = ("All", "Examples", "Not assigned")
_PERCENT_HELP = "For a doubt such as 70% Good and 30% Fair: this puts a column for each class before the scores."


def show(problem: Problem) -> None:
    draft = current_draft()
    with st.container(key="examples-grid", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            rows = _chosen_rows(problem, draft)
            group = tables.choose_group(problem, "examples-group")
            by_percent = st.toggle(
                "Type percentages", key="examples-percent", help=_PERCENT_HELP, persist_state="session"
            )
            st.space("stretch")
            short_cuts.show(problem, draft, rows)
        _grid(problem, draft, rows, group, by_percent)
    with st.container(border=True, gap=None, width=520):
        summary.distribution(problem)


def _chosen_rows(problem: Problem, draft: Draft) -> Integers:
    search = tables.search_box("examples-search")
    kind = st.segmented_control(
        "Show", _FILTERS, default="All", required=True, key="examples-filter", label_visibility="collapsed"
    )
    _unfinished(problem, draft)
    if kind == "All":
        wanted = np.ones(len(problem), dtype=bool)
    else:
        wanted = problem.is_example if kind == "Examples" else ~problem.is_example
    # The choice stands until the filter changes, so that a row does not slip away while it is being typed into.
    inputs = (draft, search, kind)
    return memo(
        "examples-rows", inputs, lambda: tables.this_round_first(problem, tables.matching(problem, search) & wanted)
    )


def _grid(problem: Problem, draft: Draft, rows: Integers, group: str | None, by_percent: bool) -> None:
    if not len(rows):
        st.info("No alternative matches. Change the search or the filter.", icon=":material/search_off:")
        return
    scores, score_settings = tables.score_columns(problem, rows, group)
    percentages = draft.sheet.percentages(problem)[rows]
    words = memo("examples-words", problem, problem.given)
    shares = {f"class-{index}": column for index, column in enumerate(percentages.T)}
    shares["check"] = _checks(problem, draft)[rows]
    settings = _settings(problem)
    taken = sum(settings[key]["width"] for key in ("ticked", "name", "assignment"))
    shown = pd.DataFrame(
        {
            "ticked": np.isin(rows, list(draft.ticked)),
            "name": [problem.labels[row] for row in rows],
            "assignment": pd.array([words[row] or None for row in rows], dtype="string"),
            **(shares | scores if by_percent else scores | shares),
            "weight": np.where(problem.is_example, problem.weights, np.nan)[rows],
            "used": ~problem.excluded[rows],
        },
        index=rows,
    )
    key = state.key(f"examples-editor-{draft.refusals}{'-by-percent' if by_percent else ''}")
    tables.room(len(rows), "examples").data_editor(
        shown,
        key=key,
        column_config=settings | tables.narrowed(score_settings, scores, taken),
        hide_index=True,
        placeholder="",
        height="stretch",
        on_change=_apply,
        args=(key, shown),
    )


def _settings(problem: Problem) -> dict[str, Any]:
    column = st.column_config
    options = [*memo("examples-choices", problem, lambda: choices(problem)), *other_words_for_ranges(problem.classes)]
    return {
        "ticked": column.CheckboxColumn("", width=36, pinned=True, help="Tick rows for the short cuts"),
        "name": tables.name_column(problem.labels, pinned=True),
        "assignment": column.SelectboxColumn(
            "Assignment",
            options=options,
            width=tables.text_width(options, 130, 180 if max(map(len, problem.classes)) < 15 else 560),
            help="One class, half-way between two, or a range that leaves the model to choose within it. "
            "A pasted text counts only if it is in this list. For any other split, turn on Type percentages.",
        ),
        **{
            f"class-{index}": column.NumberColumn(
                name, min_value=0, max_value=100, format="%.3g%%", width=tables.text_width([name], 70, 300)
            )
            for index, name in enumerate(problem.classes)
        },
        "check": column.TextColumn("Check", disabled=True, width=96),
        "weight": column.NumberColumn("Counts as", min_value=0, help="How many votes this example stands for"),
        "used": column.CheckboxColumn("Learn from", help="Untick to keep an assignment, but not learn from it"),
    }


def _checks(problem: Problem, draft: Draft) -> np.ndarray:
    checks = np.select([problem.is_learned_from, problem.is_example], ["✓", "left out"], "").astype(object)
    for row, total in draft.sheet.unfinished(problem).items():
        checks[row] = f"⚠ {abs(100 - total):.3g}% {'short' if total < 100 else 'over'}"
    return checks


def _unfinished(problem: Problem, draft: Draft) -> None:
    if rows := draft.sheet.unfinished(problem):
        hint = "A row is used once it adds up to 100%. Scaling keeps its proportions, as when you typed votes."
        st.badge(f"{counted(len(rows), 'row')} not used yet", icon=":material/warning:", color="orange", help=hint)
        st.button("Scale to 100%", on_click=_scale)


@notices.callback
def _scale() -> None:
    commit(current_draft().sheet.scale_unfinished(state.current().problem), "Scale to 100%")


@notices.callback
def _apply(key: str, shown: pd.DataFrame) -> None:
    problem, draft = state.current().problem, current_draft()
    for position, edits in st.session_state[key]["edited_rows"].items():
        before = shown.iloc[int(position)]
        # The browser repeats an edit until it has seen it come back in the data.
        fresh = {column: value for column, value in edits.items() if not _same(value, before[column])}
        try:
            problem = _edited(problem, draft, int(shown.index[int(position)]), fresh)
        except InputError as refusal:
            notices.error(str(refusal))
            draft.refusals += 1
    commit(problem, "Edit examples")


def _edited(problem: Problem, draft: Draft, row: int, edits: dict[str, Any]) -> Problem:
    if "ticked" in edits:
        if edits["ticked"]:
            draft.ticked.add(row)
        else:
            draft.ticked.discard(row)
    if "used" in edits:
        problem = problem.with_exclusion(row, not edits["used"])
    if "weight" in edits:
        problem = _weighted(problem, row, edits["weight"])
    if "assignment" in edits:
        chosen = choices(problem).get(edits["assignment"]) or _range_or_nothing(edits["assignment"], problem.classes)
        problem = draft.sheet.assign(problem, row, chosen.credibilities, chosen.open_end)
    cells = {int(name.removeprefix("class-")): value for name, value in edits.items() if name.startswith("class-")}
    return draft.sheet.enter(problem, row, cells) if cells else problem


def _range_or_nothing(words: str | None, classes: Sequence[str]) -> Assignment:
    if found := parse_range(words or "", classes):
        return Assignment(crisp(found[0], len(classes)), found[1])
    return Assignment(np.zeros(len(classes)))


def _weighted(problem: Problem, row: int, weight: float | None) -> Problem:
    if not problem.is_example[row]:
        raise InputError(f'"{problem.labels[row]}" is not an example yet. Assign it, then say how much it counts.')
    weight = np.nan if weight is None else weight
    return problem.with_assignment(row, problem.credibilities[row], weight, problem.open_ends[row])


def _same(edited: Any, shown: Any) -> bool:
    if pd.isna(edited) or pd.isna(shown):
        return bool(pd.isna(edited) and pd.isna(shown))
    return bool(edited == shown)
