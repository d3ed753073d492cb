"""Holding examples back: each round learns everything again without them, and then sorts them."""

import math
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, Protocol, TypeVar

import numpy as np

from mcda_core.engine.folds import (
    FEWEST_EXAMPLES,
    N_FOLDS,
    Fold,
    classes_of_alternatives,
    make_folds,
    sample_rows,
    with_known_classes,
)
from mcda_core.engine.model import ValueModel
from mcda_core.engine.procedure import relearn
from mcda_core.engine.selection.directions import class_order, overtaken
from mcda_core.engine.solvers.qp import Unsolvable
from mcda_core.metrics import assigned_classes
from mcda_core.problem import Examples
from mcda_core.problem.groups import Alternatives
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats, Integers
from mcda_core.support.progress import Progress, part, silent

MOST_ROWS = 20_000
_MANY_EXAMPLES = 200
_SMALL_TABLE, _ROUNDS_ON_A_SMALL_TABLE = 60, 35
_FOLDS_WITH_REPEATS = 15
"""A panel has few alternatives, and a model of four fifths of them is clearly worse than the one that is tested for."""


class Sorts(Protocol):
    def credibilities(self, scores: Floats) -> Floats: ...


Learned = TypeVar("Learned", bound=Sorts)


@dataclass(frozen=True, eq=False)
class Round(Generic[Learned]):
    training: Examples
    """With the classes in this round's own order."""
    order: Integers
    """For each class of `training`, its position among the table's classes."""
    model: Learned
    tested: Examples
    """With the classes in the table's order."""
    rows: Integers
    """The positions of the tested examples among all. `tested` ends with further ones that a knock-out explains."""

    def predictions(self, model: Sorts | None = None) -> Floats:
        """The tested examples' credibilities, by the round's model or by one made from it, under any knock-outs."""
        predicted = (model or self.model).credibilities(self.tested.raw_scores)[:, np.argsort(self.order)]
        return predicted if self.tested.ceilings is None else capped(predicted, self.tested.ceilings)


def capped(predicted: Floats, ceilings: Integers) -> Floats:
    """Credibilities whose most credible class is the model's, or the ceiling if that is lower."""
    allowed = np.where(np.arange(predicted.shape[1]) <= ceilings[:, None], predicted, 0)
    rows = np.flatnonzero(assigned_classes(predicted) >= ceilings)
    allowed[rows, ceilings[rows]] += 1 - allowed[rows].sum(axis=1)
    return np.asarray(allowed / allowed.sum(axis=1, keepdims=True))


def sampled(examples: Examples, rows: Integers) -> Examples:
    """These rows, and as large a share of the examples that knock-outs explain."""
    if not (explained := examples.explained) or len(rows) == len(examples):
        return examples.take(rows)
    kept = np.linspace(0, len(explained) - 1, len(explained) * len(rows) // len(examples)).astype(int)
    return replace(examples.take(rows), explained=explained.take(kept))


def as_in_force(examples: Examples) -> Examples:
    """The examples for a test of the model in force.

    A guess that later examples have clearly overtaken is held as it stands. Guessed again, it would come out right in
    every round, and the test would be of a better model than the one that the user has.
    """
    stale = overtaken(examples)
    return replace(
        examples,
        fallback_directions=tuple(
            None if at in stale else each for at, each in enumerate(examples.fallback_directions)
        ),
    )


def hold_back(
    examples: Examples,
    folds: Sequence[Fold],
    learn: Callable[[Examples, Progress], Learned],
    progress: Progress = silent,
) -> list[Round[Learned]]:
    """A round for each fold. `learn` sees its training examples alone."""
    examples, rounds = as_in_force(examples), []
    folds_of_explained = _deal_explained(examples, folds)
    for index, fold in enumerate(folds):
        stretch = part(progress, index / len(folds), (index + 1) / len(folds))
        stretch(0, "")
        training = examples.take(fold.train)
        order = class_order(training)
        training = training.in_class_order(order)
        if examples.ids is not None:
            training = replace(training, held_back=frozenset(np.delete(examples.ids, fold.train).tolist()))
        tested = examples.take(fold.test)
        if explained := examples.explained:
            tested = tested.followed_by(explained.take((folds_of_explained == index) & ~explained.is_range))
        try:
            rounds.append(Round(training, order, learn(training, stretch), tested, fold.test))
        except Unsolvable:
            continue  # A statement needs a criterion that is constant without this fold's examples.
    return rounds


def _deal_explained(examples: Examples, folds: Sequence[Fold]) -> Integers:
    """The fold that tests each example that a knock-out explains, or -1 for none.

    It is the one that holds back the other rows of its alternative. Alternatives with no other rows take turns.
    """
    if not examples.explained or not folds:
        return np.arange(0)
    together, n_learned = examples.followed_by(examples.explained).alternatives, examples.n_alternatives
    fold_of = np.append(np.full(n_learned, -1), np.arange(len(together) - n_learned) % len(folds))
    for index, fold in enumerate(folds):
        fold_of[together.of_row[fold.test]] = index
    return fold_of[together.of_row[len(examples) :]]


def tested_groups(rounds: Sequence[Round[Learned]]) -> Integers | None:
    """The groups of the tested examples, round after round. No alternative is tested in two rounds."""
    if all(each.tested.groups is None for each in rounds):
        return None
    return np.concatenate([each.tested.alternatives.of_row * len(rounds) + at for at, each in enumerate(rounds)])


def tested_alternatives(rounds: Sequence[Round[Learned]]) -> Alternatives:
    return Alternatives.of(tested_groups(rounds), sum(len(each.tested) for each in rounds))


def validation_rounds(
    examples: Examples, settings: Settings, progress: Progress = silent, deal: int = 0
) -> list[Round[ValueModel]]:
    """The rounds of one deal, which test each example once. Empty with too few examples."""
    examples = sampled(examples, sample_rows(examples, MOST_ROWS, settings.random_state))
    return hold_back(
        examples,
        validation_folds(examples, settings, deal),
        lambda training, stretch: relearn(training, settings, stretch),
        lambda share, _: progress(share, "Testing on examples that were held back"),
    )


def count_deals(examples: Examples, settings: Settings) -> int:
    """On a small table, much depends on which examples happen to share a fold, so it is dealt several times."""
    size = with_known_classes(examples).n_alternatives
    if not FEWEST_EXAMPLES <= size <= _SMALL_TABLE:
        return 1
    return math.ceil(_ROUNDS_ON_A_SMALL_TABLE / max(len(validation_folds(examples, settings)), N_FOLDS))


def validation_folds(examples: Examples, settings: Settings, deal: int = 0) -> list[Fold]:
    """Stratified as far as the classes are of more equal size than chance would make them, and otherwise random.

    Stratified folds flatter, since a class that is common by luck is common in every fold. Random ones are unfair where
    the user has picked equal numbers for each class: whatever a fold has more of, its training rows then lack.
    From `_MANY_EXAMPLES` on the flattery is too small to matter, and stratified folds give the steadier figure.
    """
    if examples.n_alternatives >= _MANY_EXAMPLES:
        return make_folds(examples, settings.random_state + 1)
    if not len(classes := classes_of_alternatives(with_known_classes(examples))):
        return []
    sizes = np.unique(classes, return_counts=True)[1]
    inequality = float(sizes.var(ddof=1) / sizes.mean()) if len(sizes) > 1 else 0.0  # By chance, about 1.
    # With the seed alone, all tables of one size would share one deal, and so its luck.
    seed = settings.random_state + 1 + zlib.crc32(classes.astype("<i2").tobytes()) + (deal << 40)
    # Folds with fewer alternatives than classes could not be stratified at all.
    most_folds = _FOLDS_WITH_REPEATS if examples.alternatives.repeat else N_FOLDS
    n_folds = int(np.clip(len(classes) // len(sizes), N_FOLDS, most_folds))
    return make_folds(examples, seed, n_folds, dealt=max(1 - 2 * inequality, 0))
