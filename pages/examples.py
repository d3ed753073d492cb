import streamlit as st

from mcda_core.ui import frame, guards, shell, workshop
from mcda_core.ui.data import second_thoughts
from mcda_core.ui.examples import classes, grid, summary

shell.ensure()
project = guards.need_project()
if len(project.problem.classes) < 2:
    classes.name_classes(project.problem)
    st.stop()

summary.lead(project)
second_thoughts.offer(project.problem)
frame.tabs({"Assign": lambda: grid.show(project.problem)} | workshop.examples_views(project), key="examples-tab")
