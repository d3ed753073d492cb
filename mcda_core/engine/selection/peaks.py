"""Evidence that a criterion is best in the middle: the class must rise along it, and then fall.

A bend alone is no evidence, since a curve that levels off bends too. So two separate lines are fitted, one on each side
of a split, with the other criteria held equal. On a monotone criterion, neither can truly run against the other.
"""

import numpy as np

from mcda_core.engine.selection.associations import as_deviates, deviations, t_values, weighed
from mcda_core.problem.groups import Alternatives
from mcda_core.support.arrays import Floats, Mask

_SPLITS = (0.2, 0.35, 0.5, 0.65, 0.8)
"""Where the two lines may meet, as quantiles of the examples' scores."""
_FEWEST_ON_A_SIDE = 5
_FEWEST_SPARE_ROWS = 8
_NOTABLE_BEND = -1.5
"""In standard errors. A peak bends downwards by more, so this spares nearly all criteria the test."""


def peak_evidence(ranks: Floats, usable: Mask, standing: Floats, alternatives: Alternatives) -> Floats:
    """For each criterion, the weaker of its rise and its fall at the best split, in standard errors; else 0.

    ranks: m × n, standardised. usable: m × n, the scores that lie on a scale. standing: m, each example's mean class.
    """
    m, n = len(alternatives), ranks.shape[1]
    evidence, centred = np.zeros(n), deviations(standing, alternatives)
    if m < n + 2 + _FEWEST_SPARE_ROWS or not centred.any():
        return evidence
    squares = np.where(usable, ranks**2 - 1, 0)
    lines, left_over = weighed(ranks, alternatives), weighed(np.column_stack([squares, centred]), alternatives)
    projection = np.linalg.pinv(lines.T @ lines, hermitian=True)
    left_over -= lines @ (projection @ (lines.T @ left_over))
    spreads = np.sqrt((left_over**2).sum(axis=0)) + 1e-12
    correlations = np.clip(left_over[:, :n].T @ left_over[:, n] / spreads[:n] / spreads[n], -0.9999, 0.9999)
    bends = correlations * np.sqrt((m - n - 2) / (1 - correlations**2)) * (spreads[:n] > 1e-6)
    bent = np.flatnonzero(np.abs(bends) > -_NOTABLE_BEND)
    for index in np.flatnonzero(bends < _NOTABLE_BEND):
        others = np.hstack([np.delete(ranks, index, axis=1), squares[:, bent[bent != index]], np.ones((len(ranks), 1))])
        evidence[index] = _two_lines(ranks[:, index], usable[:, index], others, centred, alternatives)
    return evidence


def _two_lines(ranks: Floats, known: Mask, others: Floats, target: Floats, alternatives: Alternatives) -> float:
    """The weaker of the rise before a split and the fall after it, in standard errors, at the best split.

    The split itself belongs to both sides, or a scale of three levels could never show a peak.
    """
    best, m, count_among = 0.0, len(alternatives), alternatives.count_among
    for split in _splits(ranks[known], alternatives.shares[known]):
        below, above = known & (ranks < split), known & (ranks > split)
        # With many ties at the split they anchor both lines. Otherwise each side gets a level of its own.
        jump = [above] if count_among(known & ~below & ~above) < _FEWEST_ON_A_SIDE else []
        features = np.column_stack([(ranks - split) * below, (split - ranks) * above, *jump, ~known, others])
        # Without gaps, the column that marks them is all zeros and uses no degree of freedom.
        n_fitted = features.shape[1] - 1 if known.all() else features.shape[1]
        freedom = m - n_fitted
        if min(count_among(below), count_among(above)) >= _FEWEST_ON_A_SIDE and freedom >= _FEWEST_SPARE_ROWS:
            slopes = t_values(weighed(features, alternatives), weighed(target, alternatives), m, freedom)[:2]
            best = max(best, float(as_deviates(slopes, freedom).min()))
    return best


def _splits(ranks: Floats, shares: Floats) -> Floats:
    order = np.argsort(ranks)
    so_far = np.cumsum(shares[order]).round(6)
    return np.unique(ranks[order][np.searchsorted(so_far, np.array(_SPLITS) * so_far[-1], side="right")])
