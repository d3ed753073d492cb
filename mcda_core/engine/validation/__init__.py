"""How well the learning procedure does on examples that it has not seen."""

from mcda_core.engine.validation.quality import Quality, Reliability, measure_quality
from mcda_core.engine.validation.rounds import Round, hold_back, validation_rounds

__all__ = ["Quality", "Reliability", "Round", "hold_back", "measure_quality", "validation_rounds"]
