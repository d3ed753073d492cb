"""A card with a curve for each criterion."""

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
from mcda_core.ui import frame
from mcda_core.ui.legend import class_legend
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain, strong

_CARDS_AT_ONCE = 6


def show(fit: Fit) -> None:
    if found := kinds_found(fit):
        st.markdown(plain(" ".join(found)))
    curve_cards(fit.problem, {"Model": fit.model}, "model-curves")


def curve_cards(problem: Problem, models: Mapping[str, AdditiveValue], key: str) -> None:
    """The named models' curves, overlaid. All were learned on these criteria."""
    for index, card in cards(models, key, partial(examples_legend, problem)).items():
        shares = " / ".join(f"{model.weights[index]:.0%}" for model in models.values())
        draw = partial(curve_chart, problem, models, index, titled=False)
        with card:
            st.markdown(f"{strong(problem.criteria[index].name)} :gray[· counts {shares}]")
            frame.chart(memo(f"{key}-{index}", (problem, dict(models)), draw), f"{key}-{index}")


def cards(models: Mapping[str, AdditiveValue], key: str, legend: Callable[[], object]) -> dict[int, DeltaGenerator]:
    """An empty card for each criterion of the open page, the heaviest first."""
    order = np.argsort(-np.max([model.weights for model in models.values()], axis=0), kind="stable").tolist()
    n_pages = math.ceil(len(order) / _CARDS_AT_ONCE)
    with st.container(horizontal=True, vertical_alignment="center"):
        legend()
        page = st.pagination(n_pages, key=f"{key}-page-of-{n_pages}") if n_pages > 1 else 1
    grid = st.grid(3, min_column_width=290, border=True)
    shown = order[(page - 1) * _CARDS_AT_ONCE : page * _CARDS_AT_ONCE]
    return {index: grid.cell().container(gap=None) for index in shown}


def examples_legend(problem: Problem) -> None:
    class_legend(problem.classes, "The bars under each curve are your examples, from the worst class to the best:")
