"""The two rules that turn a value into credibilities."""

from mcda_core.engine.assignment.calibrated import CalibratedRule
from mcda_core.engine.assignment.gamma import GammaRule

Rule = CalibratedRule | GammaRule

__all__ = ["CalibratedRule", "GammaRule", "Rule"]
