"""The methods that Credisort is compared with, and the comparison itself."""

from mcda_core.baselines.comparison import Comparison, compare
from mcda_core.baselines.rivals import RIVALS, Rival, fit_rival
from mcda_core.baselines.threshold_model import ThresholdModel

__all__ = ["RIVALS", "Comparison", "Rival", "ThresholdModel", "compare", "fit_rival"]
