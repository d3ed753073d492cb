"""Safety must count more than price: what the group lays down about the model, and what that costs."""

import numpy as np
import streamlit as st

from mcda_core.project import Project
from mcda_core.ui.statements import changing, costs, curves, listing, outcome, pairs, weights
from mcda_core.ui.workshop import parts


def show(project: Project) -> None:
    parts.use_styles()
    grid = st.grid(2, min_column_width=440, border=True)
    left, right = grid.cell().container(gap="small"), grid.cell()
    with left, parts.card("What must hold", "The model obeys these, whatever the examples say."):
        _form(project)
        outcome.show(changing.LIST)
    found = None
    with right, parts.card("What they cost"):
        found = costs.of(project)
        if project.fit and found:
            costs.show(project.problem, project.fit, found)
        elif project.settings.statements:
            st.caption("This fills in when the model has been learned.")
        else:
            st.caption("Add a statement to see how it moves the weights, and what else it changes.")
    with left:
        listing.show(project, found, changing.LIST)


def _form(project: Project) -> None:
    problem = project.problem
    topics = {listing.WEIGHTS: "How much it counts", listing.CURVES: "A curve", listing.PAIRS: "A is better than B"}
    topic = st.segmented_control(
        "What about",
        list(topics),
        default=listing.WEIGHTS,
        format_func=topics.__getitem__,
        required=True,
        key="stated-topic",
        label_visibility="collapsed",
    )
    if topic == listing.PAIRS:
        rows = np.argsort(problem.earlier, kind="stable").tolist()
        pairs.form(project, rows, rows, changing.LIST, key="stated-pair")
    elif not problem.criteria:
        st.caption("The table has no criterion yet.")
    elif topic == listing.CURVES:
        name = st.selectbox("Criterion", problem.criterion_names, key="stated-curve", label_visibility="collapsed")
        curves.form(project, problem.criterion_names.index(name), changing.LIST)
    else:
        weights.form(problem, changing.LIST)
