"""Which of its three faces the Data page shows: the start, a question about a file, or the open table."""

from pathlib import Path

import streamlit as st

from mcda_core.ui import frame, state
from mcda_core.ui.components import component
from mcda_core.ui.data import intake, sources, summary


def show() -> None:
    st.html(Path(__file__).with_name("data.css"))
    project, arrival = state.project(), intake.waiting()
    if project is None and not (arrival and arrival.error):
        summary.welcome()
        sources.show()
        return
    # These need pandas, for which the first screen need not wait.
    from mcda_core.ui.data import another_file, how_read, question, reviews, scales, table

    if arrival and arrival.error:
        question.show(arrival)
    elif project and arrival:
        another_file.preview(project, arrival)
    elif project:
        component(Path(__file__).with_name("to_top.js"))(key="to-top", data=state.project_id())
        summary.lead(project)
        rows: dict[str, frame.View] = {"Table": lambda: table.show(project.problem)}
        if project.problem.reviews:
            rows["Reviews"] = lambda: reviews.show(project)
        views: dict[str, frame.View | frame.Parts] = {
            intake.CRITERIA_TAB: lambda: scales.show(project),
            "Table and reviews" if project.problem.reviews else "Table": rows,
            intake.SHEET_TAB: lambda: how_read.show(project),
            intake.ANOTHER_TAB: sources.show,
        }
        if intake.behind(project):
            # Whether the file was read rightly is the first question about it.
            views = {intake.SHEET_TAB: views[intake.SHEET_TAB]} | views
        frame.tabs(views, key=intake.TAB)
