"""How many examples there are, and whether they will do."""

import numpy as np
import streamlit as st

from mcda_core.charts.distribution import distribution_chart
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, learning
from mcda_core.ui.memo import memo
from mcda_core.ui.scorecard import editing
from mcda_core.ui.text import listed, strong

_FEW_FOR_A_CLASS = 3


def lead(project: Project) -> None:
    problem = project.problem
    n_examples = int(problem.is_example.sum())
    if n_examples:
        rest = len(problem) - n_examples
        to_sort = f"{counted(rest, 'alternative')} to be sorted" if rest else "no other alternative to be sorted yet"
        conclusion = f"You have {strong(counted(n_examples, 'example'))}, and {to_sort}."
    elif problem.stated_weights is not None:
        conclusion = "Your scorecard needs no example. Place a few that you know well, to check it and improve it."
    else:
        conclusion = "Place a few alternatives that you know well, and Credisort will sort the rest."
    with frame.lead(conclusion, _advice(project)):
        if problem.can_have_a_model:
            frame.next_step("model", primary=True)
        elif not n_examples:
            editing.begin_button(quiet=True)


def distribution(problem: Problem) -> None:
    st.markdown("**Examples in each class**", help="An example that is split between classes counts in part for each.")
    amounts = problem.credibilities[problem.is_learned_from].sum(axis=0)
    figure = memo("examples-chart", problem, lambda: distribution_chart(problem.classes, amounts, "Examples"))
    frame.chart(figure, "examples-chart")


def _advice(project: Project) -> str:
    problem = project.problem
    has_weights = problem.stated_weights is not None
    if not problem.has_enough_examples:
        need = "To check your weights, Credisort needs" if has_weights else "A model needs"
        return f"Choose an assignment in the table. {need} examples of two classes or more."
    advice = []
    if unused := int((problem.is_example & ~problem.is_learned_from).sum()):
        advice.append(f"{counted(unused, 'example')} will not be learned from.")
    amounts = problem.examples.credibilities.sum(axis=0)
    if learning.makes_a_scorecard(project):
        advice.append("Your weights are kept, so examples check them but do not move them.")
    elif not has_weights and (empty := [problem.classes[index] for index in np.flatnonzero(amounts == 0)]):
        advice.append(f"With no example of {listed(empty)}, nothing will be sorted there.")
    elif thin := [problem.classes[index] for index in np.flatnonzero(amounts < _FEW_FOR_A_CLASS)]:
        advice.append(f"A few more examples of {listed(thin)} would make the model firmer.")
    if project.is_outdated:
        advice.append("The model is out of date until you learn it again.")
    return " ".join(advice) or "When in doubt, split an example between classes, such as 70% and 30%."
