"""What the priorities gained and cost, and the choice to keep them."""

import streamlit as st

from mcda_core.engine.priorities import Adjustment
from mcda_core.fit import Fit
from mcda_core.insight import sentences
from mcda_core.problem import Problem
from mcda_core.results import Results
from mcda_core.ui import frame
from mcda_core.ui.memo import memo
from mcda_core.ui.priorities import trial
from mcda_core.ui.scorecard import evidence
from mcda_core.ui.text import plain, strong


def lead(fit: Fit, problem: Problem) -> None:
    tried = trial.outcome(fit)
    if trial.is_running():
        frame.lead("Working out what this order changes…", "Nothing is changed until you keep it.")
    elif tried and tried.adjustment:
        status = ":orange-badge[Not kept yet]"
        with frame.lead(_gain(tried, tried.adjustment), f"{status} {_cost(tried, tried.adjustment, problem)}"):
            st.button("Discard", on_click=trial.discard)
            st.button("Keep", type="primary", icon=":material/check:", on_click=trial.keep, args=(tried,))
    elif fit.adjustment:
        with frame.lead(_gain(fit, fit.adjustment), f":blue-badge[In force] {_cost(fit, fit.adjustment, problem)}"):
            st.button("Remove priorities", on_click=trial.remove, args=(fit,))
            frame.next_step("results", primary=True)
    else:
        conclusion = "Is a mistake worse in some classes than in others? Drag those to the top."
        with frame.lead(conclusion, "This step is optional. At present every class matters equally."):
            frame.next_step("results", "Skip to Results")
            st.button("Try this order", type="primary", on_click=trial.attempt, args=(fit,))


def not_possible(fit: Fit) -> None:
    """Priorities move a model so that it misses fewer examples, which takes examples and a model that may move."""
    instead = "To make a class harder or easier to reach, move its cut-off on the Model page."
    if fit.problem.has_enough_examples:
        with frame.lead("Priorities would move your weights, and you have chosen to keep them.", instead):
            st.button("Let the examples move them", on_click=evidence.keep, args=(False,))
            frame.next_step("results", "Skip to Results", primary=True)
    else:
        with frame.lead("Priorities need examples in two classes or more.", f"This step is optional. {instead}"):
            frame.next_step("examples", "Assign examples")
            frame.next_step("results", "Skip to Results", primary=True)


def _gain(fit: Fit, adjustment: Adjustment) -> str:
    first = adjustment.priorities.order[0]
    name = strong(fit.problem.classes[first])
    if not adjustment.changed:
        return f"Putting {name} first changes nothing."
    if adjustment.priorities.goal != "credibility":
        return plain(sentences.priorities_gain(fit, adjustment))
    old, new = (f"{100 * each.card_pf[first]:.1f}" for each in (adjustment.before, adjustment.after))
    was = "as before" if old == new else f"against {old} before"
    return f"The model's percentages for {name} differ from yours by **{new}** on average, {was}."


def _cost(fit: Fit, adjustment: Adjustment, problem: Problem) -> str:
    if not adjustment.changed:
        return plain(adjustment.reason)
    moved = memo("class-changes", (fit, problem), lambda: sentences.class_changes(Results(fit, problem)))
    return plain(f"{sentences.priorities_cost(adjustment)} {moved}")
