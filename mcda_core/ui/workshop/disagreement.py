"""We disagree: on which alternatives, and about which criteria."""

import math

import numpy as np
import streamlit as st

from mcda_core.charts.group import implied_weights_chart, splits_chart
from mcda_core.fit import Fit
from mcda_core.insight import group_view, implied_weights
from mcda_core.insight.group import FEWEST_VOTES, GroupView
from mcda_core.insight.sentences import rounds_of_votes
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, learning
from mcda_core.ui.legend import class_legend
from mcda_core.ui.memo import memo
from mcda_core.ui.text import listed, plain, strong
from mcda_core.ui.workshop import abstaining, discussion, parts

_SPLITS_SHOWN = 6
_NOTABLE_LENIENCY = 0.15
_NOTABLE_GAP = 0.05


def show(project: Project) -> None:
    problem = project.problem
    view = memo("group-view", problem, lambda: group_view(problem))
    if not (view.voters > 1).any():
        advice = "This fills in once two participants have voted on the same alternative. Add them under **Ballots**."
        st.info(advice, icon=":material/groups:")
    else:
        _differences(project, view)
    abstaining.show_all(problem)


def _differences(project: Project, view: GroupView) -> None:
    problem = project.problem
    grid = st.grid(2, min_column_width=440, border=True)
    with grid.cell(), parts.card("Where the group splits", _summary(view)):
        if len(view.splits):
            _splits(problem, view)
    with grid.cell():
        if project.results and project.results.fit.is_scorecard:
            with parts.card("What each person's votes imply"):
                st.caption(
                    "This needs a model that is learned from the votes. Yours is the scorecard as it was stated."
                )
        elif project.results:
            _weights(project.results.fit, problem)
        else:
            with parts.card("What each person's votes imply", "This compares each person with the group's model."):
                if problem.can_have_a_model:
                    learning.learn_button(key="learn-for-weights", primary=False)
    if lines := rounds_of_votes(problem):
        with st.container(border=True), parts.card("Voted on more than once", "The last round counts."):
            st.markdown("  \n".join(map(plain, lines)))


def _summary(view: GroupView) -> str:
    compared = counted(int((view.voters > 1).sum()), "alternative")
    if not len(view.splits):
        return f"Nowhere: the votes are unanimous on {compared}."
    summary = f"Unanimous on {view.n_unanimous:,} of {compared}; the widest splits come first."
    leniency = np.nan_to_num(view.leniency)
    place = int(np.abs(leniency).argmax())
    if abs(leniency[place]) >= _NOTABLE_LENIENCY:
        side = "above" if leniency[place] > 0 else "below"
        summary += f" {strong(view.participants[place])} votes {abs(leniency[place]):.1f} classes {side} the others."
    return summary


def _splits(problem: Problem, view: GroupView) -> None:
    n_pages = math.ceil(len(view.splits) / _SPLITS_SHOWN)
    chart = st.container(gap=None)
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        action = st.container(width="content")
        page = st.pagination(n_pages, key=f"splits-page-of-{n_pages}") if n_pages > 1 else 1
    rows = view.splits[(page - 1) * _SPLITS_SHOWN : page * _SPLITS_SHOWN]
    with chart:
        frame.chart(memo("splits", (problem, page), lambda: splits_chart(problem, view, rows)), "splits")
        class_legend(problem.classes)
    action.button("Discuss the top one", icon=":material/forum:", on_click=discussion.call_up, args=(int(rows[0]),))


def _weights(fit: Fit, problem: Problem) -> None:
    implied = memo("implied-weights", (fit, problem), lambda: implied_weights(fit, problem))
    caption = "A model of each person's votes alone."
    if len(implied.participants) > 1 and (gaps := np.ptp(implied.weights, axis=0)).max() >= _NOTABLE_GAP:
        column = implied.weights[:, gaps.argmax()]
        ends = [f"{column[at]:.0%} for {strong(implied.participants[at])}" for at in (column.argmax(), column.argmin())]
        caption += f" {strong(problem.criteria[gaps.argmax()].name)} divides most: {', '.join(ends)}."
    with parts.card("What each person's votes imply", caption):
        if implied.participants:
            names, group = problem.criterion_names, fit.model.weights
            figure = memo("implied-chart", implied, lambda: implied_weights_chart(names, group, implied))
            frame.chart(figure, "implied-chart")
            st.caption(f"With as few as {counted(min(implied.n_votes), 'vote')} each, small gaps may be chance.")
        if implied.left_out:
            st.caption(f"Not shown: {listed(implied.left_out)}. It takes {FEWEST_VOTES} votes, in two classes or more.")
