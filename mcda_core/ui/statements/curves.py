"""The forms for correcting one criterion's curve."""

from collections.abc import Callable
from functools import partial
from typing import Literal

import numpy as np
import streamlit as st

from mcda_core.errors import InputError
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.statements import Earns, Flat, Shape, Statement
from mcda_core.statements.statement import Score
from mcda_core.support.phrases import amount, quoted
from mcda_core.ui.statements import changing
from mcda_core.ui.text import plain

Side = Literal["better", "worse"] | None
"""The one that a statement makes flat."""
_Form = Callable[[str, str], None]
"""Takes its place, and the beginning of its widgets' keys."""


def statements_on(project: Project, criterion: str) -> list[Statement]:
    return [each for each in project.settings.statements if each.curve == criterion]


def briefly(statement: Statement) -> str:
    """Its sentence for a place where the criterion goes without saying."""
    words = str(statement).removeprefix(f"{statement.criteria[0]}: ")
    return words[0].upper() + words[1:]


def form(project: Project, index: int, place: str) -> None:
    criterion, forms = project.problem.criteria[index], corrections(project.problem, index)
    if not forms:
        reason = "has only two levels" if criterion.kind.is_ordered else "has categories with no order"
        st.caption(f"{plain(criterion.name)} {reason}, so it has no curve to correct.")
        return
    key = f"{place}-{criterion.key}"
    kind = st.radio("Correction", list(forms), key=f"{key}-correction", label_visibility="collapsed")
    forms[kind](place, key)


def corrections(problem: Problem, index: int) -> dict[str, _Form]:
    """The forms that fit this criterion, by their titles."""
    criterion = problem.criteria[index]
    if not criterion.kind.is_ordered or len(criterion.levels) in (1, 2):
        return {}
    forms: dict[str, _Form] = {}
    if sign := criterion.kind.sign:
        better, worse = ("above", "below")[::sign]
        what = "level" if criterion.levels else "score"
        forms = {
            f"No gain {better} a {what}": partial(_flat, problem, index, "better", f"No gain {better}"),
            f"No further loss {worse} a {what}": partial(_flat, problem, index, "worse", f"No further loss {worse}"),
            f"A {what} earns a share of the full value": partial(_earns, problem, index),
        }
    return forms | {
        "Each improvement is worth less (concave)": partial(_shape, Shape(criterion.name, "concave")),
        "Each improvement is worth more (convex)": partial(_shape, Shape(criterion.name, "convex")),
    }


def check_on_the_curve(problem: Problem, index: int, score: float, side: Side = "better") -> None:
    """At an end of the curve or beyond it, a statement would either say nothing or flatten the whole curve."""
    if (ends := _reach(problem, index, side)) and not ends[0] < score < ends[1]:
        name, between = quoted(problem.criteria[index].name), _between(problem, index, side)
        raise InputError(f"{amount(score)} is not inside the curve of {name}. Type a score {between}.")


def _between(problem: Problem, index: int, side: Side) -> str:
    ends = _reach(problem, index, side)
    return "between {} and {}".format(*map(problem.criteria[index].show, ends)) if ends else ""


def _reach(problem: Problem, index: int, side: Side) -> tuple[float, float] | None:
    """The ends of a criterion's scale, or else of the examples' scores. None if it has no scores.

    On a flat side it reaches as far as the table does, since more examples may come to lie there.
    """
    criterion, column = problem.criteria[index], problem.scores[:, index]
    if criterion.ends or np.isnan(column).all():
        return criterion.ends
    every, taught = column[~np.isnan(column)], column[~np.isnan(column) & problem.is_learned_from]
    taught = taught if len(np.unique(taught)) > 1 else every
    flat_end = criterion.kind.sign * {"better": 1, "worse": -1, None: 0}[side]
    return float((every if flat_end < 0 else taught).min()), float((every if flat_end > 0 else taught).max())


def _flat(problem: Problem, index: int, side: Literal["better", "worse"], label: str, place: str, key: str) -> None:
    name = problem.criteria[index].name
    with changing.form(place, lambda: Flat(name, _typed_score(problem, index, side, key), side)):
        _ask_for_score(problem, index, side, label, key)


def _earns(problem: Problem, index: int, place: str, key: str) -> None:
    def make() -> Earns:
        share = st.session_state[f"{key}-share"] / 100
        return Earns(problem.criteria[index].name, _typed_score(problem, index, None, key), share)

    with changing.form(place, make):
        _ask_for_score(problem, index, None, "A score of", key)
        st.slider("earns this share of what the best score earns", 0, 100, 50, format="%d%%", key=f"{key}-share")


def _shape(shape: Shape, place: str, key: str) -> None:
    with changing.form(place, lambda: shape):
        st.caption(f"The {'first' if shape.shape == 'concave' else 'last'} steps towards the best score gain the most.")


def _ask_for_score(problem: Problem, index: int, side: Side, label: str, key: str) -> None:
    if levels := problem.criteria[index].levels:
        st.selectbox(label, levels[-2:0:-1], key=f"{key}-level")
    else:
        hint = f"A score {_between(problem, index, side)}"
        st.number_input(label, value=None, format="%g", placeholder=hint, key=f"{key}-score")


def _typed_score(problem: Problem, index: int, side: Side, key: str) -> Score:
    if problem.criteria[index].levels:
        return str(st.session_state[f"{key}-level"])
    if (score := st.session_state[f"{key}-score"]) is None:
        raise InputError("Type the score first.")
    check_on_the_curve(problem, index, score, side)
    return float(score)
