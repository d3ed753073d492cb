import streamlit as st

from mcda_core.ui import guards, shell
from mcda_core.ui.priorities import controls, outcome, summary, trial

shell.ensure()
project, fit = guards.need_model()
if fit.is_scorecard or not fit.problem.has_enough_examples:
    summary.not_possible(fit)
    guards.warn_if_outdated(project)
    st.stop()

summary.lead(fit, project.problem)
guards.warn_if_outdated(project)

with st.container(horizontal=True, gap="medium"):
    with st.container(key="priorities-side", border=True):
        controls.show(fit)
    with st.container(key="priorities-outcome"):
        outcome.show(trial.outcome(fit) or fit, project.problem)
