"""Each statement in a plain sentence, with what it costs."""

from mcda_core.fit import Fit
from mcda_core.insight.statement_cost import StatementCost, Trial, statement_costs
from mcda_core.insight.statement_effect import what_it_changes
from mcda_core.results import Results
from mcda_core.support.phrases import counted

NEEDED = "The other statements cannot all hold without it."

_MOST_WORK = 150
"""In fits of a small table. It is a count and not a clock, so that a slow machine writes the same report."""
_FITS_IN_A_TEST = 20
_MOST_NAMED = 6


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
    if cost.is_needed:
        return NEEDED
    if not cost.binds:
        return "It changes nothing: the model would be the same without it."
    moved, decisions = what_it_changes(results.problem, cost.without.model, with_all.model, _MOST_NAMED)
    said = f"Without it, {counted(moved, 'alternative') if moved else 'no alternative'} would change class"
    if with_all.accuracy is not None and f"{with_all.accuracy:.0%}" != f"{cost.without.accuracy:.0%}":
        said += f", and the model would match {cost.without.accuracy:.0%} of the examples, not {with_all.accuracy:.0%}"
    # Trials have no priorities, so under those their decisions are not the ones in force.
    return f"{said}. {decisions}" if decisions and not results.fit.adjustment else f"{said}."
