"""Safety must count more than price: what the group lays down about the model, and what that costs in fit."""

from dataclasses import replace

import streamlit as st

from mcda_core.charts.weights import weights_chart
from mcda_core.engine.procedure import check_learnable
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.insight import statement_costs
from mcda_core.insight.statement_cost import StatementCosts
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.statements import AtLeastAsImportant, Shape, Statement, WeightBound, criteria_in
from mcda_core.ui import frame, learning, notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain
from mcda_core.ui.workshop import parts

_COMPARED, _BOUNDED = "counts at least as much as", "counts for a share of"
_CONCAVE, _CONVEX = "gains less with each step up", "gains more with each step up"
_MANY_EXAMPLES = 60


def show(project: Project) -> None:
    fit, costs = project.fit, None
    if fit and fit.settings.statements and not project.is_outdated:
        with st.spinner("Refitting without each statement"):
            costs = memo("statement-costs", fit.learned, lambda: statement_costs(fit))
    grid = st.grid(2, min_column_width=440, border=True)
    with grid.cell(), parts.card("What must hold", "The model obeys these, whatever the examples say."):
        _statement_form(project.problem)
        for place, statement in enumerate(project.settings.statements):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False, border=True):
                st.markdown(f"{plain(statement)}  \n{_effect(project, statement, costs)}", width="stretch")
                st.button(
                    "Remove", key=f"remove-statement-{place}", type="tertiary", on_click=_remove, args=(statement,)
                )
    with grid.cell(), parts.card("What they cost"):
        if fit and costs:
            _costs(fit, costs)
        elif project.settings.statements:
            st.caption("This fills in when the model has been learned again.")
        else:
            st.caption("Add a statement to see how it moves the weights, and how much less the model agrees with you.")


def _statement_form(problem: Problem) -> None:
    criteria = problem.criterion_names
    with st.container(horizontal=True, gap="xsmall"):
        name = st.selectbox("Criterion", criteria, key="stated-criterion", label_visibility="collapsed")
        kinds = [_COMPARED, _BOUNDED] if len(criteria) > 1 else [_BOUNDED]
        if problem.criteria[criteria.index(name)].kind.is_ordered:
            kinds += [_CONCAVE, _CONVEX]
        kind = st.selectbox("Kind of statement", kinds, key="stated-kind", label_visibility="collapsed")
    statement: Statement
    with st.container(horizontal=True, gap="small", vertical_alignment="center"):
        if kind == _COMPARED:
            others = [other for other in criteria if other != name]
            other = st.selectbox("Other criterion", others, key="stated-other", label_visibility="collapsed")
            statement = AtLeastAsImportant(name, other)
        elif kind == _BOUNDED:
            low, high = st.slider("Share", 0, 100, (20, 100), format="%d%%", label_visibility="collapsed")
            statement = WeightBound(name, low / 100, high / 100)
        else:
            statement = Shape(name, "concave" if kind == _CONCAVE else "convex")
            st.caption(f"Its curve must be {statement.shape}.", width="stretch")
        st.button("Add and learn again", icon=":material/add:", on_click=_add, args=(statement,))


def _effect(project: Project, statement: Statement, costs: StatementCosts | None) -> str:
    if any(name not in project.problem.criterion_names for name in criteria_in(statement)):
        return ":red-badge[No such criterion] :gray[Remove this statement, and state it anew.]"
    if costs is None:
        return ":gray-badge[Waiting for the model]"
    cost = next(each for each in costs.each if each.statement == statement)
    if not cost.binds:
        return ":gray-badge[Holds anyway] :gray[The model would be the same without it.]"
    change = f"{cost.without.accuracy:.0%} of the examples without it, {costs.with_all.accuracy:.0%} with it"
    return f":orange-badge[Shapes the model] :gray[It agrees with {change}.]"


def _costs(fit: Fit, costs: StatementCosts) -> None:
    figures = {"Examples matched": (costs.with_all.accuracy, costs.with_none.accuracy)}
    if costs.held_out:
        figures["Right on unseen examples"] = costs.held_out
    with st.container(horizontal=True):
        for label, (bound, free) in figures.items():
            points = round(100 * bound) - round(100 * free)
            delta = f"{points:+d} points, from {free:.0%} without them" if points else "the same without them"
            st.metric(label, f"{bound:.0%}", delta, "normal" if points else "off", delta_arrow="off")
    if len(fit.problem) < _MANY_EXAMPLES:
        st.caption(
            f"One example is worth about {100 / len(fit.problem):.0f} points, so a small difference may be chance."
        )
    weights = {"With your statements": costs.with_all.weights, "Without": costs.with_none.weights}
    frame.chart(memo("stated-weights", costs, lambda: weights_chart(fit.problem.criterion_names, weights)), "stated")
    if fit.adjustment:
        st.caption("These figures are from before the priorities, which obey the statements too.")


@notices.callback
def _add(statement: Statement) -> None:
    project = state.current()
    if statement in project.settings.statements:
        raise InputError(f'You have already stated that "{statement}".')
    if isinstance(statement, WeightBound) and (statement.at_least, statement.at_most) == (0, 1):
        raise InputError("Every share lies between 0% and 100%. Move an end of the slider first.")
    settings = replace(project.settings, statements=(*project.settings.statements, statement))
    try:
        check_learnable(project.problem.examples, project.problem.classes, settings)
    except InputError as error:
        raise InputError(f"The statement was not added. {error}") from None
    state.change(replace(project, settings=settings), "Add a statement")
    learning.start()


@notices.callback
def _remove(statement: Statement) -> None:
    project = state.current()
    kept = tuple(other for other in project.settings.statements if other != statement)
    state.change(replace(project, settings=replace(project.settings, statements=kept)), "Remove a statement")
    learning.start()
