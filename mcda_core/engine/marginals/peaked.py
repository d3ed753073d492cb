"""The value function of a criterion that is best in the middle.

Two monotone sides meet at the best score, which keeps the fit convex. Each side's basis functions are lowered by 1, so
that both are 0 at the top; a side's coefficients then add up to how far it falls. The weight is the larger fall.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from mcda_core.engine.marginals.marginal import Marginal
from mcda_core.engine.marginals.monotone import MonotoneMarginal
from mcda_core.support.arrays import Floats, block_diagonal

_SYMMETRY = 16
"""Makes a difference between the slopes of two equal sides cost as much as such a change of slope on a curve."""


@dataclass(frozen=True, eq=False)
class PeakedMarginal(Marginal):
    """`start` is the lowest score, and `end` the highest. The sides take positions as their scores."""

    rising: MonotoneMarginal
    """From position 0 to where the best scores begin. It has no coefficients if they begin there."""
    falling: MonotoneMarginal
    """From position 1 back to where they end."""

    @property
    def _sides(self) -> tuple[MonotoneMarginal, MonotoneMarginal]:
        return self.rising, self.falling

    @property
    def curve_size(self) -> int:
        return self.rising.size + self.falling.size

    @cached_property
    def breaks(self) -> Floats:
        return np.unique(np.concatenate([side.scores(side.breaks) for side in self._sides]).round(15))

    @property
    def is_curved(self) -> bool:
        return any(side.is_curved for side in self._sides)

    @property
    def curve_landmarks(self) -> Floats:
        return np.array([self.start, self.end, *self.scores(np.array([(self.rising.end + self.falling.end) / 2]))])

    @property
    def curve_smoothest(self) -> Floats:
        """Both sides have the same slope, so the end that lies further from the best is the worst."""
        lengths = [abs(side.end - side.start) for side in self._sides]
        falls = [length / (max(lengths) or 1) for length in lengths]
        return np.concatenate([fall * side.curve_smoothest for fall, side in zip(falls, self._sides, strict=True)])

    @property
    def curve_pull(self) -> Floats:
        """Takes the coefficients to the mean of how far the sides fall."""
        return np.ones(self.curve_size) / max(sum(side.size > 0 for side in self._sides), 1)

    @property
    def curve_roughness(self) -> Floats:
        """Each side's roughness, plus the gap between their mean slopes: a peak is symmetric until shown otherwise."""
        rising, falling = self._sides
        lopsided = np.append(np.full(rising.size, 1 - falling.end), np.full(falling.size, -rising.end))
        return block_diagonal([side.curve_roughness for side in self._sides]) + _SYMMETRY * np.outer(lopsided, lopsided)

    @property
    def curve_bends(self) -> Floats:
        """The bends of each side on its own, read towards the top."""
        return block_diagonal([side.curve_bends for side in self._sides])

    def curve_columns(self, positions: Floats) -> Floats:
        return np.hstack([side.columns(positions) for side in self._sides]) - 1

    def curve_at(self, positions: Floats, coefficients: Floats) -> Floats:
        up, down = np.split(coefficients, [self.rising.size])
        return self.rising.value(positions, up) + self.falling.value(positions, down) - coefficients.sum()
