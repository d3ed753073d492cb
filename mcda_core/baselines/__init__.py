"""The methods that Credisort is compared with, and the comparison itself."""

from mcda_core.baselines.rivals import RIVALS, Rival, fit_rival
from mcda_core.baselines.threshold_model import ThresholdModel

__all__ = ["RIVALS", "Rival", "ThresholdModel", "fit_rival"]
