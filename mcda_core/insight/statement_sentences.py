"""Each statement in a plain sentence, with what it costs."""

import numpy as np

from mcda_core.decision.steps import decide
from mcda_core.fit import Fit
from mcda_core.insight.statement_cost import StatementCost, Trial, statement_costs
from mcda_core.results import Results
from mcda_core.support.phrases import counted

_MOST_WORK = 150
"""In fits of a small table. It is a count and not a clock, so that a slow machine writes the same report."""
_FITS_IN_A_TEST = 20


def statements_with_costs(results: Results) -> tuple[list[tuple[str, str]], str]:
    """Each statement with its cost, and a sentence on them all. The costs are empty if they would take long."""
    fit = results.fit
    if not fit.settings.statements:
        return [], ""
    if _work(fit) > _MOST_WORK:
        lines = [(f"{statement}.", "") for statement in fit.settings.statements]
        return lines, "Working out what each one costs takes too long for a report. The app shows it."
    costs = statement_costs(fit)
    lines = [(f"{each.statement}.", _cost(each, costs.with_all, results)) for each in costs.each]
    if costs.held_out is None:
        return lines, ""
    return lines, "On unseen examples, the accuracy is {:.0%} with the statements and {:.0%} without.".format(
        *costs.held_out
    )


def _work(fit: Fit) -> float:
    one_fit = (1 + len(fit.problem) / 1000) * (1 + (fit.learned.basis.size / 80) ** 2)
    one_fit *= 4 if fit.settings.objective == "consistency" else 1
    return one_fit * (len(fit.settings.statements) + (_FITS_IN_A_TEST if fit.quality else 0))


def _cost(cost: StatementCost, with_all: Trial, results: Results) -> str:
    if not cost.binds:
        return "It changes nothing: the model would be the same without it."
    problem = results.problem
    now, without = (each.model.sort(problem.scores) for each in (with_all, cost.without))
    moved = int(np.count_nonzero((now.assigned != without.assigned) & ~problem.earlier))
    said = f"Without it, {counted(moved, 'alternative') if moved else 'no alternative'} would change class"
    # Trials have no priorities, so under those their decisions are not the ones in force.
    if not results.fit.adjustment:
        differs = decide(problem, now).decided != decide(problem, without).decided
        if (changed := int(np.count_nonzero(differs & ~problem.earlier))) != moved:
            said += f" in the model, and {counted(changed, 'decision') if changed else 'no decision'} would change"
    if with_all.accuracy is None or f"{with_all.accuracy:.0%}" == f"{cost.without.accuracy:.0%}":
        return f"{said}."
    matched = f"{cost.without.accuracy:.0%} of the examples, not {with_all.accuracy:.0%}"
    return f"{said}. The model would match {matched}."
