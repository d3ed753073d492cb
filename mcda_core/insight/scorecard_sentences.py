"""What the workbook and the report say about stated weights, scales and cut-offs. It is text, never markup."""

import numpy as np

from mcda_core.engine.folds import FEWEST_EXAMPLES
from mcda_core.fit import Fit
from mcda_core.support.phrases import amount, counted, listed

SAID_MEANING = "The suggested weights come from the examples alone, and each likely range is a 90% interval."
STRAIGHT_LINES = (
    "A score earns its criterion's weight in a straight line, from none at the worst end to all at the best."
)
_FROM_EXAMPLES = "the examples"


def has_stated_weights(fit: Fit) -> bool:
    """Neither examples nor statements have moved the weights. The least move decides for a total on a cut-off."""
    stated = fit.problem.stated_weights
    return stated is not None and np.allclose(stated, fit.model.weights, rtol=0, atol=1e-6)


def origin(fit: Fit) -> str:
    """Where the model came from, as the subject of a sentence."""
    examples = fit.problem.examples.alternatives.words if fit.has_examples else ""
    if fit.is_scorecard:
        if not has_stated_weights(fit):
            return "The scorecard, with its weights moved to meet the statements,"
        return "The scorecard, with its weights kept as stated," if examples else "The scorecard"
    if fit.learned.settings.prior == "stated":
        return f"The stated weights, as moved by {examples},"
    if fit.problem.stated_weights is not None:
        return f"A model made from {examples}, without the stated weights,"
    return f"A model learned from {examples}"


def untested(fit: Fit) -> str:
    """For a fit with stated weights and no test."""
    subject = "scorecard" if fit.is_scorecard else "model"
    cause = "There are too few examples to test" if fit.has_examples else "There is no example on which to test"
    return (
        f"{cause} the {subject}, so nobody knows yet how well it sorts. "
        f"A test needs {FEWEST_EXAMPLES} or more alternatives that have been given a class."
    )


def assumed_scales(fit: Fit) -> list[str]:
    """One sentence, or none if every scale that matters was stated."""
    if fit.problem.stated_weights is None:
        return []
    scales = [
        f"{each.name} ({each.show(each.scale.low)} to {each.show(each.scale.high)})"
        for each, weight in zip(fit.problem.criteria, fit.problem.stated_weights, strict=True)
        if weight and each.scale and each.scale.assumed
    ]
    if not scales:
        return []
    return [
        f"No scale was stated for {listed(scales, 6)}, so the table's range was assumed. A weight is the gain over "
        "its whole scale: with a wider one, each step would count for less."
    ]


def cut_off_sources(fit: Fit) -> list[str]:
    """For each class of a scorecard, the worst first: why it begins where it does."""
    given = {each.on: "equal sizes" if each.assumed else "stated" for each in fit.problem.cut_offs}
    otherwise = _FROM_EXAMPLES if fit.has_examples else "equal sizes"
    return ["", *(given.get(index, otherwise) for index in range(1, len(fit.problem.classes)))]


def is_untouched_by_examples(fit: Fit) -> bool:
    """No example had a say in any weight or cut-off."""
    return fit.is_scorecard and _FROM_EXAMPLES not in cut_off_sources(fit)


def points_meaning(points: tuple[float, float]) -> str:
    return "Every criterion is marked from {} to {}, so the total is also given in those points.".format(
        *map(amount, points)
    )


def contradicted(n_rows: int, n_examples: int) -> str:
    """On the examples that kept weights put in another class."""
    if not n_rows:
        return "The scorecard puts every example in the class that it was given."
    return f"The scorecard puts {n_rows:,} of the {counted(n_examples, 'example')} in another class than the one given."
