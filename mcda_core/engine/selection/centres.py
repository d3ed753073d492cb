"""Whether the examples bear out the stated weights, or clearly speak against them."""

from dataclasses import replace

import numpy as np

from mcda_core.engine.logit import ROUGH, Target
from mcda_core.engine.optimum import Fitter
from mcda_core.engine.prior import Prior, T, neutral_centre, prior_for
from mcda_core.engine.selection.candidates import Candidate
from mcda_core.problem import Examples
from mcda_core.settings import Settings


def contradict_weights(examples: Examples, asked: Settings) -> bool:
    """Straight lines explain the examples clearly better from a neutral start than from the stated weights.

    They must also explain them better than no model at all: examples that follow no criterion contradict nothing.
    """
    settings = Candidate("linear").settings(Settings(prior="stated"), examples)
    fitter, target = Fitter(examples, settings), Target(examples, sharpen=False)
    neutral = replace(settings, prior=neutral_centre(Settings()))
    priors = [prior_for(fitter.basis, examples, each, with_cut_offs=False) for each in (settings, neutral)]
    priors.append(Prior.around_zero(1e6 * np.eye(fitter.basis.size)))
    stated, free, none = (
        target.fit(fitter.design, prior, fitter.region_without_statements, None, ROUGH / len(examples)).log_evidence
        for prior in priors
    )
    return bool(free > max(stated + T["lose"], none))
