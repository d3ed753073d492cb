import streamlit as st

from mcda_core.ui import frame, guards, shell
from mcda_core.ui.data import second_thoughts
from mcda_core.ui.examples import classes, grid, summary
from mcda_core.ui.workshop import ballots, contradictions, disagreement, discussion

shell.ensure()
project = guards.need_project()
if len(project.problem.classes) < 2:
    classes.name_classes(project.problem)
    st.stop()

summary.lead(project)
second_thoughts.offer(project.problem)
frame.tabs(
    {
        "Assign": lambda: grid.show(project.problem),
        discussion.TAB: lambda: discussion.show(project),
        "Ballots": lambda: ballots.show(project),
        "Contradictions and disagreement": {
            "Contradictions": lambda: contradictions.show(project),
            "Disagreement": lambda: disagreement.show(project),
        },
    },
    key="examples-tab",
)
