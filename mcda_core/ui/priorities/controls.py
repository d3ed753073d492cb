"""The ranking of the classes, its goal and its budget."""

import streamlit as st

from mcda_core.charts.palette import class_colours
from mcda_core.engine.priorities import GOALS
from mcda_core.engine.priorities.outcome import class_positions
from mcda_core.fit import Fit
from mcda_core.ui.priorities import trial
from mcda_core.ui.rank import rank_list

_GOALS_HELP = """- **Miss fewer of these:** fewer examples of the top classes land in other classes.
- **Match my credibilities more closely:** lowers the mean error in their credibility (CardPf).
- **As published:** raises the paper's consistency measure for them."""


def show(fit: Fit) -> None:
    classes, wish = fit.problem.classes, trial.wish(fit)
    colours = class_colours(len(classes))
    rank_list(
        [classes[index] for index in wish.order],
        "priority-order",
        lambda order: trial.attempt(fit, order=class_positions(order, classes)),
        first="Most important to get right",
        last="Least important",
        colours=[colours[index] for index in wish.order],
        label="Classes by priority",
    )
    st.session_state["priority-goal"], st.session_state["priority-budget"] = wish.goal, round(100 * wish.budget)
    st.selectbox(
        "For the top classes",
        list(GOALS),
        format_func=GOALS.__getitem__,
        help=_GOALS_HELP,
        key="priority-goal",
        on_change=lambda: trial.attempt(fit, goal=st.session_state["priority-goal"]),
    )
    st.slider(
        "Right answers to give up overall, at most",
        0,
        max(25, round(100 * wish.budget)),
        format="%d in 100",
        key="priority-budget",
        on_change=lambda: trial.attempt(fit, budget=st.session_state["priority-budget"] / 100),
    )
