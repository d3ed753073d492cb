"""The model in a sentence."""

from mcda_core.fit import Fit
from mcda_core.insight.subtotals import subtotals
from mcda_core.project import Project
from mcda_core.ui import frame, learning
from mcda_core.ui.model.quality import verdict
from mcda_core.ui.text import strong


def lead(project: Project) -> None:
    if project.fit is None and learning.makes_a_scorecard(project):
        conclusion, detail = "Ready to sort by your scorecard.", ""
    elif project.fit is None:
        examples = strong(project.problem.examples.alternatives.words)
        conclusion = f"Ready to learn from {examples} how much each criterion counts."
        detail = "Credisort tries several shapes of curve, and tests the result on examples that it holds back."
        if project.problem.stated_weights is not None:
            detail = "Your own weights are the start, and the examples move them."
    else:
        conclusion, detail = _heaviest(project.fit), verdict(project.fit)
    with frame.lead(conclusion, detail):
        if learning.is_needed(project):
            learning.learn_button()
        else:
            if project.problem.has_enough_examples and not learning.makes_a_scorecard(project):
                frame.next_step("priorities", "Set priorities")
            frame.next_step("results", "See the results", primary=True)


def _heaviest(fit: Fit) -> str:
    problem, weights = fit.problem, fit.model.weights
    ranked = [(each.name, each.amount) for each in subtotals(problem, weights)]
    by_groups = bool(problem.groups) and len(ranked) > 1
    if not by_groups:
        ranked = sorted(zip(problem.criterion_names, weights, strict=True), key=lambda pair: -pair[1])
    (first, most), least = ranked[0], ranked[-1][1]
    if len(ranked) == 1:
        return f"{strong(first)} is the only criterion."
    if most - least < 0.01:
        return f"All {'groups' if by_groups else 'criteria'} count about the same."
    second, weight = ranked[1]
    if most - weight < 0.01:
        return f"{strong(first)} and {strong(second)} count most, about {most:.0%} each."
    runner_up = f", then {strong(second)} ({weight:.0%})" if weight >= 0.005 else ""
    return f"{strong(first)} counts most ({most:.0%}){runner_up}."
