"""How well the learning procedure does on examples that it has not seen."""

from mcda_core.engine.validation.quality import Quality, cross_validate

__all__ = ["Quality", "cross_validate"]
