"""The top of the page: the invitation before a comparison, and the conclusion after one."""

import streamlit as st

from mcda_core.baselines import Comparison
from mcda_core.baselines.comparison import METHOD_SECONDS, MOST_EXAMPLES
from mcda_core.baselines.verdict import cost_of_curves, verdict, what_learning_adds
from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.project import Project
from mcda_core.ui import frame, guards
from mcda_core.ui.compare import actions
from mcda_core.ui.text import plain

_FEW_EXAMPLES = 60
_CARDS = {
    "Credisort's variants": (
        "Four shapes of curve, each learned in two ways: by **likelihood**, the default, and by **consistency**, "
        "the published method. One click adopts any of them."
    ),
    "Rival methods": (
        "The classic **UTADIS** with its three variants, a **regularised pairwise** method, and plain "
        "**equal weights**. They give a class, but no credibilities. **Gradient boosting** has no curves, "
        "and shows what a readable model costs."
    ),
    "A fair test": (
        "In each of several rounds, some examples are hidden. Every method picks its settings and learns from the "
        "rest, then sorts the hidden ones. You are told which differences are only noise."
    ),
}


def invitation(project: Project) -> None:
    n_examples, alternatives = len(project.problem.examples), project.problem.examples.alternatives
    if len(alternatives) < FEWEST_EXAMPLES:
        needed, found = ("alternatives", alternatives.words) if alternatives.repeat else ("examples", n_examples)
        conclusion = f"Comparing methods takes at least {FEWEST_EXAMPLES} {needed}, and you have {found or 'none'}."
        with frame.lead(conclusion, "With fewer, any difference would be luck. This step is optional."):
            frame.next_step("examples", "Assign more examples" if n_examples else "Assign examples", primary=True)
            frame.next_step("results", "Skip to Results")
    else:
        conclusion = f"Would another method sort your {alternatives.words} better?"
        if project.problem.stated_weights is not None:
            conclusion = f"Would learning sort your {alternatives.words} better than your scorecard does?"
        with frame.lead("Comparing the methods…" if actions.is_running() else conclusion, _duration(n_examples)):
            actions.compare_button("Compare methods")
            frame.next_step("priorities", "Skip to Priorities")
    grid = st.grid(len(_CARDS), min_column_width=260, border=True)
    for title, text in _CARDS.items():
        with grid.cell():
            st.markdown(f"**{title}**\n\n{text}")


def conclusion(project: Project, comparison: Comparison) -> None:
    if not comparison.is_current(project.problem, project.settings):
        _outdated(project, comparison)
        return
    found = verdict(comparison, project.settings)
    compared = comparison.problem.examples.alternatives
    caution = f" With {compared.words}, only a large difference could show." if len(compared) < _FEW_EXAMPLES else ""
    with frame.lead(plain(found.headline), plain(found.explanation + caution)):
        if found.advised:
            st.button("Switch", type="primary", icon=":material/check:", on_click=actions.adopt, args=(found.advised,))
        frame.next_step("priorities", primary=not found.advised)
    if gain := what_learning_adds(comparison, project.settings):
        st.info(plain(gain), icon=":material/balance:")
    if cost := cost_of_curves(comparison, project.settings):
        st.caption(plain(cost))


def failures(comparison: Comparison) -> None:
    if comparison.failures:
        by_reason: dict[str, list[str]] = {}
        for failure in comparison.failures:
            by_reason.setdefault(failure.reason, []).append(f"**{plain(failure.method.name)}**")
        lines = [f"No result for {'; '.join(names)}. {plain(reason)}" for reason, names in by_reason.items()]
        st.warning("\n\n".join(lines), icon=":material/block:")


def _outdated(project: Project, comparison: Comparison) -> None:
    with frame.lead("Compare again to see which method suits your work as it is now."):
        actions.compare_button("Compare again")
        frame.next_step("priorities")
    guards.say_outdated(project, comparison.evidence_key, "the comparison below")


def _duration(n_examples: int) -> str:
    few = n_examples < _FEW_EXAMPLES
    wait = "less than a minute" if few else "a minute or a few"
    text = f"This step is optional. It usually takes {wait}, and you can keep working meanwhile."
    if n_examples > MOST_EXAMPLES:
        text += f" It uses a sample of about {MOST_EXAMPLES:,} examples."
    if not few:
        text += f" A method that computes for more than {METHOD_SECONDS:g} s is stopped."
    return text
