"""The Data page's conclusion, and what in the file deserves a second look."""

import streamlit as st

from mcda_core.insight.notes import is_lasting
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, learning
from mcda_core.ui.data import intake
from mcda_core.ui.text import plain

_SHOWN_WARNINGS = 3
_DISMISSED = "_warnings-dismissed"


def welcome() -> None:
    frame.lead(
        "Place a few alternatives in classes, and Credisort sorts the rest the way you would.",
        "Your examples may be in doubt, such as 70% Good and 30% Fair. Start with a table, or with a sample.",
    )


def lead(project: Project) -> None:
    problem = project.problem
    rows = problem.of_this_round
    count = counted(len(rows), "alternative")
    if problem.period_column:
        count = f"{counted(len(rows), 'row')} of {counted(len(set(rows.names)), 'alternative')}"
    size = f"**{count}** on **{counted(len(problem.criteria), 'criterion', 'criteria')}**"
    earlier = f" Earlier rounds add {counted(int(problem.earlier.sum()), 'example')}." if problem.earlier.any() else ""
    ready = problem.can_have_a_model
    with frame.lead(f"{size}: {_examples(rows)}.{earlier}", _advice(problem, ready)):
        if ready:
            learning.sort_now_button()
        frame.next_step("examples", primary=not ready)
    _warnings(project)


def _examples(problem: Problem) -> str:
    examples = int(problem.is_example.sum())
    if examples == 0:
        return "none has a class yet"
    left = f"{len(problem) - examples:,} to sort" if examples < len(problem) else "none left to sort"
    return f"{counted(examples, 'example')}, and {left}"


def _advice(problem: Problem, ready: bool) -> str:
    suggested = sum(criterion.suggested for criterion in problem.criteria)
    if not problem.classes:
        return "Check which end of each criterion is best. Then name the classes and assign some examples."
    if not ready:
        return "Credisort needs examples in two classes or more before it can sort."
    if suggested:
        return f"The best end of {counted(suggested, 'criterion', 'criteria')} is only a suggestion. Check it below."
    return "Ready to sort."


def _warnings(project: Project) -> None:
    source = intake.behind(project)
    if source is None or source.reading is None or st.session_state.get(_DISMISSED) is source:
        return
    untouched = project.problem is source.result
    if warnings := [text for text in source.reading.warnings if untouched or is_lasting(text)]:
        lines = [plain(text) for text in warnings[:_SHOWN_WARNINGS]]
        if len(warnings) > _SHOWN_WARNINGS:
            lines.append(f"{len(warnings) - _SHOWN_WARNINGS} more under **How it was read**.")
        with st.container(key="data-warnings", horizontal=True, vertical_alignment="center"):
            st.warning("\n".join(f"- {line}" for line in lines) if lines[1:] else lines[0], icon=":material/warning:")
            st.button("Dismiss", type="tertiary", on_click=st.session_state.update, args=({_DISMISSED: source},))
