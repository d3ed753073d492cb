"""The points table, for scoring by hand."""

import html

import streamlit as st

from mcda_core.decision import points_table
from mcda_core.decision.points import Bands
from mcda_core.insight import decision_sentences
from mcda_core.project import Project
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain
from mcda_core.ui.workshop import parts

PART = "Points table"


def show(project: Project) -> None:
    if (whole := project.results) is None:
        st.caption("The table has changed too much for this model. Learn again to get its points table.")
        return
    parts.use_styles()
    results = whole.of_this_round
    problem, table = results.problem, memo("points", results, lambda: points_table(results))
    totals = [
        f"{parts.class_chip(problem.classes, problem.classes.index(name))} {reach}"
        for name, reach in decision_sentences.points_totals(table, problem)
    ]
    st.html(f'<div class="point-totals"><b>Add up the points:</b><span>{"</span><span>".join(totals)}</span></div>')
    for rule in problem.knock_outs:
        st.markdown(f"Whatever the total: {plain(problem.words(rule))}.")
    for heading, members in decision_sentences.points_sections(table, problem):
        title = f'<div class="point-group">{html.escape(heading)}</div>' if heading else ""
        st.html(f'{title}<div class="point-bands">{"".join(map(_block, members))}</div>')
    agreement = plain(decision_sentences.points_agreement(table, problem))
    st.caption(f"{agreement} The report and the workbook print this table too.")


def _block(bands: Bands) -> str:
    rows = [*bands.rows(), ("missing", bands.gap)]
    cells = "".join(f"<tr><td>{html.escape(label)}</td><td>{points}</td></tr>" for label, points in rows)
    return f"<table><tr><th>{html.escape(bands.criterion.title)}</th><th>Points</th></tr>{cells}</table>"
