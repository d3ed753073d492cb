import streamlit as st

from mcda_core.ui import cautions, frame, guards, shell
from mcda_core.ui.data import second_thoughts
from mcda_core.ui.examples.draft import warn_if_unfinished
from mcda_core.ui.model import points
from mcda_core.ui.results import bias, deciding, moves, rounds, summary, table
from mcda_core.ui.steps import STEPS
from mcda_core.ui.workshop import improvement, robustness, why

shell.ensure()
project, with_earlier_rounds = guards.need_decisions()
if frame.asked_for("results-tab") == points.PART:  # Bookmarks of release 2 look for it here.
    st.session_state.pop("results-tab", None)
    st.switch_page(STEPS["model"].path, query_params={"model-tab": points.PART})
decisions = with_earlier_rounds.of_this_round
summary.lead(project, decisions)
guards.warn_if_outdated(project)
warn_if_unfinished()
second_thoughts.offer(project.problem)
cautions.show(project)
summary.open_points(decisions)
rounds.show(project)

frame.tabs(
    {
        "Decisions": {
            "Assignments": lambda: table.show(decisions),
            **({"Who moved": lambda: moves.show(decisions)} if decisions.periods else {}),
            "Overview": lambda: summary.overview(decisions),
        },
        "Rules, limits and overrides": {"Decide": lambda: deciding.show(decisions)},
        "Why this class": {
            "Why this class": lambda: why.show(with_earlier_rounds),
            "What would it take": lambda: improvement.show(with_earlier_rounds),
        },
        "Close calls and bias": {
            "Firm or borderline": lambda: robustness.show_classes(decisions),
            "Who does well": lambda: bias.show(with_earlier_rounds),
        },
    },
    key="results-tab",
)
