"""The rules that turn a value into credibilities."""

from mcda_core.engine.assignment.bands import BandRule
from mcda_core.engine.assignment.calibrated import CalibratedRule
from mcda_core.engine.assignment.gamma import GammaRule

Rule = CalibratedRule | GammaRule | BandRule

__all__ = ["BandRule", "CalibratedRule", "GammaRule", "Rule"]
