"""The first view of a table: its criteria beside its classes."""

import streamlit as st

from mcda_core.project import Project
from mcda_core.ui.data import classes, criteria, gaps
from mcda_core.ui.statements import before_learning


def show(project: Project) -> None:
    with st.container(key="data-scales", horizontal=True, gap="medium"):
        with st.container(key="data-criteria", border=True, gap="xsmall"):
            criteria.show(project.problem)
        with st.container(key="data-side"):
            with st.container(border=True, gap="xsmall"):
                classes.show(project)
            if project.problem.has_gaps.any():
                with st.container(border=True, gap="xsmall"):
                    gaps.show(project.problem)
    before_learning.offer(project)
