"""The results in a sentence and in a picture."""

import numpy as np
import streamlit as st

from mcda_core.charts.distribution import distribution_chart
from mcda_core.decision import Decisions
from mcda_core.insight import decision_sentences
from mcda_core.insight.moves import latest_outcome
from mcda_core.insight.sentences import subject
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.arrays import Mask
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, notices, state
from mcda_core.ui.memo import memo
from mcda_core.ui.model.overview import value_scale
from mcda_core.ui.model.quality import verdict
from mcda_core.ui.priorities import trial
from mcda_core.ui.results import downloads, fingerprint
from mcda_core.ui.text import plain, strong
from mcda_core.workspace import edits

_MOST_CLASSES_NAMED = 5


def lead(project: Project, decisions: Decisions) -> None:
    results = decisions.results
    with frame.lead(_conclusion(decisions), verdict(results.fit)):
        downloads.choose_names(project)
        downloads.show(project, results)
    with st.container(key="under-lead", horizontal=True, vertical_alignment="center"):
        fingerprint.show(project, decisions)
        if columns := decision_sentences.csv_columns(decisions):
            with st.container(key="csv-columns"):
                st.caption(plain(columns))
    if trial.outcome(results.fit):
        with st.container(key="unkept", horizontal=True, vertical_alignment="center"):
            st.info("These results leave out the priorities that you tried, as you have not kept them.")
            frame.next_step("priorities", "Go to Priorities")


def open_points(decisions: Decisions) -> None:
    """What the panel must settle before it signs."""
    with st.container(key="open-points", gap="xsmall"):
        for warning in decisions.warnings:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                st.warning(plain(warning), icon=":material/gavel:")
                if warning == decisions.rescored_warning:
                    st.button("They still stand", on_click=_confirm_opinions)


@notices.callback
def _confirm_opinions() -> None:
    state.change_problem(edits.with_opinions_confirmed(state.current().problem), "Confirm votes and overrides")


def overview(decisions: Decisions) -> None:
    results = decisions.results
    classes, rows = results.problem.classes, _of_interest(results)
    what = "Alternatives" if rows.all() else "Alternatives that had no class"
    # Where only some rows are drawn, none of those has been moved by a rule.
    two_counts = decision_sentences.two_counts(decisions) if rows.all() else ""
    grid = st.grid(2, min_column_width=440, border=True)
    with grid.cell(), st.container(gap=None):
        st.markdown(f"**How many fall in each class{', as decided' if two_counts else ''}**")
        if two_counts:
            st.caption(plain(two_counts))
        amounts = np.bincount(decisions.decided[rows], minlength=len(classes)).astype(float)
        frame.chart(memo("result-counts", results, lambda: distribution_chart(classes, amounts, what)), "result-counts")
    with grid.cell(), st.container(gap=None):
        st.markdown("**Where they lie on the value scale**")
        if two_counts:
            st.caption(f"These are the {subject(results.fit)}'s own classes, before anything else was decided.")
        value_scale(results.fit, results.values[rows], "result-bands")


def _of_interest(results: Results) -> Mask:
    """The rows to be sorted; all, if every row is an example or the panel has laid something down."""
    is_example = results.problem.is_example
    return ~is_example | (results.problem.has_rules or bool(is_example.all()))


def _tally(amount: int, name: str) -> str:
    return f"{amount:,} in class {plain(name)}" if name[0].isdigit() else f"{amount:,} {plain(name)}"


def _conclusion(decisions: Decisions) -> str:
    results = decisions.results
    problem, rows = results.problem, _of_interest(results)
    if decisions.periods:
        return plain(latest_outcome(decisions))
    if problem.is_example.all() and not problem.has_rules:
        agreed = len(problem) - int(results.disagrees.sum())
        sorter = "your scorecard" if results.fit.is_scorecard else "the model"
        return f"All rows are examples, and {sorter} puts **{agreed:,} of {len(problem):,}** where you did."
    amounts = np.bincount(decisions.decided[rows], minlength=len(problem.classes))
    held = [_tally(amounts[index], problem.classes[index]) for index in np.flatnonzero(amounts)[::-1]]
    opening = strong(f"{counted(int(rows.sum()), 'alternative')} {'decided' if problem.has_rules else 'sorted'}")
    if len(held) > _MOST_CLASSES_NAMED:
        commonest = int(amounts.argmax())
        return (
            f"{opening} into {len(held)} classes, most often {plain(problem.classes[commonest])} ({amounts.max():,})."
        )
    return f"{opening}: {', '.join(held)}."
