"""One alternative, large enough for a projector. It shows no class, so that it anchors nobody's vote."""

import html

import numpy as np
import streamlit as st

from mcda_core.problem import Problem
from mcda_core.ui import tables

_ROOMY_CRITERIA = 8
_SHORT_NAME = 30


def show(problem: Problem, row: int) -> None:
    name = problem.labels[row]
    card_style = "discussion-card crowded" if len(problem.criteria) > _ROOMY_CRITERIA else "discussion-card"
    name_style = "name long" if len(name) > _SHORT_NAME else "name"
    scores = _by_group(problem, row) if problem.groups else _in_one_list(problem, row)
    st.html(f'<div class="{card_style}"><div class="{name_style}">{html.escape(name)}</div>{scores}</div>')


def _in_one_list(problem: Problem, row: int) -> str:
    lines = "".join(_line(problem, row, index) for index in range(len(problem.criteria)))
    return f'<div class="scores"><div class="ends"><span>worst in the table</span><span>best</span></div>{lines}</div>'


def _by_group(problem: Problem, row: int) -> str:
    blocks = "".join(
        f'<div class="scores"><div class="group">{html.escape(group or tables.NO_GROUP)}</div>'
        f"{''.join(_line(problem, row, index) for index in members)}</div>"
        for group, members in tables.sections(problem).items()
    )
    legend = '<div class="ends">Each bar runs from the worst in the table to the best.</div>'
    return f'{legend}<div class="groups">{blocks}</div>'


def _line(problem: Problem, row: int, index: int) -> str:
    criterion, column = problem.criteria[index], problem.scores[:, index]
    bar = ""
    # Only a model can say how good a category is, or how far off a peak that nobody has stated.
    if not np.isnan(column[row]) and criterion.direction not in ("peak", "category"):
        merits = criterion.kind.merits(column / 2).sum(axis=1)
        worst, best = np.nanmin(merits), np.nanmax(merits)
        # The worst score keeps a stub of a bar, which tells it from a missing one.
        bar = f'<i style="width:{3 + 97 * ((merits[row] - worst) / (best - worst) if best > worst else 1):.1f}%"></i>'
    score = html.escape(criterion.show(column[row]))
    return f'<span>{html.escape(criterion.name)}</span><b>{score}</b><div class="track">{bar}</div>'
