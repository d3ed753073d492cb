"""The Data page's conclusion, and what in the file deserves a second look."""

import streamlit as st

from mcda_core.insight.notes import is_lasting
from mcda_core.insight.subtotals import subtotals
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.support.phrases import counted
from mcda_core.ui import frame, learning
from mcda_core.ui.data import intake
from mcda_core.ui.scorecard import total
from mcda_core.ui.scorecard.ruler import Ruler
from mcda_core.ui.text import listed, plain

_SHOWN_WARNINGS = 3
_NAMED_WEIGHTS = 6
_DISMISSED = "_warnings-dismissed"


def welcome() -> None:
    frame.lead(
        "Place a few alternatives in classes, and Credisort sorts the rest the way you would.",
        "Your examples may be in doubt, such as 70% Good and 30% Fair. If you have weights already, you need none.",
    )


def lead(project: Project) -> None:
    problem = project.problem
    rows = problem.of_this_round
    count = counted(len(rows), "alternative")
    if problem.period_column:
        count = f"{counted(len(rows), 'row')} of {counted(len(set(rows.names)), 'alternative')}"
    size = f"**{count}** on **{counted(len(problem.criteria), 'criterion', 'criteria')}**"
    earlier = f" Earlier rounds add {counted(int(problem.earlier.sum()), 'example')}." if problem.earlier.any() else ""
    ready = problem.can_have_a_model or problem.stated_weights is not None
    with frame.lead(f"{size}: {_examples(rows)}.{earlier}", _advice(problem, ready)):
        if ready:
            learning.sort_now_button()
        frame.next_step("examples", primary=not ready)
    total.offer(problem)
    _warnings(project)


def _examples(problem: Problem) -> str:
    examples = int(problem.is_example.sum())
    if examples == 0:
        return "none has a class yet" if problem.stated_weights is None else "your scorecard can sort them"
    left = f"{len(problem) - examples:,} to sort" if examples < len(problem) else "none left to sort"
    return f"{counted(examples, 'example')}, and {left}"


def _advice(problem: Problem, ready: bool) -> str:
    suggested = sum(criterion.suggested for criterion in problem.criteria)
    if not ready and not problem.classes:
        return "Check which end of each criterion is best. Then name the classes, and give examples or your weights."
    if not ready:
        return "Credisort needs examples in two classes or more, or your own weights, before it can sort."
    found = _scorecard(problem)
    if suggested:
        criteria = counted(suggested, "criterion", "criteria")
        return f"{found}The best end of {criteria} is only a suggestion. Check it under **{intake.CRITERIA_TAB}**."
    return found + ("Ready to sort." if problem.classes else "You name the classes on the way.")


def _scorecard(problem: Problem) -> str:
    """The stated weights, and what stands with them, to open a longer text. Empty if there are none."""
    if (shares := problem.stated_weights) is None:
        return ""
    weighed = [f"{each.name} {each.amount:.0%}" for each in subtotals(problem, shares) if each.amount]
    said = f"Your weights: {listed(weighed, _NAMED_WEIGHTS)}. "
    if idle := [name for name, share in zip(problem.criterion_names, shares, strict=True) if not share]:
        said += f"With no weight: {listed(idle)}. "
    counting = [criterion for criterion, share in zip(problem.criteria, shares, strict=True) if share]
    if assumed := sum(bool(each.scale and each.scale.assumed) for each in counting):
        said += f"The scale of {counted(assumed, 'criterion', 'criteria')} is assumed to be the table's range. "
    ruler = Ruler.of(problem)
    stated = [each for each in problem.cut_offs[::-1] if not each.assumed]
    if starts := [f"{problem.classes[each.on]} from {ruler.show(ruler.mark(each.value))}" for each in stated]:
        said += f"Your cut-offs: {listed(starts, _NAMED_WEIGHTS)}. "
    return said


def _warnings(project: Project) -> None:
    source = intake.behind(project)
    if source is None or source.reading is None or st.session_state.get(_DISMISSED) is source:
        return
    untouched = project.problem is source.result
    if warnings := [text for text in source.reading.warnings if untouched or is_lasting(text)]:
        lines = [plain(text) for text in warnings[:_SHOWN_WARNINGS]]
        if len(warnings) > _SHOWN_WARNINGS:
            lines.append(f"{len(warnings) - _SHOWN_WARNINGS} more under **How it was read**.")
        with st.container(key="data-warnings", horizontal=True, vertical_alignment="center", wrap=False):
            st.warning("\n".join(f"- {line}" for line in lines) if lines[1:] else lines[0], icon=":material/warning:")
            st.button("Dismiss", type="tertiary", on_click=st.session_state.update, args=({_DISMISSED: source},))
