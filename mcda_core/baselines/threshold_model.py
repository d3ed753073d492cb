"""What every rival method produces: an additive value function with sharp cut-offs."""

from dataclasses import dataclass

import numpy as np

from mcda_core.engine.model import AdditiveValue
from mcda_core.problem.credibilities import crisp
from mcda_core.support.arrays import Floats, Integers, freeze


@dataclass(frozen=True, eq=False)
class ThresholdModel(AdditiveValue):
    """Immutable, and read like a `ValueModel`: scores are m × n, and classes are positions, 0 the worst."""

    thresholds: Floats
    """q − 1 values: entry s is the least value that earns class s + 1 or better; ±inf beside an empty end class."""
    notes: tuple[str, ...] = ()
    """Whatever cut the fit short, in plain sentences."""

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, "thresholds")

    def assign(self, scores: Floats) -> Integers:
        return np.searchsorted(self.thresholds, self.value(scores), side="right")

    def credibilities(self, scores: Floats) -> Floats:
        """All on the assigned class: these methods express no doubt."""
        return crisp(self.assign(scores), len(self.thresholds) + 1)
