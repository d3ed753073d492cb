"""What was said about the weights, beside what the examples imply."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import NormalDist

import numpy as np

from mcda_core.engine.folds import can_be_fitted, sample_rows
from mcda_core.engine.logit import UNSEEN_DOUBT
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.prior import neutral_centre
from mcda_core.engine.procedure import one_thread
from mcda_core.engine.selection.search import choose
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.insight.subtotals import Subtotal, outline
from mcda_core.results import Results
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers, Mask

_MOST_ROWS = 20_000
_COVERAGE = 0.9
_FALSE_ALARMS = 0.05
"""How often right weights would have any criterion named."""
_LEAST_DIFFERENCE = 0.03
"""Many examples can prove a difference that is too small to discuss."""


@dataclass(frozen=True, eq=False)
class WeightCheck:
    """Each array has a share of 1 for each criterion."""

    criteria: tuple[str, ...]
    said: Floats
    suggested: Floats
    """By the examples alone, on the same scales."""
    low: Floats
    high: Floats
    """With `low`, the ends of a 90% interval."""
    differs: Mask
    """What was said lies outside that interval by more than the number of criteria would explain."""

    of_groups: "WeightCheck | None" = None
    """The same for the groups of criteria, about which a few examples can say more."""

    @property
    def sentences(self) -> tuple[str, ...]:
        rows = zip(self.criteria, self.said, self.suggested, self.low, self.high, strict=True)
        return tuple(
            f"You said that {name} counts {said:.0%}. "
            f"Your decisions suggest {found:.0%} ({100 * low:.0f} to {high:.0%})."
            for name, said, found, low, high in rows
        )

    @property
    def clear_differences(self) -> list[str]:
        """The sentences on the groups and criteria that differ, the most first."""
        own = [self.sentences[index] for index in self._furthest_first if self.differs[index]]
        return [*(self.of_groups.clear_differences if self.of_groups else ()), *own]

    @property
    def largest_differences(self) -> list[str]:
        """The clear ones. If none is clear by itself, the two that come nearest to it."""
        return self.clear_differences or [self.sentences[index] for index in self._furthest_first[:2]]

    def in_outline(self, groups: Mapping[str, Sequence[int]]) -> tuple[list[Subtotal], "WeightCheck"]:
        """The lines of a list with subtotals, heaviest first as stated, and a check that has an entry for each line."""
        lines, of_groups = outline(self.criteria, groups, self.said), self.of_groups or self
        # A group's interval is that of its sum, which is far narrower than the sum of its criteria's intervals.
        places = [
            (of_groups, [*groups].index(each.name)) if each.is_group else (self, each.members[0]) for each in lines
        ]
        entries = [(its.said[at], its.suggested[at], its.low[at], its.high[at], its.differs[at]) for its, at in places]
        said, suggested, low, high, differs = map(np.array, zip(*entries, strict=True))
        return lines, WeightCheck(tuple(each.name for each in lines), said, suggested, low, high, differs)

    @property
    def _furthest_first(self) -> list[int]:
        distances = np.abs(self.said - self.suggested) / np.maximum(self.high - self.low, 1e-9)
        return list(np.argsort(-distances, kind="stable").tolist())


@lru_cache(maxsize=1)
def weigh_up(fit: Fit) -> WeightCheck | None:
    """Learn the weights from the examples alone, with no regard for the stated ones or for any statement.

    Parameters
    ----------
    fit : of a table with stated weights

    Returns
    -------
    Both sets of weights, and the doubt in the examples' own. None without weights, or without examples of two classes.
    """
    said, examples = fit.problem.stated_weights, fit.problem.examples
    if said is None or not can_be_fitted(examples):
        return None
    examples = examples.take(sample_rows(examples, _MOST_ROWS, fit.settings.random_state))
    neutral = Settings(prior=neutral_centre(Settings()), random_state=fit.settings.random_state)
    try:
        with one_thread():
            examples, settings = choose(examples, neutral)
            fitter = Fitter(examples, settings)
            suggested, logit = fitter.fit(settings).weights, fitter.fit_logit(settings)
    except InputError:
        return None
    basis, beta = fitter.basis, logit.coefficients
    heights = basis.height_rows(beta if beta.any() else basis.equal_weights())
    # The delta method, on Laplace's approximation. How sharply all weights sort together has no bearing on a share.
    slopes = (heights - np.outer(suggested, heights.sum(axis=0))) / max(float(basis.weights(beta).sum()), 1e-9)
    covariance = UNSEEN_DOUBT * slopes @ np.linalg.inv(logit.precision)[: basis.size, : basis.size] @ slopes.T
    groups, of_groups = fit.problem.groups, None
    if groups:
        sums = np.array([np.isin(np.arange(len(said)), members) for members in groups.values()], dtype=float)
        of_groups = _check(
            tuple(f"the group {name}" for name in groups), sums @ said, sums @ suggested, sums @ covariance @ sums.T
        )
    return replace(_check(fit.problem.criterion_names, said, suggested, covariance), of_groups=of_groups)


def _check(names: tuple[str, ...], said: Floats, suggested: Floats, covariance: Floats) -> WeightCheck:
    doubt, normal = np.sqrt(covariance.diagonal().clip(min=0)), NormalDist()
    reach = normal.inv_cdf((1 + _COVERAGE) / 2) * doubt
    least_clear = np.maximum(normal.inv_cdf(1 - _FALSE_ALARMS / 2 / len(said)) * doubt, _LEAST_DIFFERENCE)
    low, high = (suggested - reach).clip(0, 1), (suggested + reach).clip(0, 1)
    return WeightCheck(names, said, suggested, low, high, np.abs(said - suggested) > least_clear)


def contradicted_examples(results: Results) -> Integers:
    """Find the examples that the model puts in another class, which for kept weights are those that they contradict.

    Parameters
    ----------
    results : the sorted table

    Returns
    -------
    Their rows.
    """
    return np.flatnonzero(results.disagrees & ~results.problem.excluded)
