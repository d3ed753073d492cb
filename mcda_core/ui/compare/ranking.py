"""The ranking, beside a button for each variant that can be adopted."""

from functools import partial

import streamlit as st

from mcda_core.baselines import Comparison
from mcda_core.baselines.methods import CURVES, OBJECTIVES, Variant
from mcda_core.charts.ranking import ranking_chart
from mcda_core.ui import frame
from mcda_core.ui.compare import actions
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain, strong

_OBJECTIVE_HELP = {
    "likelihood": "The default. It makes the credibilities that you gave as likely as possible.",
    "consistency": "The published method, P1. It pushes classes apart and pulls each one together.",
}


def show(comparison: Comparison, in_use: Variant | None) -> None:
    grid = st.grid(3, min_column_width=340)
    with grid.cell(column_span=2):
        figure = memo("compare-ranking", (comparison, in_use), partial(ranking_chart, comparison, in_use))
        frame.chart(figure, "compare-ranking-chart")
    with grid.cell(), st.container(border=True):
        _chooser(comparison, in_use)
    st.caption(
        "Each small dot is one round of testing. “Within noise” means that luck could explain the gap to the highest "
        f"score. Always guessing the commonest class scores {comparison.entries[0].quality.baseline_accuracy:.0%}."
    )
    for note in comparison.notes:
        st.caption(plain(note))
    for note in dict.fromkeys(note for entry in comparison.entries for note in entry.notes):
        names = "; ".join(entry.method.name for entry in comparison.entries if note in entry.notes)
        st.caption(f"{strong(names)}: {plain(note)}")


def _chooser(comparison: Comparison, in_use: Variant | None) -> None:
    st.markdown("**Use a variant**  \n:gray[One click sets it and learns its model.]")
    named = {variant.name: variant for variant in comparison.variants}
    by_objective = {
        objective: [named.pop(f"{curves}, {objective}") for curves in CURVES.values()] for objective in OBJECTIVES
    }
    for variant in named.values():
        _button(comparison, variant, variant.name, variant == in_use)
    with st.container(horizontal=True):
        for objective, variants in by_objective.items():
            with st.container():
                st.caption(f"By {objective}", help=_OBJECTIVE_HELP[objective])
                for variant in variants:
                    _button(comparison, variant, CURVES[variant.settings.marginal], variant == in_use)


def _button(comparison: Comparison, variant: Variant, label: str, used: bool) -> None:
    entry = comparison.entry_for(variant)
    score = f"{entry.quality.accuracy:.0%}" if entry else "no result"
    st.button(
        f"{label} · {'in use' if used else score}",
        key=f"use-{variant.name}",
        disabled=used,
        width="stretch",
        on_click=actions.adopt,
        args=(variant,),
    )
