"""Why is this one Fair?"""

import numpy as np
import pandas as pd
import streamlit as st

from mcda_core.charts.explanation import contributions_chart, standing_chart
from mcda_core.insight import explain
from mcda_core.insight.explanation import Explanation
from mcda_core.problem.credibilities import describe
from mcda_core.results import Results
from mcda_core.ui import frame, tables
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain
from mcda_core.ui.workshop import parts, robustness


def show(results: Results) -> None:
    parts.use_styles()
    with st.container(horizontal=True, vertical_alignment="center"):
        row = parts.pick_alternative(results)
        why = memo("why", (results, row), lambda: explain(results, row))
        with st.container(key="answer"):
            st.markdown(plain(why.sentence))
    grid = st.grid(2, min_column_width=440, border=True)
    with grid.cell(), parts.card("What each criterion adds"):
        frame.chart(memo("contributions", why, lambda: contributions_chart(results, why)), "contributions")
        if results.flags[row]:
            st.caption(f":orange-badge[Flagged] {plain(results.flags[row])}")
    with grid.cell(), st.container(gap="xsmall"):
        with parts.card("Where it stands", _standing(results, why)):
            classes, model = results.problem.classes, results.fit.model
            frame.chart(memo("standing", why, lambda: standing_chart(classes, model, why.value)), "standing")
        if why.similar:
            with parts.card("The most similar examples"):
                _similar(results, why)


def _standing(results: Results, why: Explanation) -> str:
    classes = results.problem.classes
    sides = [(why.below, "clear of"), (why.above, "short of")]
    facts = [f"{side.distance:.3f} {words} {plain(classes[side.class_index])}" for side, words in sides if side]
    facts.append(f"credibility {plain(describe(results.credibilities[why.row], classes))}")
    if shares := robustness.shares_of(results):
        verdict = "firm" if shares.firm[why.row] else "borderline"
        facts.append(f"**{verdict}**: {shares.agreement[why.row]:.0%} of resampled models agree")
    return " · ".join(facts)


def _similar(results: Results, why: Explanation) -> None:
    problem, rows = results.problem, [each.row for each in why.similar]
    names = [problem.labels[row] for row in rows]
    given = [describe(problem.credibilities[row], problem.classes) for row in rows]
    scores, score_settings = tables.score_columns(problem, np.array(rows))
    settings = {
        "name": tables.name_column(names),
        "given": st.column_config.TextColumn("Your assignment", width=tables.text_width(given, 130, 220)),
    }
    cells = pd.DataFrame({"name": names, "given": given, **scores})
    st.dataframe(cells, column_config=settings | score_settings, hide_index=True, placeholder="")
