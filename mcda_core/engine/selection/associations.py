"""What the examples say about directions and orders. Everything works on ranks, so outliers do not sway it."""

from dataclasses import dataclass

import numpy as np

from mcda_core.support.arrays import Floats, Integers

MOST_ROWS = 20_000
"""More rows than this add time and no certainty."""
_RIDGE = 1e-3


def thinned(rows: Integers) -> Integers:
    if len(rows) <= MOST_ROWS:
        return rows
    return np.sort(np.random.default_rng(0).choice(rows, MOST_ROWS, replace=False))


def standard_ranks(scores: Floats) -> Floats:
    """Each column's mid-ranks, with mean 0 and variance 1. A gap gets 0, as does a constant column."""
    ranks = np.zeros(scores.shape)
    for index, column in enumerate(scores.T):
        known = ~np.isnan(column)
        _, inverse, counts = np.unique(column[known], return_inverse=True, return_counts=True)
        if len(counts) > 1:
            middle = (np.cumsum(counts) - counts / 2)[inverse]
            ranks[known, index] = (middle - middle.mean()) / middle.std()
    return ranks


def _regress(features: Floats, target: Floats) -> tuple[Floats, Floats]:
    """Coefficients and the inverse of the ridged Gram matrix. The ridge copes with duplicate criteria."""
    inverse = np.linalg.inv(features.T @ features + _RIDGE * max(len(features), 1) * np.eye(features.shape[1]))
    return inverse @ features.T @ target, inverse


def residuals(features: Floats, target: Floats) -> Floats:
    """What the features leave unexplained; with too few rows to fit them, all of the target."""
    centred = target - target.mean()
    if len(target) < 2 * features.shape[1] + 5:
        return centred
    return centred - features @ _regress(features, centred)[0]


@dataclass(frozen=True)
class Associations:
    """For each criterion, how many standard errors its link with the class is from none, as normal deviates."""

    alone: Floats
    jointly: Floats
    """With the other criteria held equal, which is what an additive model goes by."""

    def sign(self, index: int) -> int:
        """1 where more is clearly better, -1 where less is, and 0 where the examples do not say."""
        alone, jointly = self.alone[index], self.jointly[index]
        # Overlapping criteria can turn each other's joint sign, so overruling the plain link takes more evidence.
        disputed = alone * jointly < 0 and abs(alone) > 1.65
        if abs(jointly) > (min(max(3, abs(alone)), 6) if disputed else 1.65):
            return int(np.sign(jointly))
        return int(np.sign(alone)) if abs(alone) > 2 else 0


def measure_associations(features: Floats, target: Floats) -> Associations:
    rows, count = features.shape
    centred = target - target.mean() if rows else target
    if rows < 4 or not centred.any():
        return Associations(np.zeros(count), np.zeros(count))
    correlation = features.T @ centred / (np.sqrt((features**2).sum(axis=0) * (centred @ centred)) + 1e-12)
    alone = np.arctanh(np.clip(correlation, -0.9999, 0.9999)) * np.sqrt(rows - 3)
    freedom = rows - count - 1
    if freedom < 3:
        return Associations(alone, np.zeros(count))
    coefficients, inverse = _regress(features, centred)
    variance = ((centred - features @ coefficients) ** 2).sum() / freedom
    t = coefficients / np.sqrt(variance * np.diag(inverse) + 1e-18)
    # Wallace's approximation turns Student's t into a normal deviate.
    return Associations(alone, np.sign(t) * np.sqrt(freedom * np.log1p(t**2 / freedom)) * (1 - 0.25 / freedom))


def class_positions(features: Floats, memberships: Floats) -> tuple[Floats, float]:
    """Each class's place on the axis that best separates the classes, and the share of that axis explained.

    This is the first canonical variate. Its sign is arbitrary. The share is adjusted for chance, so about 0 for noise.
    """
    rows, count = features.shape
    sizes = memberships.sum(axis=0) + 1e-12
    if count == 0 or rows < 2:
        return np.zeros(len(sizes)), 0.0
    sums = features.T @ (memberships - sizes / rows) / np.sqrt(sizes)
    # The ridge grows as rows get scarce, where the plain axis would separate the classes in any order at all.
    gram = features.T @ features + (count + _RIDGE * rows) * np.eye(count)
    strengths, axes = np.linalg.eigh(sums.T @ np.linalg.solve(gram, sums))
    chance = min((np.sqrt(count) + np.sqrt(len(sizes) - 1)) ** 2 / (rows + count), 0.99)
    return axes[:, -1] / np.sqrt(sizes), float((strengths[-1] - chance) / (1 - chance))
