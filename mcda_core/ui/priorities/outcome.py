"""The model before and after priorities."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.charts.confusion import confusion_chart
from mcda_core.charts.priorities import before_after_chart, trace_chart
from mcda_core.engine.priorities import Adjustment
from mcda_core.fit import Fit
from mcda_core.problem import Problem
from mcda_core.results import Results
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, tables
from mcda_core.ui.legend import class_legend
from mcda_core.ui.memo import memo
from mcda_core.ui.model import quality
from mcda_core.ui.model.curves import curve_cards
from mcda_core.ui.model.overview import beginning
from mcda_core.ui.text import plain


def show(fit: Fit, problem: Problem) -> None:
    if (adjustment := fit.adjustment) is None:
        with st.container(border=True, gap=None):
            quality.confusion(fit)
        return
    views = {
        "Each class": lambda: _classes(fit, adjustment),
        "Who changed class": lambda: _moves(fit, problem),
        "How the curves moved": lambda: _curves(fit),
        "Steps taken": lambda: _steps(fit, adjustment),
    }
    frame.tabs(views, "priorities-tab")


def _classes(fit: Fit, adjustment: Adjustment) -> None:
    classes, before, after = fit.problem.classes, adjustment.before, adjustment.after
    frame.chart(memo("before-after", fit, lambda: before_after_chart(classes, adjustment)), "before-after")
    if not st.toggle("Details", key="priority-details", persist_state="session"):
        return
    grid = st.grid(2, min_column_width=200 + 36 * len(classes))
    if after.confusion:
        for title, performance in (("Before", before), ("After", after)):
            with grid.cell(), st.container(gap=None):
                st.markdown(f"**{title}** :gray[· {performance.n_right:,} of {performance.n_examples:,} right]")
                frame.chart(confusion_chart(classes, np.array(performance.confusion)), f"confusion-{title}")
    order = np.array(adjustment.priorities.ranking(len(classes)))

    def changes(measure: str) -> list[str]:
        old, new = getattr(before, measure), getattr(after, measure)
        return [f"{old[index]:.3f} → {new[index]:.3f}" for index in order]

    column = st.column_config.TextColumn
    st.dataframe(
        {"class": tables.class_cells(classes, order), "card": changes("card_pf"), "ord": changes("ord_pf")},
        column_config={
            "class": tables.class_column("Class", classes),
            "card": column("Error in its credibility", help="The mean error, or CardPf. Lower is better."),
            "ord": column("Error in its place among the classes", help="The mean error, or OrdPf. Lower is better."),
        },
        height=tables.height(len(classes)),
    )


def _moves(fit: Fit, problem: Problem) -> None:
    before, after = memo(
        "priority-moves",
        (fit, problem),
        lambda: [Results(each, problem).assigned for each in (replace(fit, adjustment=None), fit)],
    )
    rows = np.flatnonzero(before != after)
    if not len(rows):
        st.info("No alternative changes class.")
        return
    up = int((after > before).sum())
    st.markdown(f"Of {counted(len(problem), 'alternative')}, **{up:,}** move up and **{len(rows) - up:,}** move down.")
    names = [problem.labels[row] for row in rows]
    moves = {
        "name": names,
        "before": tables.class_cells(problem.classes, before[rows]),
        "after": tables.class_cells(problem.classes, after[rows]),
        "Move": np.where(after[rows] > before[rows], "↑ up", "↓ down"),
        "Your assignment": problem.given(rows),
    }
    settings = {moment: tables.class_column(moment.title(), problem.classes) for moment in ("before", "after")}
    st.dataframe(
        pd.DataFrame(moves),
        column_config={"name": tables.name_column(names), **settings},
        hide_index=True,
        height=tables.height(len(rows), 11),
    )


def _curves(fit: Fit) -> None:
    curve_cards(fit.problem, {"Before": fit.learned, "After": fit.model}, "priority-curves")
    st.markdown("**Where each class begins on the value scale**")
    shifts = [
        f"{beginning(old)} → {beginning(new)}" for old, new in zip(fit.learned.bands, fit.model.bands, strict=True)
    ]
    class_legend(fit.problem.classes, remarks=shifts)


def _steps(fit: Fit, adjustment: Adjustment) -> None:
    st.markdown(f"**{counted(len(adjustment.trace) - 1, 'step')}.** {plain(adjustment.reason)}")
    if adjustment.changed:
        frame.chart(memo("trace", fit, lambda: trace_chart(fit.problem.classes, adjustment)), "trace")
        st.caption(
            "The steps are steered and shown on the examples that the model learned from, so these figures are kinder "
            f"than those above. The curves end {adjustment.trace[-1].complexity:.2f} times as complex as they began."
        )
