"""One alternative, large enough for a projector. It shows no class, so that it anchors nobody's vote."""

import html

import numpy as np
import streamlit as st

from mcda_core.problem import Problem

_ROOMY_CRITERIA = 8
_SHORT_NAME = 30


def show(problem: Problem, row: int) -> None:
    name = problem.labels[row]
    lines = "".join(_line(problem, row, index) for index in range(len(problem.criteria)))
    card_style = "discussion-card crowded" if len(problem.criteria) > _ROOMY_CRITERIA else "discussion-card"
    name_style = "name long" if len(name) > _SHORT_NAME else "name"
    st.html(
        f'<div class="{card_style}">'
        f'<div class="{name_style}">{html.escape(name)}</div>'
        f'<div class="scores"><div class="ends"><span>worst in the table</span><span>best</span></div>{lines}</div>'
        "</div>"
    )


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
