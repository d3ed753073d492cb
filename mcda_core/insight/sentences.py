"""What the workbook and the report say about a project, in plain sentences. They are text, never markup."""

import numpy as np

from mcda_core.engine.priorities import GOALS
from mcda_core.engine.validation import Quality
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.problem import MISSING_POLICIES
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.support.phrases import counted, listed

HOW_IT_WORKS = (
    "Each score earns some value, and the values add up to a total from 0 (worst) to 1 (best). "
    "The total decides the class."
)
WEIGHT_MEANING = "A weight is the value gained by moving from the worst score among the examples to the best."
CURVE_MEANING = (
    "Each curve shows the value that a score earns. Where it is steep, a small change matters; where it is flat, "
    "it does not."
)
CREDIBILITY_MEANING = (
    "Credibility is how strongly the model backs each class for an alternative; the most credible class is assigned."
)
PRIORITY_MEASURES = (
    "Measured on the examples; lower is better. Missed is the share of a class that lands in other classes. "
    "Credibility error (CardPf) and rank error (OrdPf) compare its credibility, and its rank among the classes, with "
    "those given."
)
OUTDATED = "The examples or settings have changed since this model was learned. Learn it again before you rely on it."

_FEW_EXAMPLES = 5
_MOST_CLASSES_NAMED = 5


def results_of(project: Project) -> Results:
    """The results to write about, or the reason why there are none."""
    if project.fit is None:
        raise InputError("There are no results yet. Learn a model first.")
    return Results(project.fit, project.problem) if project.results is None else project.results


def outcome(results: Results) -> str:
    """Where the alternatives that had no class landed; if there are none, where all did."""
    problem, n_examples = results.problem, len(results.fit.problem)
    opening = f"A model learned from {counted(n_examples, 'example')} sorted {counted(len(problem), 'alternative')}"
    new = results.assigned[~problem.is_example]
    whole = len(new) in (0, len(problem))
    counts = np.bincount(results.assigned if whole else new, minlength=len(problem.classes))
    shares = [f'{count:,} in "{name}"' for count, name in zip(counts, problem.classes, strict=True) if count][::-1]
    if len(shares) > _MOST_CLASSES_NAMED:
        shares = [shares[0], shares[-1], f"{counts[counts > 0][1:-1].sum():,} in between"]
    if whole:
        return f"{opening}: {listed(shares)}." if shares else f"{opening}."
    return f"{opening}. Of the {len(new):,} that had no class, it put {listed(shares)}."


def leading_criteria(fit: Fit) -> str:
    weights, names = fit.model.weights, fit.problem.criterion_names
    if len(names) == 1:
        return f"{names[0]} is the only criterion."
    if weights.min() > 0.9 * weights.max():
        return "All criteria count about equally."
    order = [index for index in np.argsort(-weights, kind="stable")[:3] if weights[index] >= 0.005]
    named = [f"{names[index]} ({weights[index]:.0%})" for index in order]
    if len(order) > 1 and weights[order[0]] - weights[order[1]] >= 0.01:
        return f"{named[0]} counts most, followed by {listed(named[1:])}."
    return f"{listed(named)} {'counts' if len(order) == 1 else 'count'} most."


def quality_verdict(fit: Fit) -> str:
    quality = fit.quality
    if quality is None:
        return "There are too few examples to test the model, so nobody knows yet how well it sorts."
    verdicts = {
        "none": "So there is no evidence that the model does better than guessing.",
        "weak": "The evidence is weak: more examples are needed to rule out luck.",
        "sound": "So the model clearly does better than guessing.",
    }
    subject = "the model, before priorities," if fit.adjustment and fit.adjustment.changed else "the model"
    return (
        f"On examples that it had not seen, {subject} chose the given class {quality.accuracy:.0%} of the time; "
        f"always guessing the commonest class gets {quality.baseline_accuracy:.0%}. {verdicts[quality.evidence]}"
    )


def testing_method(quality: Quality) -> str:
    return (
        f"Each of {counted(quality.n_examples, 'example')} was sorted by a model that was learned without it, "
        "with the same settings."
    )


def confusion_meaning(fit: Fit) -> str:
    weighted = " An example counts once for each vote behind it." if (fit.problem.weights != 1).any() else ""
    return f"On the diagonal, the model chose the class that was given.{weighted}"


def priorities_outcome(fit: Fit) -> list[str]:
    """Empty without priorities."""
    adjustment = fit.adjustment
    if adjustment is None:
        return []
    wish, before, after = adjustment.priorities, adjustment.before, adjustment.after
    order, first = [fit.problem.classes[index] for index in wish.order], wish.order[0]
    asked = (
        f'The order of priority is {", then ".join(order)}. The goal was "{GOALS[wish.goal]}", '
        f"at a price of at most {100 * wish.budget:g} points of accuracy."
    )
    if not adjustment.changed:
        return [asked, adjustment.reason]
    effect = (
        f"On the examples, the share of {order[0]} that is missed went from {before.misses[first]:.0%} to "
        f"{after.misses[first]:.0%}, and overall accuracy from {before.accuracy:.0%} to {after.accuracy:.0%}."
    )
    return [asked, effect, f"That took {counted(len(adjustment.trace) - 1, 'step')}. {adjustment.reason}"]


def caveats(results: Results) -> list[str]:
    """What a reader should know before acting, the gravest first."""
    fit = results.fit
    found = []
    if fit.quality is None or fit.quality.evidence != "sound":
        found.append("The examples do not yet show that this model is reliable. Treat its classes as suggestions.")
    found += fit.model.notes
    if suggested := [criterion.name for criterion in results.problem.criteria if criterion.suggested]:
        found.append(f"Which end is best was read off the data, and not confirmed, for {listed(suggested)}.")
    totals = fit.problem.credibilities.sum(axis=0)
    if thin := [name for name, total in zip(fit.problem.classes, totals, strict=True) if 0 < total < _FEW_EXAMPLES]:
        found.append(f"The cut-offs around {listed(thin)} are uncertain: few examples speak for them.")
    found += _row_caveats(results)
    found.append(
        "The model imitates the examples, including any bias in them. It knows only the criteria listed, and lets a "
        "good score on one make up for a poor score on another."
    )
    return found


def _row_caveats(results: Results) -> list[str]:
    problem = results.problem
    counts = {
        f"Alternatives with missing scores: {{}}; {MISSING_POLICIES[results.fit.problem.missing]}.": problem.has_gaps,
        "Alternatives with a score beyond the examples' range: {}. It counts as the nearest end of that range.": (
            results.outside.any(axis=1)
        ),
        "Examples that the model puts in another class than the one given: {}.": results.disagrees,
        "Examples excluded from learning: {}.": problem.excluded & problem.is_example,
    }
    return [sentence.format(f"{rows.sum():,}") for sentence, rows in counts.items() if rows.any()]
