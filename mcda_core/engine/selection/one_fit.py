"""Judging candidates under the likelihood, with one fit each.

A candidate scores m · loss ÷ φ + d · m / (m − d − 1), where d is its effective number of parameters. This is Akaike's
estimate of the loss on new examples, with the correction for few of them. The dispersion φ is 1 for crisp examples of
equal weight. Otherwise it is measured: shared credibility scatters less around the model than single classes do.
Here m counts alternatives, however many rows each has.
"""

from dataclasses import replace

import numpy as np

from mcda_core import metrics
from mcda_core.engine.logit import Logit
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.selection.candidates import Candidate
from mcda_core.engine.solvers.qp import Unsolvable
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats

NOISE = 1.0
"""The unit in which a lead is asked for: about what one needless parameter costs."""
_LEAST_DISPERSION = 0.02
_LEAST_SPARE_SHARE = 0.1
"""The floor on m − d − 1, as a share of m. At zero, the correction for few examples would be infinite."""


class OneFitJudge:
    def __init__(self, examples: Examples, asked: Settings) -> None:
        self._examples = examples
        self._asked = asked
        self._fitters: dict[object, Fitter] = {}
        self._logits: dict[Candidate, Logit | None] = {}
        self._dispersions: dict[Logit, float] = {}
        self._is_plain = examples.are_crisp and np.ptp(examples.weights) == 0

    def advantage(self, challenger: Candidate, holder: Candidate) -> tuple[float, float]:
        """How much lower the challenger's score is, and the unit in which to ask for a lead."""
        old = self._logit(holder, None)
        new = self._logit(challenger, old)
        if old is None or new is None:
            return -np.inf if new is None else np.inf, NOISE
        m = self._examples.n_alternatives
        if new.target is not old.target:
            return self._sharpening_gain(new, old), NOISE
        dispersion = self._dispersion(old)
        return m * (old.cross_entropy - new.cross_entropy) / dispersion + self._cost(old) - self._cost(new), NOISE

    def residuals(self, holder: Candidate) -> tuple[Floats, Floats] | None:
        """The loss's slope and curvature by each example's value, scaled as the score is."""
        if (logit := self._logit(holder, None)) is None:
            return None
        slopes, curvatures = logit.loss.by_row(logit.solution.parameters)
        scale = self._examples.n_alternatives / self._dispersion(logit)
        return scale * slopes, scale * curvatures

    def _logit(self, candidate: Candidate, like: Logit | None) -> Logit | None:
        if candidate not in self._logits:
            settings = candidate.settings(self._asked, self._examples)
            shape = replace(candidate, sharpen=False, c1_step=0, c2_step=0)
            if shape not in self._fitters:
                self._fitters[shape] = Fitter(candidate.settled(self._examples), settings, rough=True)
            try:
                self._logits[candidate] = self._fitters[shape].fit_logit(settings, like)
            except Unsolvable:
                self._logits[candidate] = None
        return self._logits[candidate]

    def _cost(self, logit: Logit) -> float:
        m = self._examples.n_alternatives
        return logit.freedom * m / max(m - logit.freedom - 1, _LEAST_SPARE_SHARE * m)

    def _dispersion(self, logit: Logit) -> float:
        """The variance of the loss's slopes, as a share of what the logit expects of single classes."""
        if self._is_plain:
            return 1.0
        if logit not in self._dispersions:
            alternatives = self._examples.alternatives
            m, weights = len(alternatives), alternatives.sums(self._examples.shared_weights)
            if logit.target.sharpened or self._examples.are_crisp:
                self._dispersions[logit] = m * float(weights @ weights) / float(weights.sum()) ** 2
            else:
                slopes, curvatures = logit.loss.by_row(logit.solution.parameters)
                slopes = alternatives.sums(slopes)
                found = m * float(slopes @ slopes) / max(float(curvatures.sum()), 1e-300)
                self._dispersions[logit] = max(found * self._cost(logit) / logit.freedom, _LEAST_DISPERSION)
        return self._dispersions[logit]

    def _sharpening_gain(self, sharp: Logit, plain: Logit) -> float:
        """How much lower the sharpened fit scores than the plain one.

        They were fitted to different targets, so both are judged on the credibilities as they were given.
        """
        examples, m = self._examples, self._examples.n_alternatives
        predicted = sharp.rule().credibilities(sharp.loss.design.values(sharp.coefficients))
        loss = metrics.log_loss(examples.credibilities, predicted, examples.shared_weights)
        dispersion = self._dispersion(plain)
        # A wrong class costs the sharp model only as much as its habits for neighbouring classes differ.
        habits = sharp.target.spread
        stake = min(float(np.abs(np.diff(habits, axis=0)).sum(axis=1).mean() / 2) ** 2, 1.0)
        sharp_cost = self._cost(sharp) * stake / dispersion + len(habits)
        return m * (plain.cross_entropy - loss) / dispersion + self._cost(plain) - sharp_cost
