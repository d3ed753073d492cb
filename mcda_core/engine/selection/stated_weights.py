"""Whether the examples bear out the stated weights, or clearly speak against them."""

from dataclasses import replace

import numpy as np

from mcda_core.engine.logit import ROUGH, Target
from mcda_core.engine.objectives.penalty import Prior
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.prior import prior_for
from mcda_core.engine.selection.candidates import Candidate
from mcda_core.problem import Examples
from mcda_core.settings import Settings

_CLEAR_LEAD = 1.2
"""In log evidence. Right weights lose by this much on about one table in a hundred."""
_FEWEST_TO_CONTRADICT = 8
_NO_WEIGHT = 1e6
"""A penalty that holds every weight at 0."""


def contradict_weights(examples: Examples) -> bool:
    """Straight lines explain the examples clearly better from equal weights than from the stated ones.

    They must beat no model at all as clearly: examples that follow no criterion contradict nothing.
    """
    if examples.n_alternatives < _FEWEST_TO_CONTRADICT:
        return False
    settings = Candidate("linear").settings(Settings(prior="stated"), examples)
    fitter, target = Fitter(examples, settings), Target(examples, sharpen=False)
    priors = [
        prior_for(fitter.basis, examples, settings, with_cut_offs=False),
        prior_for(fitter.basis, examples, replace(settings, prior="equal")),
        Prior.around_zero(_NO_WEIGHT * np.eye(fitter.basis.size)),
    ]
    stated, equal, none = (
        target.fit(fitter.design, prior, fitter.region_without_statements, None, ROUGH / len(examples)).log_evidence
        for prior in priors
    )
    return bool(equal > max(stated, none) + _CLEAR_LEAD)
