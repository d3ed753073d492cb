"""What the examples say about the stated weights, and the choice to keep those all the same."""

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.charts.said_and_suggested import said_and_suggested_chart
from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.fit import Fit
from mcda_core.insight.stated_weights import WeightCheck, contradicted_examples, weigh_up
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, learning, notices, state, tables
from mcda_core.ui.memo import memo
from mcda_core.ui.scorecard import editing, points
from mcda_core.ui.text import plain
from mcda_core.ui.workshop import parts
from mcda_core.workspace.statements import with_weights_kept

_SENTENCES_AT_ONCE = 6


def keep_toggle(project: Project) -> None:
    key, is_kept = editing.field("keep-weights", project.settings.keep_weights), project.settings.keep_weights
    with st.container(horizontal=True, vertical_alignment="center"):
        st.toggle("Keep my weights", key=key, on_change=lambda: keep(st.session_state[key]))
        st.caption(
            "Examples change neither your weights nor the cut-offs that you stated. Each example still keeps the "
            "class that you gave it, so clear those that the scorecard should decide."
            if is_kept
            else "Examples may move your weights and cut-offs. Keep them if they are binding, as in a tender.",
            width="stretch",
        )


@notices.callback
def keep(is_kept: bool) -> None:
    label = "Keep the weights" if is_kept else "Let the examples move the weights"
    before = state.current()
    state.change(after := with_weights_kept(before, is_kept), label)
    for was, now in zip(before.problem.criteria, after.problem.criteria, strict=True):
        if was.scale_words != now.scale_words:
            notices.warn(f"The examples had turned {now.name} round. It is back to: {now.scale_words}.")
    learning.follow_change()


def said_and_suggested(fit: Fit) -> None:
    if (check := memo("weight-check", fit, lambda: weigh_up(fit))) is None:
        st.info("Once two classes have an example, this shows the weights that your decisions suggest.")
        return
    problem = fit.problem
    with st.container(border=True), parts.card("What you said, and what your decisions suggest", _finding(fit, check)):
        grid = st.grid(2, min_column_width=420)
        with grid.cell():
            figure = memo("said-and-suggested", check, lambda: said_and_suggested_chart(problem, check))
            frame.chart(figure, "said-and-suggested")
        on_groups = _lines(check.of_groups) if check.of_groups else []
        lines = [*on_groups, *_lines(check)]
        n_shown = max(_SENTENCES_AT_ONCE, len(on_groups) + int(check.differs.sum()))
        with grid.cell():
            st.markdown("\n".join(lines[:n_shown]))
            if rest := lines[n_shown:]:
                with st.expander(counted(len(rest), "more criterion", "more criteria")):
                    st.markdown("\n".join(rest))


def _lines(check: WeightCheck) -> list[str]:
    """Those that differ come first."""
    order = np.lexsort((-np.abs(check.suggested - check.said), ~check.differs)).tolist()
    return [f"- {plain(check.sentences[at])}{' :orange-badge[differs]' if check.differs[at] else ''}" for at in order]


def _finding(fit: Fit, check: WeightCheck) -> str:
    examples = fit.problem.examples.alternatives
    if check.clear_differences:
        found = f"Your {examples.words} speak against {counted(len(check.clear_differences), 'weight')}."
    else:
        found = f"Your {examples.words} do not clearly speak against any single weight."
    return found + (" So few can say little." if len(examples) < FEWEST_EXAMPLES else "")


def contradicted(results: Results) -> None:
    problem = results.problem
    rows = memo("contradicted", results, lambda: np.asarray(contradicted_examples(results), dtype=int))
    n_examples = int(problem.is_example.sum())
    caption = "None: it puts every example where you did."
    if len(rows):
        caption = f"It puts {len(rows):,} of {counted(n_examples, 'example')} in another class than you did."
    with st.container(border=True), parts.card("Examples that your scorecard contradicts", caption):
        if not len(rows):
            return
        names, given = [problem.labels[row] for row in rows], problem.given(rows)
        cells = {"name": names, "given": given, "class": tables.class_cells(problem.classes, results.assigned[rows])}
        settings = {
            "name": tables.name_column(names),
            "given": st.column_config.TextColumn("Your assignment", width=tables.text_width(given, 140, 360)),
            "class": tables.class_column("Scorecard", problem.classes),
        }
        values, value_settings = points.value_columns(results, rows)
        scores, score_settings = tables.score_columns(problem, rows)
        st.dataframe(
            pd.DataFrame(cells | values | scores),
            column_config=settings | value_settings | score_settings,
            hide_index=True,
            placeholder="",
            height=tables.height(len(rows), 8),
        )
