"""What the examples so far leave open, as a Gaussian over a small cumulative-logit model (Laplace's approximation).

The model is a stand-in: the same whatever the user's settings, defined over the whole table's ranges, and with a
prior, so that it exists before the first example.
"""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core.engine.constraints import check_statements
from mcda_core.engine.folds import sample_rows
from mcda_core.engine.marginals import Basis, place_basis
from mcda_core.engine.marginals.design import dense_matrix
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.prior.stand_in import imagined_examples, prior_precision
from mcda_core.insight.contradictions import dominates
from mcda_core.problem import Examples
from mcda_core.problem.kinds import merit_table
from mcda_core.settings import Settings
from mcda_core.statements import Statement
from mcda_core.support.arrays import Floats

_SEGMENTS = 3
_PENALTY = 0.05
_CHANCE_OF_A_MISTAKE = 0.05
_MOST_COMPARED = 200


@dataclass(frozen=True, eq=False)
class Posterior:
    """Over x = (β, the q − 1 intercepts). An alternative's margin at cut-off s is Vβ − intercept s."""

    basis: Basis
    mean: Floats
    covariance: Floats
    examples: Examples

    def information_rows(self, scores: Floats) -> Floats:
        """J, m × (q − 1) × len(x): the answer for alternative i is expected to add JᵢᵀJᵢ to the precision.

        A row takes x to a margin, and is scaled by the root of its expected σ′: large where the margin may be zero.
        """
        rows = _margin_rows(self.basis, scores, len(self.mean) - self.basis.size)
        variances = ((rows @ self.covariance) * rows).sum(axis=2)
        damping = 1 / np.sqrt(1 + np.pi * variances / 8)
        closeness = damping * _slope(damping * (rows @ self.mean)) * self._left_open(scores)
        return np.asarray(rows * np.sqrt(closeness)[:, :, None])

    def _left_open(self, scores: Floats) -> Floats:
        """m × (q − 1): small for a cut-off that dominance has settled. A Gaussian cannot know that values only rise."""
        merits, known = (merit_table(self.examples.kinds, each) for each in (scores, self.examples.scores))
        at_most = self.examples.credibilities.cumsum(axis=1)[:, :-1]
        above = dominates(merits, known) @ (at_most < 1e-9)
        below = dominates(known, merits).T @ (at_most > 1 - 1e-9)
        return np.where(above != below, _CHANCE_OF_A_MISTAKE, 1.0)


def approximate_posterior(table: Examples, examples: Examples, statements: tuple[Statement, ...]) -> Posterior:
    """`table` gives the scores of the alternatives at large; its credibilities play no part."""
    settings = Settings("piecewise", segments=_SEGMENTS, knots="equal", sharpen=False, statements=statements)
    basis = place_basis(table, settings)
    check_statements(table, settings)
    imagined = imagined_examples(table, basis)
    usual_weight = examples.alternatives.sums(examples.shared_weights).mean() if len(examples) else 1
    evidence = replace(
        table,
        raw_scores=np.vstack([imagined.scores, examples.scores]),
        credibilities=np.vstack([imagined.credibilities, examples.credibilities]),
        weights=np.concatenate([imagined.weights, examples.shared_weights / usual_weight]),
        groups=None,
        ids=None,
        open_ends=np.pad(examples.open_ends, (len(imagined), 0)) if examples.open_ends is not None else None,
    )
    penalty = _PENALTY / evidence.weights.sum()
    settings = replace(settings, c1=penalty, c2=penalty / 5)
    logit = Fitter(evidence, settings, basis, rough=True).fit_logit(settings)
    mean = np.concatenate([logit.coefficients, logit.rule().intercepts])
    rows = _margin_rows(basis, evidence.scores, len(mean) - basis.size)
    weighted = (rows * np.sqrt(evidence.weights[:, None] * _slope(rows @ mean))[:, :, None]).reshape(-1, len(mean))
    precision = weighted.T @ weighted + prior_precision(
        basis, max(float(basis.weights(logit.coefficients).sum()), 1.0), len(mean)
    )
    return Posterior(basis, mean, np.linalg.inv(precision), examples.take(sample_rows(examples, _MOST_COMPARED, 0)))


def _margin_rows(basis: Basis, scores: Floats, n_cuts: int) -> Floats:
    rows = np.empty((len(scores), n_cuts, basis.size + n_cuts))
    rows[:, :, : basis.size] = dense_matrix(basis, scores)[:, None]
    rows[:, :, basis.size :] = -np.eye(n_cuts)
    return rows


def _slope(margins: Floats) -> Floats:
    return np.asarray((1 - np.tanh(margins / 2) ** 2) / 4)
