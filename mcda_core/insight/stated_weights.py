"""What was said about the weights, beside what the examples imply."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from mcda_core.engine.folds import can_be_fitted, sample_rows
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.prior import neutral_centre
from mcda_core.engine.procedure import one_thread
from mcda_core.engine.selection.search import choose
from mcda_core.errors import InputError
from mcda_core.fit import Fit
from mcda_core.results import Results
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers, Mask

_MOST_ROWS = 20_000
_DRAWS = 4000
_BAND = (0.05, 0.95)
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

    @property
    def sentences(self) -> tuple[str, ...]:
        rows = zip(self.criteria, self.said, self.suggested, self.low, self.high, strict=True)
        return tuple(
            f"You said that {name} counts {said:.0%}. "
            f"Your decisions suggest {found:.0%} ({100 * low:.0f} to {high:.0%})."
            for name, said, found, low, high in rows
        )

    @property
    def furthest(self) -> list[int]:
        """The criteria that differ, the most first. If none does by itself, the two that come nearest to it."""
        distances = np.abs(self.said - self.suggested) / np.maximum(self.high - self.low, 1e-9)
        order: list[int] = np.argsort(-distances, kind="stable").tolist()
        return [index for index in order if self.differs[index]] or order[:2]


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
    # Laplace's approximation, as if coefficients could be negative. A weight that comes out below 0 counts as 0.
    basis, root = fitter.basis, np.linalg.cholesky(np.linalg.inv(logit.precision))
    noise = np.random.default_rng(0).standard_normal((len(root), _DRAWS))
    draws = (logit.solution.parameters[:, None] + root @ noise)[: basis.size]
    heights = np.array(
        [
            np.ptp(each.corners @ draws[own], axis=0) if basis.is_signed[own].any() else basis.pull[index] @ draws
            for index, (each, own) in enumerate(zip(basis.marginals, basis.slices, strict=True))
        ]
    ).clip(min=0)
    shares = heights[:, heights.any(axis=0)]
    shares = shares / shares.sum(axis=0) if shares.size else np.eye(len(said))
    low, high = np.quantile(shares, _BAND, axis=1)
    least, most = np.quantile(shares, np.abs([0, 1] - np.array(_FALSE_ALARMS / 2 / len(said))), axis=1)
    differs = ((said < least) | (said > most)) & (np.abs(said - suggested) > _LEAST_DIFFERENCE)
    return WeightCheck(
        fit.problem.criterion_names, said, suggested, np.minimum(low, suggested), np.maximum(high, suggested), differs
    )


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
