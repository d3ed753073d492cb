"""The reference that learns no preferences at all."""

import numpy as np

from mcda_core.baselines.crisp_examples import CrispExamples
from mcda_core.baselines.cutoffs import fewest_error_cuts
from mcda_core.baselines.threshold_model import ThresholdModel


def fit_equal_weights(examples: CrispExamples) -> ThresholdModel:
    """Straight lines of equal weight; only the cut-offs are fitted."""
    coefficients = examples.basis.smoothest(np.ones(len(examples.basis.marginals)))
    coefficients = coefficients / coefficients.sum()
    return examples.model(coefficients, fewest_error_cuts(examples, coefficients))
