"""Does one region, or one gender, do better than another? The outcome by any column."""

import streamlit as st

from mcda_core.decision import Decisions
from mcda_core.files.outcome_tables import MEANING, outcome_table
from mcda_core.insight.outcome_by import FEWEST, outcome_by
from mcda_core.problem import Problem
from mcda_core.ui import state, summaries
from mcda_core.ui.memo import memo
from mcda_core.ui.results import downloads
from mcda_core.ui.text import plain


def show(decisions: Decisions) -> None:
    problem = decisions.problem
    st.caption("A model imitates its examples, with any bias that they hold. Look at it by region, gender or the like.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        columns = memo("outcome-columns", problem, lambda: _likeliest_first(problem))
        column = st.selectbox("Show the outcome by", columns, key=state.key("by"), width=280, persist_state="session")
        at_least = st.selectbox(
            "The share in",
            problem.classes[:0:-1],
            format_func=lambda name: name if name == problem.classes[-1] else f"{name} or better",
            key=state.key("by-class"),
            width=220,
            persist_state="session",
        )
        _offer_to_include(problem, column)
    inputs = (decisions, column, at_least)
    found = memo("outcome-by", inputs, lambda: outcome_table(decisions, outcome_by(decisions, column, at_least)))
    summaries.table(found.table, problem.classes, most_rows=12)
    st.caption(f"{plain(found.sentence)} {MEANING}")


def _likeliest_first(problem: Problem) -> list[str]:
    """Columns that divide the rows into a few groups come first: those that are no criteria, then the categories."""
    ranks = {criterion.name: 2 if criterion.kind.is_ordered else 1 for criterion in problem.criteria}

    def is_unlikely(name: str) -> tuple[bool, int]:
        column = problem.column_outline(name)
        is_grouping = column.holds in ("levels", "text") and 1 < len(column.labels) <= len(problem) / FEWEST
        is_mostly_filled = is_grouping and problem.column(name).gaps.mean() < 0.5
        return not is_mostly_filled, ranks.get(name, 0)

    return sorted(problem.column_names, key=is_unlikely)


def _offer_to_include(problem: Problem, column: str) -> None:
    included, key = downloads.outcome_columns(problem), "by-included"
    st.session_state[key] = column in included
    st.checkbox(
        "Put this in the report and the workbook",
        key=key,
        on_change=lambda: downloads.include_outcome(column, st.session_state[key]),
    )
    if others := [name for name in included if name != column]:
        st.caption(f"They also show it by {plain(', '.join(others))}.", width="content")
