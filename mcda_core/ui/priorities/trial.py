"""Priorities that are being tried. They reach the project only when the user keeps them."""

from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from mcda_core.engine.priorities import Priorities
from mcda_core.fit import Fit
from mcda_core.problem.renaming import Renaming
from mcda_core.ui import jobs, notices, state
from mcda_core.ui.memo import memo
from mcda_core.workspace.scratch import Tried

_JOB = "priorities"
_KEY = "_priorities_trial"


@dataclass(frozen=True)
class _Trial:
    mark: object
    wish: Priorities


def wish(fit: Fit) -> Priorities:
    """What the controls show: the priorities being tried, else those kept, else the best class first."""
    best_first = tuple(reversed(range(len(fit.problem.classes))))
    if trial := _trial(fit):
        return trial.wish
    if fit.adjustment is None:
        return Priorities(best_first)
    kept = fit.adjustment.priorities
    return replace(kept, order=tuple(dict.fromkeys((*kept.order, *best_first))))


def is_running() -> bool:
    return jobs.running(_JOB)


def outcome(fit: Fit) -> Fit | None:
    """The fit under the priorities being tried, once it is ready."""
    trial = _trial(fit)
    if (tried := jobs.result(_JOB, trial) if trial else None) is None:
        return None
    return memo("tried", (tried, fit), lambda: tried.renamed(Renaming.between(tried.problem, fit.problem)))


@notices.callback
def attempt(fit: Fit, **changes: Any) -> None:
    """Run Algorithm 1 with the priorities that the controls show, after these changes to their fields."""
    wanted = replace(wish(fit), **changes)
    trial = st.session_state[_KEY] = _Trial(fit.mark, wanted)
    state.jot(
        tried=Tried(evidence_key=fit.problem.evidence_key, order=wanted.order, goal=wanted.goal, budget=wanted.budget)
    )
    order = [fit.problem.classes[index] for index in wanted.order]
    jobs.start(_JOB, "Applying the priorities", lambda _: fit.prioritize(order, wanted.goal, wanted.budget), trial)


def resume() -> None:
    """Try again what was being tried when the project was last open."""
    fit, tried = state.current().fit, state.scratch().tried
    if fit and not fit.is_scorecard and tried and tried.evidence_key == fit.problem.evidence_key:
        attempt(fit, order=tried.order, goal=tried.goal, budget=tried.budget)


@notices.callback
def keep(adjusted: Fit) -> None:
    state.change(replace(state.current(), fit=adjusted), "Keep the priorities")
    discard()


@notices.callback
def remove(fit: Fit) -> None:
    state.change(replace(state.current(), fit=replace(fit, adjustment=None)), "Remove the priorities")


def discard() -> None:
    jobs.forget(_JOB)
    st.session_state.pop(_KEY, None)
    state.jot(tried=None)


def _trial(fit: Fit) -> _Trial | None:
    """The trial of this fit. None once the model has changed, or the run was stopped or failed."""
    trial = st.session_state.get(_KEY)
    return trial if trial and trial.mark == fit.mark and (is_running() or jobs.result(_JOB, trial)) else None
