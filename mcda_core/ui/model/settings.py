"""The choices about a fit. Changing one marks the model as out of date, and never refits."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from mcda_core.project import Project
from mcda_core.settings import MAX_SEGMENTS, Settings
from mcda_core.ui import frame, learning, notices, state
from mcda_core.ui.model.shapes import HELP, SHAPES

_OBJECTIVES = {"likelihood": "Likelihood (most accurate)", "consistency": "Consistency (the paper's P1)"}
_SOLVERS = {"auto": "Exact, and fastest", "admm": "ADMM, as in the paper", "cvxpy": "CVXPY, pair by pair"}
_RULES = {"auto": "As suits the objective", "calibrated": "Calibrated", "gamma": "The paper's Γ rule"}
_KNOTS = {"auto": "Automatic", "equal": "Equal intervals", "quantile": "Quantiles of the scores"}
_SHARPENING = {"None": "Automatic", "True": "Yes", "False": "No"}
_PRIORS = {"auto": "Automatic", "stated": "Your own weights", "equal": "Equal weights", "none": "Nothing"}
_PRIOR_HELP = (
    "What the model believes before it sees an example. The fewer examples, the more that matters. Automatic starts "
    "from your own weights, if you gave any and the examples do not contradict them. For the likelihood objective."
)


def show(project: Project) -> None:
    settings = project.settings
    with st.container(key="model-settings", horizontal=True, vertical_alignment="center"):
        # A scorecard is fixed by its weights, scales and cut-offs, so no setting would change it.
        if learning.makes_a_scorecard(project):
            return
        st.markdown("Shape of the curves", help=HELP, width="content")
        st.segmented_control(
            "Shape of the curves",
            list(SHAPES),
            format_func=SHAPES.__getitem__,
            required=True,
            label_visibility="collapsed",
            **_widget_options("marginal", settings.marginal),
        )
        frame.menu(
            "Advanced",
            lambda: _advanced(settings, project.problem.stated_weights is not None),
            "advanced-settings",
            ":material/tune:",
        )


def _advanced(settings: Settings, has_weights: bool) -> None:
    by_likelihood, straight = settings.objective == "likelihood", settings.marginal == "linear"
    priors = {
        name: words for name, words in _PRIORS.items() if name != "stated" or has_weights or settings.prior == name
    }
    with st.grid(2, width=520):
        _choice("Objective", "objective", settings.objective, _OBJECTIVES)
        _choice("Solver", "solver", settings.solver, _SOLVERS, "For the consistency objective.", by_likelihood)
        _choice("Assignment rule", "assignment", settings.assignment, _RULES)
        sharpening = "Look through a habit of spreading credibility, such as always 80% and 20%."
        unsharpened = not by_likelihood and settings.rule != "calibrated"
        _choice("Sharpen credibilities", "sharpen", str(settings.sharpen), _SHARPENING, sharpening, unsharpened)
        st.number_input(
            "Segments",
            1,
            MAX_SEGMENTS,
            None,
            placeholder="Automatic",
            disabled=straight or settings.marginal == "general",
            **_widget_options("segments", settings.segments),
        )
        _choice("Knots", "knots", settings.knots, _KNOTS, "Quantiles suit scores with outliers.", straight)
        _constant("c1", settings.c1, "Larger values even out the weights.", False)
        _constant("c2", settings.c2, "Larger values straighten the curves.", straight)
        _choice("Start the weights from", "prior", settings.prior, priors, _PRIOR_HELP, not by_likelihood)
        seed = "Decides which examples are held back for testing."
        st.number_input("Seed", 0, step=1, help=seed, **_widget_options("random_state", settings.random_state))
    defaults = Settings(marginal=settings.marginal, statements=settings.statements, keep_weights=settings.keep_weights)
    st.button("Restore the defaults", disabled=settings == defaults, on_click=_use_settings, args=(defaults,))


def _choice(label: str, name: str, value: str, options: Mapping[str, str], hint: str = "", off: bool = False) -> None:
    st.selectbox(
        label,
        list(options),
        format_func=options.__getitem__,
        help=hint or None,
        disabled=off,
        **_widget_options(name, value),
    )


def _constant(name: str, value: float | None, hint: str, off: bool) -> None:
    options = _widget_options(name, None if value is None else float(value))
    st.number_input(name, 0.0, 1e12, None, 1e-6, "%g", placeholder="Automatic", help=hint, disabled=off, **options)


def _widget_options(name: str, value: object) -> dict[str, Any]:
    """A widget's arguments, such that it always shows the project's setting, whatever changed it last."""
    st.session_state[f"setting-{name}"] = value
    return {"key": f"setting-{name}", "on_change": _change_setting, "args": (name,)}


@notices.callback
def _change_setting(name: str) -> None:
    settings, value = state.current().settings, st.session_state[f"setting-{name}"]
    changes: dict[str, Any] = {name: {"True": True, "False": False}.get(value) if name == "sharpen" else value}
    if changes.get("objective") == "likelihood" and settings.solver != "auto":
        changes["solver"] = "auto"
        notices.toast("That solver is for the consistency objective, so it was switched back too.")
    _use_settings(replace(settings, **changes))


def _use_settings(settings: Settings) -> None:
    state.change(replace(state.current(), settings=settings), "Change the settings")
