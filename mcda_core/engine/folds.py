"""Seeded, stratified folds that survive rare and empty classes."""

from dataclasses import dataclass

import numpy as np

from mcda_core.problem import Examples
from mcda_core.support.arrays import Integers

FEWEST_EXAMPLES = 10
"""With fewer, a validation score is noise."""
N_FOLDS = 5


@dataclass(frozen=True, eq=False)
class Fold:
    train: Integers
    test: Integers


def make_folds(examples: Examples, seed: int, n_folds: int = N_FOLDS, repeats: int = 1, dealt: float = 1) -> list[Fold]:
    """Deal the examples out in class order, like cards. Empty if there are too few to validate.

    Only the share `dealt` of them is put in class order; the rest are dealt at random.
    A fold whose training rows could not be fitted (one class only, or equal scores) is left out.
    """
    if len(examples) < FEWEST_EXAMPLES:
        return []
    generator = np.random.default_rng(seed)
    folds = []
    for _ in range(repeats):
        order = _in_class_order(examples, generator)
        if dealt < 1:
            loose = generator.permutation(len(order))[: round((1 - dealt) * len(order))]
            order = np.append(np.delete(order, loose), order[loose])
        for index in range(n_folds):
            test = np.sort(order[index::n_folds])
            folds.append(Fold(np.setdiff1d(order, test), test))
    return [fold for fold in folds if can_be_fitted(examples.take(fold.train))]


def sample_rows(examples: Examples, most: int, seed: int) -> Integers:
    """All rows, or about `most` of them with the classes in proportion and none of them lost."""
    if len(examples) <= most:
        return np.arange(len(examples))
    order = _in_class_order(examples, np.random.default_rng(seed))
    return np.union1d(order[np.linspace(0, len(order) - 1, most).astype(int)], examples.credibilities.argmax(axis=0))


def can_be_fitted(examples: Examples) -> bool:
    return bool(np.count_nonzero(examples.class_totals) >= 2 and (examples.scores != examples.scores[:1]).any())


def _in_class_order(examples: Examples, generator: np.random.Generator) -> Integers:
    shuffled = generator.permutation(len(examples))
    return shuffled[np.argsort(examples.credibilities.argmax(axis=1)[shuffled], kind="stable")]
