"""Judging candidates under P1, by cross-validation as in the paper. All share the folds, with warm starts."""

from dataclasses import replace

import numpy as np

from mcda_core import metrics
from mcda_core.engine.folds import Fold
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.selection.candidates import Candidate
from mcda_core.engine.solvers.qp import Unsolvable
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats


class FoldJudge:
    def __init__(self, examples: Examples, asked: Settings, folds: list[Fold]) -> None:
        self._examples, self._folds = examples, folds
        self._crisp = examples.are_crisp
        self._training = [examples.take(fold.train) for fold in folds]
        # All solvers reach the same optimum, so trials take the quickest.
        self._asked = replace(asked, solver="auto")
        self._fitters: dict[object, list[Fitter]] = {}
        self._losses: dict[Settings, Floats] = {}

    def advantage(self, challenger: Candidate, holder: Candidate) -> tuple[float, float]:
        """How much lower the challenger's held-out loss is, and the standard error of that, paired by alternative."""
        gains = self._loss(holder) - self._loss(challenger)
        shares = self._examples.shared_weights / self._examples.shared_weights.sum()
        mean = float(shares @ gains)
        return mean, float(np.linalg.norm(self._examples.alternatives.sums(shares * (gains - mean))))

    def _loss(self, candidate: Candidate) -> Floats:
        settings = candidate.settings(self._asked, self._examples)
        if settings not in self._losses:
            totals, counts = np.zeros(len(self._examples)), np.zeros(len(self._examples))
            for fold, fitter in zip(self._folds, self._fitters_for(settings), strict=True):
                totals[fold.test] += self._held_out_loss(fitter, settings, fold)
                counts[fold.test] += 1
            self._losses[settings] = totals / np.maximum(counts, 1)
        return self._losses[settings]

    def _fitters_for(self, settings: Settings) -> list[Fitter]:
        shape = (settings.marginal, settings.segments, settings.knots)
        if shape not in self._fitters:
            self._fitters[shape] = [Fitter(training, settings, rough=True) for training in self._training]
        return self._fitters[shape]

    def _held_out_loss(self, fitter: Fitter, settings: Settings, fold: Fold) -> Floats:
        given = self._examples.credibilities[fold.test]
        try:
            predicted = fitter.fit(settings).credibilities(self._examples.raw_scores[fold.test])
        except Unsolvable:
            predicted = np.zeros_like(given)
        distance = np.abs(metrics.meant_classes(given, predicted) - metrics.assigned_classes(predicted))
        if settings.rule == "gamma":
            # Γ's credibilities are nearly crisp, so it is judged by its misses, and the further off the worse.
            return np.asarray((distance > 0) + distance / 2)
        loss = metrics.surprise(given, predicted)
        # Whoever gives one class for each example wants the class right, not only a good credibility for it.
        return loss + (distance > 0) if self._crisp else loss
