"""Firm or borderline for a scorecard: how far one weight must move to change each decision."""

from typing import Any

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.decision import Decisions
from mcda_core.insight.weight_margins import FIRM_MOVE, WeightMargins, weight_margins
from mcda_core.support.arrays import Integers
from mcda_core.ui import tables
from mcda_core.ui.memo import memo
from mcda_core.ui.scorecard import points

MEANING = (
    f"Firm: no weight changes the decision by moving less than {100 * FIRM_MOVE:g} percentage points, while the "
    "others keep their proportions. This says nothing of whether the weights are right."
)


def of(decisions: Decisions) -> WeightMargins:
    return memo("weight-margins", decisions, lambda: weight_margins(decisions))


def table(decisions: Decisions, margins: WeightMargins, rows: Integers) -> tuple[pd.DataFrame, dict[str, Any]]:
    problem, column = decisions.problem, st.column_config
    names, can_change = [problem.labels[row] for row in rows], margins.criterion[rows] >= 0
    moves = [_move(margins, row) for row in rows]
    values, value_settings = points.value_columns(decisions.results, rows)
    cells: dict[str, Any] = {
        "name": names,
        "class": tables.class_cells(problem.classes, decisions.decided[rows]),
        "verdict": np.where(margins.firm[rows], "● Firm", "○ Borderline"),
        "move": moves,
        "becomes": [
            [problem.classes[index]] if changes else []
            for index, changes in zip(margins.becomes[rows].tolist(), can_change.tolist(), strict=True)
        ],
    }
    settings = {
        "name": tables.name_column(names),
        "class": tables.class_column("Class", problem.classes),
        "verdict": column.TextColumn("Verdict", width=120),
        "move": column.TextColumn("The smallest move that changes it", width=tables.text_width(moves, 240, 420)),
        "becomes": tables.class_column("It becomes", problem.classes),
    }
    return pd.DataFrame(cells | values), settings | value_settings


def _move(margins: WeightMargins, row: int) -> str:
    if margins.criterion[row] < 0:
        return "No weight changes it"
    name, move = margins.decisions.problem.criteria[margins.criterion[row]].name, margins.move[row]
    now, then = f"{margins.weight[row] - move:.1%}", f"{margins.weight[row]:.1%}"
    return f"{name}: {now} → {then}" if now != then else f"{name}: the least bit {'more' if move > 0 else 'less'}"
