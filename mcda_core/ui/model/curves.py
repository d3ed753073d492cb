"""A card with a curve for each criterion, on which that curve can be corrected."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcda_core.charts.curves import curve_chart
from mcda_core.engine.model import AdditiveValue
from mcda_core.fit import Fit
from mcda_core.insight.sentences import kinds_found
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.support.arrays import Floats
from mcda_core.ui import frame, state, tables
from mcda_core.ui.legend import class_legend
from mcda_core.ui.memo import memo
from mcda_core.ui.statements import changing, curves, outcome
from mcda_core.ui.text import plain, strong

_CARDS_AT_ONCE = 6


def show(fit: Fit) -> None:
    project, problem, key = state.current(), fit.problem, "model-curves"
    if found := kinds_found(fit):
        st.markdown(plain(" ".join(found)))
    # A correction moves the weights, and must not carry its own card off to another place.
    others = [each for each in fit.settings.statements if not each.curve]
    ranking = memo("curve-ranking", (problem.evidence_key, others), lambda: fit.model.weights)
    legend = partial(examples_legend, problem)
    for index, card in cards({"Model": fit.model}, key, legend, problem, ranking).items():
        with card:
            _correctable_card(project, fit, index, f"{key}-{index}")


def curve_cards(problem: Problem, models: Mapping[str, AdditiveValue], key: str) -> None:
    """The named models' curves, overlaid. All were learned on these criteria."""
    for index, card in cards(models, key, partial(examples_legend, problem), problem).items():
        with card:
            st.markdown(_title(problem, models, index))
            _chart(problem, models, index, f"{key}-{index}")


def cards(
    models: Mapping[str, AdditiveValue],
    key: str,
    legend: Callable[[], object],
    problem: Problem | None = None,
    ranking: Floats | None = None,
) -> dict[int, DeltaGenerator]:
    """An empty card for each criterion of the open group and page, the heaviest first or else by `ranking`.

    `problem` has the models' criteria. By default they are the present table's.
    """
    weights = [model.weights for model in models.values()]
    order = np.argsort(-(np.max(weights, axis=0) if ranking is None else ranking), kind="stable").tolist()
    group, members = _choose_group(_sections(problem, len(order)), weights, key)
    order = [index for index in order if index in members]
    n_pages = math.ceil(len(order) / _CARDS_AT_ONCE)
    with st.container(horizontal=True, vertical_alignment="center"):
        legend()
        page = st.pagination(n_pages, key=f"{key}{group}-page-of-{n_pages}") if n_pages > 1 else 1
    grid = st.grid(3, min_column_width=290, border=True)
    shown = order[(page - 1) * _CARDS_AT_ONCE : page * _CARDS_AT_ONCE]
    return {index: grid.cell().container(gap=None) for index in shown}


def examples_legend(problem: Problem) -> None:
    if problem.is_learned_from.any():
        opening = "The bars under each curve are your examples, from the worst class to the best:"
        class_legend(problem.classes, opening)
    else:
        st.space("stretch")


def _sections(problem: Problem | None, n_criteria: int) -> dict[str, tuple[int, ...]]:
    """By today's groups, since grouping does not outdate a model. One of other criteria is shown without groups."""
    present = state.current().problem
    is_same = problem.criterion_names == present.criterion_names if problem else len(present.criteria) == n_criteria
    return tables.sections(present) if is_same else {"": tuple(range(n_criteria))}


def _choose_group(sections: dict[str, tuple[int, ...]], weights: list[Floats], key: str) -> tuple[str, tuple[int, ...]]:
    if len(sections) == 1:
        return next(iter(sections.items()))
    key = f"{key}-group-{hash(tuple(sections))}"
    titles = {
        f"{plain(name or tables.NO_GROUP)} · {' / '.join(f'{each[list(members)].sum():.0%}' for each in weights)}": name
        for name, members in sections.items()
    }
    # The choice is kept by name, since the titles change with every new model.
    chosen, box = st.session_state.get(f"_{key}", next(iter(sections))), f"{key}-{hash(tuple(titles))}"
    st.pills(
        "Group",
        list(titles),
        default=list(titles)[list(sections).index(chosen)],
        required=True,
        key=box,
        on_change=lambda: st.session_state.update({f"_{key}": titles[st.session_state[box]]}),
        label_visibility="collapsed",
    )
    return chosen, sections[chosen]


def _correctable_card(project: Project, fit: Fit, index: int, key: str) -> None:
    name, place = fit.problem.criteria[index].name, f"curve-{index}"
    models: dict[str, AdditiveValue] = {"Model": fit.model}
    change = changing.last_change(place)
    if change and (earlier := change.before.fit) and earlier is not fit and earlier.applies_to(fit.problem):
        models = {"After": fit.model, "Before": earlier.model}
    title = _title(fit.problem, {"Model": fit.model}, index)
    st.markdown(f"{title} :gray[(before: {models['Before'].weights[index]:.0%})]" if "Before" in models else title)
    _chart(fit.problem, models, index, key)
    for number, statement in enumerate(curves.statements_on(project, name)):
        changing.removable(statement, place, f"{index}-{number}", f":small[{plain(curves.briefly(statement))}]")
    outcome.show(place)
    names = project.problem.criterion_names
    if name in names and curves.corrections(project.problem, names.index(name)):
        changing.fold("Correct this curve", partial(curves.form, project, names.index(name), place), f"correct-{index}")


def _title(problem: Problem, models: Mapping[str, AdditiveValue], index: int) -> str:
    shares = " / ".join(f"{model.weights[index]:.0%}" for model in models.values())
    return f"{strong(problem.criteria[index].name)} :gray[· counts {shares}]"


def _chart(problem: Problem, models: Mapping[str, AdditiveValue], index: int, key: str) -> None:
    frame.chart(memo(key, (problem, dict(models)), partial(curve_chart, problem, models, index, titled=False)), key)
