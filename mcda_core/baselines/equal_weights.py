"""The reference that learns no preferences at all."""

from mcda_core.baselines.crisp_examples import CrispExamples
from mcda_core.baselines.threshold_model import ThresholdModel
from mcda_core.engine.logit import calibrate
from mcda_core.engine.model import ValueModel
from mcda_core.problem import Examples
from mcda_core.problem.credibilities import crisp
from mcda_core.settings import Settings


def fit_equal_weights(examples: CrispExamples) -> ThresholdModel:
    """Straight lines of equal weight, with the cut-offs of an ordinal logit on their sum.

    On few examples those generalise better than the cut-offs with the fewest errors.
    """
    coefficients = examples.basis.equal_weights()
    values = examples.matrix @ coefficients
    classes = crisp(examples.ranks, len(examples.held))
    rule = calibrate(values, Examples(values[:, None], classes, examples.weights, ("max",), ("value",)))
    cuts = ValueModel(examples.basis, coefficients, rule, Settings(), objective=0).thresholds
    return examples.model(coefficients, cuts)
