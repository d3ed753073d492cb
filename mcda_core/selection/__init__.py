"""Cross-validation: choosing the settings, and measuring the result."""

from mcda_core.selection.folds import Fold, make_folds
from mcda_core.selection.quality import Quality, cross_validate
from mcda_core.selection.search import choose_settings

__all__ = ["Fold", "Quality", "choose_settings", "cross_validate", "make_folds"]
