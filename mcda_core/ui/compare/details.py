"""A closer look: a few methods side by side, and the figures of all."""

from collections.abc import Mapping
from functools import partial

import pandas as pd
import streamlit as st

from mcda_core.baselines import Comparison
from mcda_core.baselines.comparison import Entry
from mcda_core.baselines.methods import OwnScorecard, RivalMethod, Variant
from mcda_core.baselines.verdict import standing
from mcda_core.charts.confusion import confusion_chart
from mcda_core.charts.curves import curve_chart
from mcda_core.charts.shared_legend import shared_legend
from mcda_core.charts.weights import weights_chart
from mcda_core.engine.model import AdditiveValue
from mcda_core.problem import Problem
from mcda_core.ui import frame, tables
from mcda_core.ui.model.curves import cards, examples_legend
from mcda_core.ui.text import strong

_MOST_AT_ONCE = 4


def mistakes(comparison: Comparison, in_use: Variant | None) -> None:
    if not (chosen := _choose(comparison, in_use)):
        return
    classes = comparison.problem.classes
    st.caption("Where the unseen examples went. Those on the rising diagonal got the class that you gave them.")
    grid = st.grid(max(len(chosen), 2), min_column_width=200 + 36 * len(classes), border=True)
    for entry in chosen:
        with grid.cell(), st.container(gap=None):
            st.markdown(f"{strong(entry.method.name)} :gray[· {entry.quality.accuracy:.0%} right]")
            frame.chart(confusion_chart(classes, entry.quality.confusion), f"compare-confusion-{entry.method.name}")


def weights(comparison: Comparison, in_use: Variant | None) -> None:
    if chosen := _choose(comparison, in_use):
        st.caption(
            "How much each criterion counts, when each method learns from all the compared examples. "
            "For gradient boosting, it is how far shuffling the criterion moves the credibilities."
        )
        found = {entry.method.name: entry.model.weights for entry in chosen}
        frame.chart(
            weights_chart(comparison.problem.criterion_names, found, comparison.problem.groups), "compare-weights"
        )


def curves(comparison: Comparison) -> None:
    """Of the methods that were chosen above, with the weights."""
    if chosen := _chosen(comparison):
        models = {entry.method.name: entry.model for entry in chosen if isinstance(entry.model, AdditiveValue)}
        if len(models) < len(chosen):
            st.caption("Gradient boosting has no curves to show.")
        if models:
            _overlaid_curves(comparison.problem, models)


def figures(comparison: Comparison) -> None:
    rows = [
        {
            "Method": entry.method.name,
            "Right class": 100 * entry.quality.accuracy,
            "Likely range": "{:.0%} to {:.0%}".format(*entry.quality.accuracy_range),
            "Standing": standing(comparison, entry),
            "Classes off": entry.quality.class_error,
            "Credibility loss": entry.quality.log_loss if not isinstance(entry.method, RivalMethod) else None,
            "Seconds": entry.seconds,
        }
        for entry in comparison.entries
    ]
    rows += [{"Method": failure.method.name, "Standing": "No result"} for failure in comparison.failures]
    number = st.column_config.NumberColumn
    columns = {
        "Method": st.column_config.TextColumn(width=220),
        "Right class": number(format="%.1f%%", help="Accuracy on unseen examples. Higher is better."),
        "Likely range": st.column_config.TextColumn(help="The 95% interval of that accuracy."),
        "Classes off": number(format="%.2f", help="How far off an assignment is, on average. Lower is better."),
        "Credibility loss": number(format="%.2f", help="Log loss; lower is better. The rivals give no credibilities."),
        "Seconds": number(format="%.2f", help="Computing time for one fit, with the choice of its settings."),
    }
    table = pd.DataFrame(rows)
    st.dataframe(table, column_config=columns, hide_index=True, placeholder="", height=tables.height(len(rows), 16))
    st.caption(
        "Each method guessed directions and chose its settings without seeing the examples that it was tested on."
    )


def _overlaid_curves(problem: Problem, models: Mapping[str, AdditiveValue]) -> None:
    draw = partial(curve_chart, problem, models, titled=False, legend=False)
    for index, card in cards(models, "compare", lambda: frame.chart(shared_legend(models), "compare-legend")).items():
        with card:
            st.markdown(strong(problem.criteria[index].name))
            frame.chart(draw(index), f"compare-curve-{index}")
    examples_legend(problem)


def _choose(comparison: Comparison, in_use: Variant | None) -> list[Entry]:
    """The user's pick for all tabs: at first the method in use, our best, the best rival and their scorecard."""
    entries = {entry.method.name: entry for entry in comparison.entries}
    leaders = [
        next((name for name, entry in entries.items() if isinstance(entry.method, family)), "")
        for family in (Variant, RivalMethod, OwnScorecard)
    ]
    first = [name for name in dict.fromkeys([in_use.name if in_use else "", *leaders]) if name in entries]
    st.multiselect(
        "Methods to show",
        list(entries),
        first,
        key=_choice_key(comparison),
        max_selections=_MOST_AT_ONCE,
        placeholder=f"Choose up to {_MOST_AT_ONCE} methods",
        label_visibility="collapsed",
        persist_state="session",
    )
    return _chosen(comparison)


def _chosen(comparison: Comparison) -> list[Entry]:
    entries = {entry.method.name: entry for entry in comparison.entries}
    return [entries[name] for name in st.session_state[_choice_key(comparison)]]


def _choice_key(comparison: Comparison) -> str:
    return f"compare-shown-{id(comparison)}"
