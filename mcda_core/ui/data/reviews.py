"""The reviews behind the table: where they differ, who marks high or low, what rests on one, and setting one aside."""

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.files import panel_tables
from mcda_core.files.panel_tables import Finding
from mcda_core.insight import reviewers
from mcda_core.problem import Problem
from mcda_core.problem.combining import with_review_set_aside
from mcda_core.project import Project
from mcda_core.ui import learning, notices, state, summaries, tables
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain


def show(project: Project) -> None:
    problem, decisions = project.problem.of_this_round, project.decisions
    if problem.reviews is None:
        st.info("This round's file had one row for each alternative, so there are no reviews to compare.")
        return
    st.markdown(plain(reviewers.overview(problem)))
    grid = st.grid(2, min_column_width=480, border=True)
    with grid.cell():
        _finding(memo("reviews-differ", problem, lambda: panel_tables.where_they_differ(problem)), problem)
    with grid.cell():
        _finding(memo("reviews-mark", problem, lambda: panel_tables.who_marks_high(problem)), problem)
    with grid.cell():
        if decisions:
            _finding(
                memo("reviews-hinge", decisions, lambda: panel_tables.what_hinges(decisions.of_this_round)), problem
            )
        else:
            st.markdown("**Which decisions rest on one review**")
            st.caption("This fills in once the table has been sorted.")
    with grid.cell():
        _one_alternative(project.problem)


def _finding(finding: Finding, problem: Problem) -> None:
    with st.container(gap="xsmall"):
        st.markdown(f"**{finding.title}**")
        st.caption(plain(finding.sentence))
        summaries.table(finding.table, problem.classes, most_rows=6)


def _one_alternative(problem: Problem) -> None:
    assert problem.reviews is not None
    reviews, is_reviewed = problem.reviews, np.isin(problem.ids, problem.reviews.about) & ~problem.earlier
    labels = {int(problem.ids[row]): problem.labels[row] for row in np.flatnonzero(is_reviewed)}
    with st.container(gap="xsmall"):
        st.markdown("**Read an alternative's reviews, or set one aside**")
        identity = st.selectbox(
            "Reviews of", list(labels), format_func=labels.__getitem__, key="reviews-of", label_visibility="collapsed"
        )
        positions = np.flatnonzero(reviews.about == identity)
        own = reviews.take(positions)
        cells = {
            name.capitalize(): texts
            for name, texts in reviewers.review_list(problem, own).items()
            if name != "alternative"
        }
        settings = {f"column-{at}": st.column_config.TextColumn(column.name) for at, column in enumerate(own.columns)}
        cells |= {key: [*map(column.show, range(len(own)))] for key, column in zip(settings, own.columns, strict=True)}
        st.dataframe(pd.DataFrame(cells), column_config=settings, hide_index=True, height=tables.height(len(own), 5))
        people = {int(at): reviews.reviewer_of(at) for at in positions[own.counts]}
        if people:
            _set_aside_form(people, state.fresh_key(f"set-aside-{identity}"))
        for at, sentence in reviewers.set_aside_sentences(problem).items():
            if reviews.about[at] in labels:
                with st.container(horizontal=True, vertical_alignment="center", wrap=False, border=True):
                    st.markdown(plain(sentence), width="stretch")
                    st.button(
                        "Count it again", key=f"count-again-{at}", type="tertiary", on_click=_count_again, args=(at,)
                    )


def _set_aside_form(people: dict[int, str], key: str) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.selectbox("The review by", list(people), format_func=people.__getitem__, key=f"{key}-by", width=170)
        st.text_input("Reason", "Conflict of interest", help="This goes into the report.", key=f"{key}-reason")
        st.button("Set aside", icon=":material/block:", on_click=_set_aside, args=(key,))


@notices.callback
def _set_aside(key: str) -> None:
    review, reason = st.session_state[f"{key}-by"], st.session_state[f"{key}-reason"]
    learning.change_and_follow(with_review_set_aside(state.current().problem, review, reason), "Set a review aside")


@notices.callback
def _count_again(review: int) -> None:
    learning.change_and_follow(with_review_set_aside(state.current().problem, review, None), "Count a review again")
