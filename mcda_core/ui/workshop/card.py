"""One alternative, large enough for a projector. It shows no class, so that it anchors nobody's vote."""

import html
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import streamlit as st

from mcda_core.problem import Criterion, Problem
from mcda_core.ui import frame, notices, state, tables
from mcda_core.voting.recording import details_of

_ROOMY_LINES = 8
_SHORT_NAME = 30
_SHORT_DETAIL = 30


def show(problem: Problem, row: int) -> None:
    name, details = problem.labels[row], details_of(problem, row)
    is_crowded = len(problem.criteria) + len(details) > _ROOMY_LINES
    card_style = "discussion-card crowded" if is_crowded else "discussion-card"
    name_style = "name long" if len(name) > _SHORT_NAME else "name"
    scores = _by_group(problem, row) if problem.groups else _in_one_list(problem, row)
    st.html(
        f'<div class="{card_style}"><div class="{name_style}">{html.escape(name)}</div>'
        f"{scores}{_details(details)}</div>"
    )


def offer_columns(problem: Problem) -> None:
    """The menu that puts other columns, such as an amount or notes, on the card and the phones."""
    if problem.others:
        frame.menu("Show more columns", lambda: _choose_columns(problem), "card-columns-menu", ":material/view_column:")


def _choose_columns(problem: Problem) -> None:
    key = state.key(f"card-columns-{hash(tuple(column.name for column in problem.others))}")
    st.multiselect(
        "Also on the card",
        [column.name for column in problem.others],
        [column.name for column in problem.columns_on_the_card],
        key=key,
        on_change=_keep_columns,
        args=(key,),
        width=320,
    )
    st.caption("The group sees these beside the scores, also on phones. The model does not use them.", width=320)


@notices.callback
def _keep_columns(key: str) -> None:
    chosen = tuple(st.session_state[key])
    state.change_problem(replace(state.current().problem, card_columns=chosen), "Choose the card's columns")


def _details(details: Sequence[tuple[str, str]]) -> str:
    lines = (
        f'<div class="{"long" if len(text) > _SHORT_DETAIL else "short"}">'
        f"<span>{html.escape(name)}</span><b>{html.escape(text)}</b></div>"
        for name, text in details
    )
    return f'<div class="details">{"".join(lines)}</div>' if details else ""


def _in_one_list(problem: Problem, row: int) -> str:
    lines = "".join(_line(problem, row, index) for index in range(len(problem.criteria)))
    ends = '<div class="ends"><span>worst in the table</span><span>best</span></div>' if _has_bars(problem) else ""
    return f'<div class="scores">{ends}{lines}</div>'


def _by_group(problem: Problem, row: int) -> str:
    blocks = "".join(
        f'<div class="scores"><div class="group">{html.escape(group or tables.NO_GROUP)}</div>'
        f"{''.join(_line(problem, row, index) for index in members)}</div>"
        for group, members in tables.sections(problem).items()
    )
    legend = '<div class="ends">Each bar runs from the worst in the table to the best.</div>'
    return f'{legend if _has_bars(problem) else ""}<div class="groups">{blocks}</div>'


def _has_bars(problem: Problem) -> bool:
    return any(map(_has_bar, problem.criteria))


def _has_bar(criterion: Criterion) -> bool:
    """Only a model can say how good a category is, or how far off a peak that nobody has stated."""
    return criterion.direction not in ("peak", "category")


def _line(problem: Problem, row: int, index: int) -> str:
    criterion, column = problem.criteria[index], problem.scores[:, index]
    # An empty bar would read as the worst score, so whatever has no place between the ends gets no bar at all.
    bar = "<div></div>"
    if _has_bar(criterion) and not np.isnan(column[row]):
        merits = criterion.kind.merits(column / 2).sum(axis=1)
        worst, best = np.nanmin(merits), np.nanmax(merits)
        share = (merits[row] - worst) / (best - worst) if best > worst else 1
        bar = f'<div class="track"><i style="width:{3 + 97 * share:.1f}%"></i></div>'
    return f"<span>{html.escape(criterion.name)}</span><b>{html.escape(criterion.show(column[row]))}</b>{bar}"
