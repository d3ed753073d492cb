"""Seeded, stratified folds that survive rare and empty classes."""

from dataclasses import dataclass

import numpy as np

from mcda_core.problem import Examples
from mcda_core.support.arrays import Integers

FEWEST_EXAMPLES = 10
"""With fewer alternatives, a validation score is noise."""
N_FOLDS = 5


@dataclass(frozen=True, eq=False)
class Fold:
    train: Integers
    test: Integers


def make_folds(examples: Examples, seed: int, n_folds: int = N_FOLDS, repeats: int = 1, dealt: float = 1) -> list[Fold]:
    """Deal the alternatives out in class order, like cards, each with all its rows. Empty if there are too few.

    An open range is learned from but never tested on, since several classes would pass as right for it.
    Only the share `dealt` of them is put in class order; the rest are dealt at random.
    A fold whose training rows could not be fitted (one class only, or equal scores) is left out.
    """
    tested, testable = with_known_classes(examples), np.flatnonzero(~examples.is_range)
    if tested.n_alternatives < FEWEST_EXAMPLES:
        return []
    generator, owners = np.random.default_rng(seed), examples.alternatives.of_row
    classes, folds = classes_of_alternatives(tested), []
    for _ in range(repeats):
        order = _in_class_order(classes, generator)
        if dealt < 1:
            loose = generator.permutation(len(order))[: round((1 - dealt) * len(order))]
            order = np.append(np.delete(order, loose), order[loose])
        for index in range(n_folds):
            test = testable[tested.alternatives.rows_of(order[index::n_folds])]
            folds.append(Fold(np.flatnonzero(~np.isin(owners, owners[test])), test))
    return [fold for fold in folds if can_be_fitted(examples.take(fold.train))]


def sample_rows(examples: Examples, most: int, seed: int) -> Integers:
    """All rows, or about `most` of them with the classes in proportion and none of them lost.

    The sample holds as many alternatives as it can: none gets a second row before all have a first, and so on.
    """
    if len(examples) <= most:
        return np.arange(len(examples))
    generator, classes = np.random.default_rng(seed), examples.credibilities.argmax(axis=1)
    order, kept = _in_class_order(classes, generator), examples.credibilities.argmax(axis=0)
    if examples.alternatives.repeat:
        shuffled, turns = generator.permutation(len(examples)), np.empty(len(examples), dtype=int)
        turns[shuffled] = examples.alternatives.places_within(shuffled)
        last_turn = np.sort(turns)[most - 1]
        earlier = np.flatnonzero(turns < last_turn)
        order, kept, most = order[turns[order] == last_turn], np.append(kept, earlier), most - len(earlier)
    return np.union1d(order[np.linspace(0, len(order) - 1, most).astype(int)], kept)


def with_known_classes(examples: Examples) -> Examples:
    """Without the open ranges."""
    return examples.take(~examples.is_range) if examples.is_range.any() else examples


def classes_of_alternatives(examples: Examples) -> Integers:
    """For each alternative, the class that its rows give the most credibility to."""
    return np.asarray(examples.alternatives.sums(examples.credibilities).argmax(axis=1))


def can_be_fitted(examples: Examples) -> bool:
    return bool(examples.taught_classes.sum() >= 2 and (examples.scores != examples.scores[:1]).any())


def _in_class_order(classes: Integers, generator: np.random.Generator) -> Integers:
    shuffled = generator.permutation(len(classes))
    return shuffled[np.argsort(classes[shuffled], kind="stable")]
