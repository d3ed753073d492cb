"""What the examples say about directions and orders. Everything works on ranks, so outliers do not sway it.

Each row weighs its share of its alternative, and degrees of freedom count alternatives, so copies add nothing.
"""

from dataclasses import dataclass

import numpy as np

from mcda_core.problem.groups import Alternatives
from mcda_core.support.arrays import Floats, Integers

MOST_ROWS = 20_000
"""More rows than this add time and no certainty."""
_RIDGE = 1e-3
# The next four are in standard errors.
_JOINT_HINT = 1.65
"""Enough for a suggestion, with the other criteria held equal: one chance in ten."""
_PLAIN_HINT = 2.0
"""The plain link can be borrowed from another criterion, so it takes a little more."""
BEYOND_DOUBT = 3.0
_OVERWHELMING = 6.0
_SPARE_ROWS = 5
"""Beyond two for each feature. With fewer, a regression explains away what it should leave."""


def thinned(rows: Integers) -> Integers:
    """All these rows, or a seeded sample of `MOST_ROWS`."""
    if len(rows) <= MOST_ROWS:
        return rows
    return np.sort(np.random.default_rng(0).choice(rows, MOST_ROWS, replace=False))


def standard_ranks(scores: Floats, alternatives: Alternatives | None = None) -> Floats:
    """Each column's mid-ranks, with mean 0 and variance 1. A gap gets 0, as does a constant column."""
    ranks, shares = np.zeros(scores.shape), np.ones(len(scores)) if alternatives is None else alternatives.shares
    for index, column in enumerate(scores.T):
        known = ~np.isnan(column)
        inverse = np.unique(column[known], return_inverse=True)[1]
        counts = np.bincount(inverse, shares[known]).round(9)  # Three thirds must make one, or ties would break.
        if len(counts) > 1:
            centred = (np.cumsum(counts) - counts / 2)[inverse] - counts.sum() / 2
            ranks[known, index] = centred / np.sqrt(np.average(centred**2, weights=shares[known]))
    return ranks


def deviations(target: Floats, alternatives: Alternatives) -> Floats:
    """The target less its mean over the alternatives. All zeros if it is the same in every row."""
    if alternatives.repeat:
        return target - np.average(target, weights=alternatives.shares) if np.ptp(target) else np.zeros(len(target))
    return target - target.mean() if len(target) else target


def weighed(values: Floats, alternatives: Alternatives) -> Floats:
    """Rows scaled so that their sums of squares and products count each alternative once."""
    return (values.T * np.sqrt(alternatives.shares)).T if alternatives.repeat else values


def _regress(features: Floats, target: Floats, n_alternatives: int) -> tuple[Floats, Floats]:
    """Coefficients and the inverse of the ridged Gram matrix. The ridge copes with duplicate criteria."""
    inverse = np.linalg.inv(features.T @ features + _RIDGE * max(n_alternatives, 1) * np.eye(features.shape[1]))
    return inverse @ features.T @ target, inverse


def residuals(features: Floats, target: Floats, alternatives: Alternatives) -> Floats:
    """What the features leave unexplained; with too few alternatives to fit them, all of the target."""
    centred = deviations(target, alternatives)
    if len(alternatives) < 2 * features.shape[1] + _SPARE_ROWS:
        return centred
    coefficients, _ = _regress(weighed(features, alternatives), weighed(centred, alternatives), len(alternatives))
    return centred - features @ coefficients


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
        disputed = alone * jointly < 0 and abs(alone) > _JOINT_HINT
        if abs(jointly) > (min(max(BEYOND_DOUBT, abs(alone)), _OVERWHELMING) if disputed else _JOINT_HINT):
            return int(np.sign(jointly))
        return int(np.sign(alone)) if abs(alone) > _PLAIN_HINT else 0

    def contradict(self, index: int, sign: int) -> bool:
        """The joint link runs against this sign beyond doubt, and the plain link does not speak for it."""
        return bool(-sign * self.jointly[index] > BEYOND_DOUBT and sign * self.alone[index] < 0)


def class_links(scores: Floats, credibilities: Floats, alternatives: Alternatives) -> Associations:
    """How each criterion's scores go with the class. Rows of zeros in `credibilities` have no say."""
    rows, merit = example_merits(credibilities)
    alternatives = alternatives.take(rows)
    return measure_associations(standard_ranks(scores[rows], alternatives), merit, alternatives)


def example_merits(credibilities: Floats) -> tuple[Integers, Floats]:
    """The rows to go by, and each one's mean class, counted from 0."""
    rows = thinned(np.flatnonzero(credibilities.any(axis=1)))
    return rows, credibilities[rows] @ np.arange(credibilities.shape[1], dtype=float)


def measure_associations(features: Floats, target: Floats, alternatives: Alternatives) -> Associations:
    m, count = len(alternatives), features.shape[1]
    features, centred = weighed(features, alternatives), weighed(deviations(target, alternatives), alternatives)
    if m < 4 or not centred.any():
        return Associations(np.zeros(count), np.zeros(count))
    correlation = features.T @ centred / (np.sqrt((features**2).sum(axis=0) * (centred @ centred)) + 1e-12)
    alone = np.arctanh(np.clip(correlation, -0.9999, 0.9999)) * np.sqrt(m - 3)
    freedom = m - count - 1
    if freedom < 3:
        return Associations(alone, np.zeros(count))
    return Associations(alone, as_deviates(t_values(features, centred, m, freedom), freedom))


def t_values(features: Floats, target: Floats, n_alternatives: int, freedom: int) -> Floats:
    """Each coefficient of a regression, in its standard errors. The rows must have been `weighed`."""
    coefficients, inverse = _regress(features, target, n_alternatives)
    variance = ((target - features @ coefficients) ** 2).sum() / freedom
    return np.asarray(coefficients / np.sqrt(variance * np.diag(inverse) + 1e-18))


def as_deviates(t: Floats, freedom: int) -> Floats:
    """Wallace's approximation, which turns Student's t into a normal deviate."""
    return np.asarray(np.sign(t) * np.sqrt(freedom * np.log1p(t**2 / freedom)) * (1 - 0.25 / freedom))
