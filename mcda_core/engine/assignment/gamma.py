"""The paper's rule: the least Γ wins, and softmax(−Γ) gives the credibilities."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from mcda_core.support.arrays import Floats, freeze


@dataclass(frozen=True, eq=False)
class GammaRule:
    """For neighbouring classes r and r′, Γ_r − Γ_r′ = 2 Σ S_ar (u − U_a)₊ − 2 Σ S_ar′ (U_a − u)₊.

    That is piecewise linear and rising in u, so prefix sums tabulate it, one binary search evaluates it, and a higher
    value never gets a worse class. A class that holds no credibility is passed over.
    """

    reference_values: Floats
    """m: the examples' values."""
    mass: Floats
    """m × q: their credibilities times their weights."""
    shifts: Floats = field(default_factory=lambda: np.empty(0))
    """How far priorities have moved each cut-off."""
    sharpness: float = 1.0

    def __post_init__(self) -> None:
        freeze(self, "reference_values")
        freeze(self, "mass")
        freeze(self, "shifts", None if np.size(self.shifts) else np.zeros(len(self.classes) - 1))

    @property
    def n_classes(self) -> int:
        return int(self.mass.shape[1])

    @cached_property
    def classes(self) -> tuple[int, ...]:
        """The classes that hold some credibility."""
        return tuple(np.flatnonzero(self.mass.any(axis=0)).tolist())

    def credibilities(self, values: Floats) -> Floats:
        # Searching in sorted order keeps a million look-ups in the cache.
        order = np.argsort(values)
        ordered = values[order]
        log_odds = np.zeros((len(self.classes), len(values)))
        for cut, (breaks, differences) in enumerate(self._tables):
            difference = np.interp(ordered - self.shifts[cut], breaks, differences)
            # Rounding must not break a tie, which Proposition 1 shares equally.
            difference[np.abs(difference) < 1e-13 * differences[-1]] = 0
            log_odds[cut + 1] = log_odds[cut] + self.sharpness * difference
        odds = np.exp(log_odds - log_odds.max(axis=0))
        odds /= odds.sum(axis=0)
        credibilities = np.empty((len(values), self.n_classes))
        credibilities[order] = odds.T @ np.eye(self.n_classes)[list(self.classes)]
        return credibilities

    def moved(self, shifts: Floats, sharpening: float) -> Self:
        """The rule with each cut-off moved along the value scale, and its log-odds multiplied by `sharpening`."""
        rule = replace(self, shifts=self.shifts + shifts, sharpness=self.sharpness * sharpening)
        vars(rule)["_tables"] = self._tables  # They depend on neither, and are the costly part.
        return rule

    @cached_property
    def _tables(self) -> list[tuple[Floats, Floats]]:
        order = np.argsort(self.reference_values)
        values, mass = self.reference_values[order], self.mass.take(order, axis=0)
        tables = []
        for worse, better in pairwise(self.classes):
            held = (mass[:, worse] > 0) | (mass[:, better] > 0)
            # The two outer breaks lie beyond any value, however far a cut-off is moved.
            breaks = np.concatenate([[-2.0], values[held], [3.0]])
            widths = np.diff(breaks)
            behind = np.cumsum(np.append(0, widths * np.cumsum(np.append(0, mass[held, worse]))))
            ahead = np.cumsum(np.append(0, widths[::-1] * np.cumsum(np.append(0, mass[held, better][::-1]))))[::-1]
            tables.append((breaks, 2 * (behind - ahead)))
        return tables
