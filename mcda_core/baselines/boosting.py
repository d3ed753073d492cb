"""Gradient boosting: free to let criteria interact, and so a yardstick for what a readable model costs."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from mcda_core import metrics
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats, Integers

_EXAMPLES_A_LEAF_ROW, _LARGEST_LEAF = 25, 20
"""A leaf needs a 25th of the examples, but at most scikit-learn's default of 20, which is too many for small tables."""


@dataclass(frozen=True, eq=False)
class BoostedModel:
    """Sorts like the other models, but has no curves."""

    trees: Any
    examples: Examples
    used: Integers
    """The criteria that vary."""
    notes: tuple[str, ...] = ()

    def credibilities(self, scores: Floats) -> Floats:
        credibilities = np.zeros((len(scores), self.examples.credibilities.shape[1]))
        with threadpool_limits(1, "openmp"):
            credibilities[:, self.trees.classes_] = self.trees.predict_proba(scores[:, self.used])
        return credibilities

    def assign(self, scores: Floats) -> Integers:
        return metrics.assigned_classes(self.credibilities(scores))

    @cached_property
    def weights(self) -> Floats:
        """Shares of how far the credibilities move when one criterion's scores are shuffled among the examples."""
        scores, generator = self.examples.raw_scores, np.random.default_rng(0)
        plain, moves = self.credibilities(scores), np.full(scores.shape[1], np.finfo(float).tiny)
        for index in self.used:
            shuffled = scores.copy()
            shuffled[:, index] = generator.permutation(scores[:, index])
            moves[index] += np.abs(self.credibilities(shuffled) - plain).mean()
        return np.asarray(moves / moves.sum())


def fit_boosting(examples: Examples, seed: int) -> BoostedModel:
    """Fit trees that take categories and gaps as they are. A shared example counts in each class by its credibility."""
    from sklearn.ensemble import HistGradientBoostingClassifier

    rows, classes = np.nonzero(examples.credibilities)
    used = np.flatnonzero((examples.scores != examples.scores[0]).any(axis=0))
    alternatives_a_leaf = min(max(examples.n_alternatives // _EXAMPLES_A_LEAF_ROW, 2), _LARGEST_LEAF)
    trees = HistGradientBoostingClassifier(
        learning_rate=0.08,
        max_iter=60,
        max_depth=5,
        min_samples_leaf=alternatives_a_leaf * len(examples) // examples.n_alternatives,
        categorical_features=[not examples.kinds[index].is_ordered for index in used],
        early_stopping=False,
        random_state=seed % 2**32,
    )
    with threadpool_limits(1, "openmp"):
        trees.fit(
            examples.raw_scores[rows][:, used],
            classes,
            examples.credibilities[rows, classes] * examples.shared_weights[rows],
        )
    return BoostedModel(trees, examples, used)
