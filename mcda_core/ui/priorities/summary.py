"""What the priorities gained and cost, and the choice to keep them."""

import streamlit as st

from mcda_core.engine.priorities import Adjustment
from mcda_core.fit import Fit
from mcda_core.ui import frame
from mcda_core.ui.priorities import trial
from mcda_core.ui.text import plain, strong


def lead(fit: Fit) -> None:
    tried = trial.outcome(fit)
    if trial.is_running():
        frame.lead("Working out what this order changes…", "Nothing is changed until you keep it.")
    elif tried and tried.adjustment:
        status = ":orange-badge[Not kept yet]"
        with frame.lead(_gain(tried, tried.adjustment), f"{status} {_cost(tried.adjustment)}"):
            st.button("Discard", on_click=trial.discard)
            st.button("Keep", type="primary", icon=":material/check:", on_click=trial.keep, args=(tried,))
    elif fit.adjustment:
        with frame.lead(_gain(fit, fit.adjustment), f":blue-badge[In force] {_cost(fit.adjustment)}"):
            st.button("Remove priorities", on_click=trial.remove, args=(fit,))
            frame.next_step("results", primary=True)
    else:
        conclusion = "Is a mistake worse in some classes than in others? Drag those to the top."
        with frame.lead(conclusion, "This step is optional. At present every class matters equally."):
            frame.next_step("results", "Skip to Results")
            st.button("Try this order", type="primary", on_click=trial.attempt, args=(fit,))


def _gain(fit: Fit, adjustment: Adjustment) -> str:
    first = adjustment.priorities.order[0]
    name = strong(fit.problem.classes[first])
    if not adjustment.changed:
        return f"Putting {name} first changes nothing."
    before, after = adjustment.trace[0].measure[first], adjustment.trace[-1].measure[first]
    measure, style = {
        "misses": (f"The share of {name} that the model misses", ".0%"),
        "credibility": (f"The error in the credibility of {name}", ".1%"),
        "consistency": (f"The consistency of {name}", ".3g"),
    }[adjustment.priorities.goal]
    old, new = format(before, style), format(after, style)
    if old == new:
        return f"{measure} stays at **{new}**; the change lies in the other classes."
    return f"{measure} {'falls' if after < before else 'rises'} from {old} to **{new}**."


def _cost(adjustment: Adjustment) -> str:
    if not adjustment.changed:
        return plain(adjustment.reason)
    before, after = adjustment.before.accuracy, adjustment.after.accuracy
    move = f"stays at {after:.1%}" if before == after else f"goes from {before:.1%} to {after:.1%}"
    return f"Overall accuracy {move}. Both are measured on your examples; expect less on new alternatives."
