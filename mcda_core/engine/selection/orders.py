"""The order that the examples give to classes, and to levels, whose names give none.

`level_counts` has an entry for each column of scores: its number of levels if they have no order, and otherwise 0.
"""

from collections.abc import Sequence

import numpy as np

from mcda_core.engine.selection.associations import example_merits, residuals, standard_ranks, weighed
from mcda_core.problem.groups import Alternatives
from mcda_core.support.arrays import Floats, Integers

_RIDGE = 1e-3
_WELL_EXPLAINED = 0.3
"""The share of the class axis that the criteria must explain before they may overrule the classes' names."""
_FEWEST_IN_A_CLASS = 3
_LONG_STEP_BACK = 0.3
"""As a share of the class axis. Neighbouring classes swap places by less, through noise alone."""


def level_effects(
    scores: Floats, level_counts: Sequence[int], credibilities: Floats, alternatives: Alternatives
) -> dict[int, Floats]:
    """By column with no order: how much better each level's examples are than the other criteria lead one to expect."""
    if not any(level_counts):
        return {}
    rows, merit = example_merits(credibilities)
    alternatives = alternatives.take(rows)
    ordered, shares = standard_ranks(scores[rows][:, np.equal(level_counts, 0)], alternatives), alternatives.shares
    unexplained = residuals(ordered, merit, alternatives) if len(rows) else merit
    held = {index: scores[rows, index, None] == np.arange(count) for index, count in enumerate(level_counts) if count}
    # One imaginary neutral example a level keeps a rare level from taking an end by luck.
    return {index: (shares * unexplained) @ marks / (shares @ marks + 1) for index, marks in held.items()}


def order_classes(
    scores: Floats,
    level_counts: Sequence[int],
    memberships: Floats,
    alternatives: Alternatives,
    expected_signs: Sequence[Sequence[float]],
    known_merits: Sequence[float | None] = (),
) -> Integers:
    """The columns of `memberships`, from the worst class to the best.

    The examples give a line of classes, but not which end of it is best. That is settled by the `known_merits` of some
    classes' names, or else by the first of the `expected_signs` that says anything. Each list has a sign a criterion.
    """
    places, _ = class_axis(_features(scores, level_counts, alternatives), memberships, alternatives)
    links = standard_ranks(scores, alternatives).T @ (alternatives.shares * (memberships @ places))
    named = [(merit, place) for merit, place in zip(known_merits, places, strict=False) if merit]
    clues = [np.cov(np.array(named).T)[0, 1] if len(named) > 1 else 0, *(links @ signs for signs in expected_signs)]
    return np.argsort(next((np.sign(clue) for clue in clues if clue), 1) * places, kind="stable")


def contradict_order(
    scores: Floats, level_counts: Sequence[int], memberships: Floats, alternatives: Alternatives, order: Sequence[int]
) -> bool:
    """The examples clearly put the classes in another line than this one, whichever end is best."""
    places, explained = class_axis(_features(scores, level_counts, alternatives), memberships, alternatives)
    steps = np.diff(places[list(order)])
    against = min(steps.clip(min=0).sum(), -steps.clip(max=0).sum())
    sizes = alternatives.means(memberships).sum(axis=0)
    well_known = explained > _WELL_EXPLAINED and sizes.min() >= _FEWEST_IN_A_CLASS
    return bool(well_known and against > _LONG_STEP_BACK * np.ptp(places))


def _features(scores: Floats, level_counts: Sequence[int], alternatives: Alternatives) -> Floats:
    """Ranks, with one indicator for each level that has no order."""
    blocks = [
        (column[:, None] == np.arange(count)).astype(float) if count else column[:, None]
        for column, count in zip(scores.T, level_counts, strict=True)
    ]
    return standard_ranks(np.hstack(blocks), alternatives)


def class_axis(features: Floats, memberships: Floats, alternatives: Alternatives | None = None) -> tuple[Floats, float]:
    """Each class's place on the axis that best separates the classes, and the share of that axis explained.

    This is the first canonical variate. Its sign is arbitrary. The share is adjusted for chance, so about 0 for noise.
    """
    if alternatives is None:
        alternatives = Alternatives.of(None, len(features))
    m, count = len(alternatives), features.shape[1]
    sizes = alternatives.means(memberships).sum(axis=0) + 1e-12
    if count == 0 or m < 2:
        return np.zeros(len(sizes)), 0.0
    features = weighed(features, alternatives)
    sums = features.T @ weighed(memberships - sizes / m, alternatives) / np.sqrt(sizes)
    # The ridge grows as examples get scarce, where the plain axis would separate the classes in any order at all.
    gram = features.T @ features + (count + _RIDGE * m) * np.eye(count)
    strengths, axes = np.linalg.eigh(sums.T @ np.linalg.solve(gram, sums))
    chance = min((np.sqrt(count) + np.sqrt(len(sizes) - 1)) ** 2 / (m + count), 0.99)
    return axes[:, -1] / np.sqrt(sizes), float((strengths[-1] - chance) / (1 - chance))
