"""What the statements cost: in agreement with the examples, in weights that move, and in who changes class."""

import numpy as np
import streamlit as st

from mcda_core.charts.weights import weights_chart
from mcda_core.fit import Fit
from mcda_core.insight import statement_costs
from mcda_core.insight.statement_cost import StatementCost, StatementCosts, Trial
from mcda_core.insight.statement_effect import moves_in_words, what_it_changes
from mcda_core.insight.statement_sentences import NEEDED
from mcda_core.insight.subtotals import subtotals, table_outline
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.support.phrases import counted
from mcda_core.ui import frame
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain

_MANY_EXAMPLES = 60
_VISIBLE_MOVE = 0.005
_MOST_NAMED = 2


def of(project: Project) -> StatementCosts | None:
    """None unless the model is up to date, and has statements."""
    if (fit := project.fit) is None or not fit.settings.statements or project.is_outdated:
        return None
    with st.spinner("Refitting without each statement"):
        return memo("statement-costs", (fit.learned, fit.settings), lambda: statement_costs(fit))


def in_words(problem: Problem, fit: Fit, cost: StatementCost, with_all: Trial) -> str:
    """Markdown on one statement."""
    if cost.is_needed:
        return f":orange-badge[Shapes the model] :gray[{NEEDED}]"
    if not cost.binds:
        return ":gray-badge[Holds anyway] :gray[The model would be the same without it.]"
    said = [_weights_moved(problem, cost.without, with_all)]
    if cost.without.accuracy is None or with_all.accuracy is None:
        said.append(_classes_changed(fit.problem, cost.without, with_all, _MOST_NAMED))
    else:
        without, with_it = f"{cost.without.accuracy:.0%}", f"{with_all.accuracy:.0%}"
        change = f"{with_it} either way" if with_it == without else f"{with_it} with it, {without} without"
        said.append(f"Examples matched: {change}.")
    if not fit.adjustment:
        said.append(_decisions_changed(problem, cost, with_all))
    return f":orange-badge[Shapes the model] :gray[{' '.join(map(plain, filter(None, said)))}]"


def show(problem: Problem, fit: Fit, costs: StatementCosts) -> None:
    if costs.with_all.accuracy is None or costs.with_none.accuracy is None:
        st.markdown(plain(_classes_changed(fit.problem, costs.with_none, costs.with_all, most=8)))
        st.caption("Without examples there is no accuracy to lose. The cost is how far your scorecard has to give way.")
    else:
        _agreement(fit, (costs.with_all.accuracy, costs.with_none.accuracy), costs.held_out)
    _weights(problem, costs)
    if fit.adjustment:
        st.caption("These figures are from before the priorities, which obey the statements too.")


def _decisions_changed(problem: Problem, cost: StatementCost, with_all: Trial) -> str:
    """It takes deciding the whole table twice, so each sentence is kept until the table or the model changes."""
    known: dict[StatementCost, str] = memo("statement-decisions", (problem, with_all), dict)
    if cost not in known:
        known[cost] = what_it_changes(problem, cost.without.model, with_all.model, _MOST_NAMED)[1]
    return known[cost]


def _weights_moved(problem: Problem, without: Trial, with_it: Trial) -> str:
    # Of two that move as far, such as the only two criteria, the one that gains is named.
    line = max(table_outline(problem, with_it.weights - without.weights), key=lambda each: abs(each.amount + 1e-6))
    before, after = line.of(without.weights), line.of(with_it.weights)
    if abs(after - before) < _VISIBLE_MOVE:
        return ""
    return f"{line.name} moves most, from {before:.0%} to {after:.0%}."


def _classes_changed(problem: Problem, without: Trial, with_it: Trial, most: int) -> str:
    rows = np.flatnonzero((without.assigned != with_it.assigned) & ~problem.earlier)
    if not len(rows):
        return "Nobody changes class."
    moves = moves_in_words(problem, rows, without.assigned, with_it.assigned, most)
    return f"The class changes for {counted(len(rows), 'alternative')}: {moves}."


def _agreement(fit: Fit, matched: tuple[float, float], held_out: tuple[float, float] | None) -> None:
    figures = {"Examples matched": matched}
    if held_out:
        figures["Right on unseen examples"] = held_out
    with st.container(horizontal=True):
        for label, (bound, free) in figures.items():
            points = round(100 * bound) - round(100 * free)
            change = f"{points:+d} {'point' if abs(points) == 1 else 'points'}"
            delta = f"{change}, from {free:.0%} without them" if points else "the same without them"
            st.metric(label, f"{bound:.0%}", delta, "normal" if points else "off", delta_arrow="off")
    if (count := len(fit.problem.examples)) < _MANY_EXAMPLES:
        st.caption(f"One example is worth about {100 / count:.0f} points, so a small difference may be chance.")


def _weights(problem: Problem, costs: StatementCosts) -> None:
    names, groups = problem.criterion_names, problem.groups
    weights = {"With your statements": costs.with_all.weights, "Without": costs.with_none.weights}
    if groups and not st.toggle("Show the criteria within the groups", key="costs-within-groups"):
        lines = subtotals(problem, costs.with_all.weights)
        names, groups = tuple(line.name for line in lines), {}
        weights = {title: np.array([line.of(values) for line in lines]) for title, values in weights.items()}
    frame.chart(memo("stated-weights", (costs, names, groups), lambda: weights_chart(names, weights, groups)), "stated")
