"""Evidence that a criterion is best in the middle: the class must rise along it, and then fall.

A bend alone is no evidence, since a curve that levels off bends too. So two separate lines are fitted, one on each side
of a split, with the other criteria held equal. On a monotone criterion, neither can truly run against the other.
"""

import numpy as np

from mcda_core.engine.selection.associations import as_deviates, t_values
from mcda_core.support.arrays import Floats, Mask

_SPLITS = (0.2, 0.35, 0.5, 0.65, 0.8)
"""Where the two lines may meet, as quantiles of the examples' scores."""
_FEWEST_ON_A_SIDE = 5
_FEWEST_SPARE_ROWS = 8
_NOTABLE_BEND = -1.5
"""In standard errors. A peak bends downwards by more, so this spares nearly all criteria the test."""


def peak_evidence(ranks: Floats, usable: Mask, standing: Floats) -> Floats:
    """For each criterion, the weaker of its rise and its fall at the best split, in standard errors; else 0.

    ranks: m × n, standardised. usable: m × n, the scores that lie on a scale. standing: m, each example's mean class.
    """
    m, n = ranks.shape
    evidence, centred = np.zeros(n), standing - standing.mean() if m else standing
    if m < n + 2 + _FEWEST_SPARE_ROWS or not centred.any():
        return evidence
    squares = np.where(usable, ranks**2 - 1, 0)
    projection = np.linalg.pinv(ranks.T @ ranks, hermitian=True)
    left_over = np.column_stack([squares, centred])
    left_over -= ranks @ (projection @ (ranks.T @ left_over))
    spreads = np.sqrt((left_over**2).sum(axis=0)) + 1e-12
    correlations = np.clip(left_over[:, :n].T @ left_over[:, n] / spreads[:n] / spreads[n], -0.9999, 0.9999)
    bends = correlations * np.sqrt((m - n - 2) / (1 - correlations**2)) * (spreads[:n] > 1e-6)
    bent = np.flatnonzero(np.abs(bends) > -_NOTABLE_BEND)
    for index in np.flatnonzero(bends < _NOTABLE_BEND):
        others = np.hstack([np.delete(ranks, index, axis=1), squares[:, bent[bent != index]], np.ones((m, 1))])
        evidence[index] = _two_lines(ranks[:, index], usable[:, index], others, centred)
    return evidence


def _two_lines(ranks: Floats, known: Mask, others: Floats, target: Floats) -> float:
    """The weaker of the rise before a split and the fall after it, in standard errors, at the best split.

    The split itself belongs to both sides, or a scale of three levels could never show a peak.
    """
    best, in_order = 0.0, np.sort(ranks[known])
    for split in np.unique(in_order[(np.array(_SPLITS) * len(in_order)).astype(int)]):
        below, above = known & (ranks < split), known & (ranks > split)
        # With many ties at the split they anchor both lines. Otherwise each side gets a level of its own.
        jump = [above] if (known & ~below & ~above).sum() < _FEWEST_ON_A_SIDE else []
        features = np.column_stack([(ranks - split) * below, (split - ranks) * above, *jump, ~known, others])
        # Without gaps, the column that marks them is all zeros and uses no degree of freedom.
        n_fitted = features.shape[1] - 1 if known.all() else features.shape[1]
        freedom = len(target) - n_fitted
        if min(below.sum(), above.sum()) >= _FEWEST_ON_A_SIDE and freedom >= _FEWEST_SPARE_ROWS:
            best = max(best, float(as_deviates(t_values(features, target, freedom)[:2], freedom).min()))
    return best
