"""Why an alternative is in its class."""

from dataclasses import dataclass, field

import numpy as np

from mcda_core.decision.advantages import NO_CRITERION, decisive_criteria, typical_contributions
from mcda_core.insight.subtotals import Subtotal, subtotals
from mcda_core.insight.value_scale import ValueScale
from mcda_core.problem.rows import row_of
from mcda_core.results import Results
from mcda_core.support.arrays import Floats

_NOTABLE = 0.005
"""On the value scale. Less than this would show as 0.00."""


@dataclass(frozen=True)
class Boundary:
    """The next class that the model assigns, in one direction."""

    class_index: int
    distance: float
    """On the value scale."""
    scale: ValueScale = field(default_factory=ValueScale)

    @property
    def margin(self) -> str:
        """The distance in words, to go before "short of" or "clear of"."""
        return self.scale.show_distance(self.distance) if self.distance >= _NOTABLE else "only just"


@dataclass(frozen=True)
class SimilarExample:
    row: int
    distance: float
    """The sum over the criteria of the differences in marginal value: 0 for a twin, at most 1."""
    differs_most: int
    """The criterion with the largest of those differences."""


@dataclass(frozen=True, eq=False)
class Explanation:
    row: int
    assigned: int
    value: float
    contributions: Floats
    """Each criterion's marginal value. They add up to `value`, and none exceeds its criterion's weight."""
    typical: Floats
    """The mean contributions of the examples, or of the table's rows where a scorecard has too few."""
    below: Boundary | None
    above: Boundary | None
    similar: tuple[SimilarExample, ...]
    sentence: str
    subtotals: tuple[Subtotal, ...] = ()
    """The contributions by group, the largest first. Empty for a table without groups."""


def explain(results: Results, alternative: int | str, n_similar: int = 3) -> Explanation:
    """Say why an alternative is in its class.

    Parameters
    ----------
    results : the sorted table
    alternative : its row, counted from 0, or its name
    n_similar : how many of the most similar examples to find

    Returns
    -------
    What each criterion and group adds, the distance to the next classes, similar examples, and a sentence.
    """
    row, model = row_of(results.problem, alternative), results.fit.model
    value, assigned = float(results.values[row]), int(results.assigned[row])
    contributions = model.contributions(results.scores[[row]])[0]
    typical = typical_contributions(results.fit)
    edges = np.concatenate([[0], model.thresholds, [np.inf]])
    in_use = np.flatnonzero(edges[:-1] < edges[1:])
    worse, better = in_use[in_use < assigned], in_use[in_use > assigned]
    scale = ValueScale.of(results.fit)
    below = Boundary(int(worse[-1]), max(value - edges[assigned], 0), scale) if len(worse) else None
    above = Boundary(int(better[0]), max(edges[assigned + 1] - value, 0), scale) if len(better) else None
    by_group = tuple(subtotals(results.problem, contributions)) if results.problem.groups else ()
    sentence = (
        f"{results.problem.labels[row]} is {results.problem.classes[assigned]}"
        f"{_standing(results, value, below, above)}{_reasons(results, row)}.{_by_group(by_group, typical)}"
    )
    similar = _similar(results, row, contributions, n_similar)
    return Explanation(row, assigned, value, contributions, typical, below, above, similar, sentence, by_group)


def _similar(results: Results, row: int, contributions: Floats, count: int) -> tuple[SimilarExample, ...]:
    rows = np.flatnonzero(results.problem.is_learned_from)
    rows = rows[rows != row]
    differences = np.abs(results.fit.model.contributions(results.scores[rows]) - contributions)
    nearest = np.argsort(differences.sum(axis=1), kind="stable")[:count]
    return tuple(
        SimilarExample(int(rows[at]), float(differences[at].sum()), int(differences[at].argmax())) for at in nearest
    )


def _standing(results: Results, value: float, below: Boundary | None, above: Boundary | None) -> str:
    sides = [(side, words) for side, words in ((above, "short of"), (below, "clear of")) if side]
    if not sides:
        return ", the only class that this model assigns"
    nearest, words = min(sides, key=lambda pair: pair[0].distance)
    total = f"its {'total' if nearest.scale.points else 'value'} of {nearest.scale.show(value)}"
    total += " points" if nearest.scale.points else ""
    return f": {total} is {nearest.margin} {words} {results.problem.classes[nearest.class_index]}"


def _by_group(earned: tuple[Subtotal, ...], typical: Floats) -> str:
    leads = sorted((each.amount - each.of(typical), each.name) for each in earned if each.is_group)
    said = []
    if leads and leads[-1][0] > _NOTABLE:
        said.append(f"furthest above the average on {leads[-1][1]}")
    if leads and leads[0][0] < -_NOTABLE:
        said.append(f"furthest below the average on {leads[0][1]}")
    return f" By group, it is {' and '.join(said)}." if said else ""


def _reasons(results: Results, row: int) -> str:
    def named(index: np.intp) -> str:
        criterion = results.problem.criteria[index]
        return f"{criterion.name} ({criterion.show(results.problem.scores[row, index])})"

    (helped,), (held,) = decisive_criteria(results.fit, results.scores[[row]])
    reasons = []
    if helped != NO_CRITERION:
        reasons.append(f"helped most by {named(helped)}")
    if held != NO_CRITERION:
        reasons.append(f"held back most by {named(held)}")
    return f"; it is {' and '.join(reasons)}" if reasons else ""
