"""The rival methods know only one class for each example."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from mcda_core.baselines.threshold_model import ThresholdModel
from mcda_core.engine.marginals import Basis
from mcda_core.engine.marginals.design import dense_matrix
from mcda_core.errors import InputError
from mcda_core.metrics import most_credible
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats, Integers


@dataclass(frozen=True, eq=False)
class CrispExamples:
    """Each example in its most credible class, on a basis.

    Where classes tie, the example stands once in each, with an equal share of its weight. Repeated rows are merged.
    """

    basis: Basis
    matrix: Floats
    """V: a row for each distinct example and class."""
    ranks: Integers
    """Each row's class, counted among those that hold an example."""
    weights: Floats
    """With a mean of 1."""
    held: Integers
    """The classes that hold an example."""
    n_classes: int

    @classmethod
    def of(cls, examples: Examples, basis: Basis) -> Self:
        favourites = most_credible(examples.credibilities)
        rows, classes = np.nonzero(favourites)
        distinct, merged = np.unique(np.column_stack([examples.scores[rows], classes]), axis=0, return_inverse=True)
        weights = np.bincount(merged.ravel(), (examples.shared_weights / favourites.sum(axis=1))[rows])
        held, ranks = np.unique(distinct[:, -1].astype(int), return_inverse=True)
        if len(held) < 2:
            raise InputError(
                "This method sees only each example's most credible class, and that is the same for all. "
                "Add examples that belong mainly to another class."
            )
        matrix = dense_matrix(basis, distinct[:, :-1])
        return cls(basis, matrix, ranks, weights / weights.mean(), held, favourites.shape[1])

    @property
    def n_cuts(self) -> int:
        return len(self.held) - 1

    def model(self, coefficients: Floats, cuts: Floats, notes: tuple[str, ...] = ()) -> ThresholdModel:
        """The model with these cut-offs between the held classes. An empty class is never assigned."""
        edges = np.concatenate([[-np.inf], cuts, [np.inf]])
        thresholds = edges[np.searchsorted(self.held, np.arange(1, self.n_classes))]
        coefficients = np.maximum(coefficients, 0)
        return ThresholdModel(self.basis, coefficients / coefficients.sum(), thresholds, notes)
