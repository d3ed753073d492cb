"""A scorecard's rule: each class begins at its cut-off, whatever the examples say."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from mcda_core.engine.assignment.calibrated import CalibratedRule
from mcda_core.support.arrays import Floats, freeze

_LOGISTIC_VARIANCE = np.pi**2 / 3

ROUNDING = 1e-9
"""A weighted sum that equals a cut-off on paper may fall short of it by this much in binary."""


@dataclass(frozen=True, eq=False)
class BandRule:
    """The log-odds of class s over the one below are sharpness · (value − its start + `ROUNDING`).

    So the most credible class is always the one whose band holds the value. With no sharpness, that class gets all the
    credibility: without examples, nothing says how much doubt there is near a cut-off.
    """

    starts: Floats
    """q − 1, never falling: where each class above the worst begins."""
    sharpness: float | None = None

    def __post_init__(self) -> None:
        freeze(self, "starts")

    @classmethod
    def like(cls, rule: CalibratedRule) -> Self:
        """With the cut-offs of a logit that has all classes, and about as much doubt."""
        widths = np.diff(rule.intercepts)
        # Over narrow classes a logit spreads its credibility more widely than this rule does at the same sharpness.
        narrowness = min(float(widths.mean()) / _LOGISTIC_VARIANCE, 1) if len(widths) else 1
        return cls(np.clip(rule.intercepts / rule.scale, 0, 1), rule.scale * max(narrowness, 0.05))

    @property
    def n_classes(self) -> int:
        return len(self.starts) + 1

    @property
    def classes(self) -> tuple[int, ...]:
        return tuple(range(self.n_classes))

    def credibilities(self, values: Floats) -> Floats:
        margins = values[:, None] - self.starts + ROUNDING
        if self.sharpness is None:
            return np.asarray(np.eye(self.n_classes)[(margins > 0).sum(axis=1)])
        log_odds = np.pad(np.cumsum(self.sharpness * margins, axis=1), ((0, 0), (1, 0)))
        odds = np.exp(log_odds - log_odds.max(axis=1, keepdims=True))
        return np.asarray(odds / odds.sum(axis=1, keepdims=True))

    def moved(self, shifts: Floats, sharpening: float) -> Self:
        """The rule with each cut-off moved along the value scale, and its log-odds multiplied by `sharpening`."""
        sharpness = None if self.sharpness is None else self.sharpness * sharpening
        return replace(self, starts=np.maximum.accumulate(self.starts + shifts), sharpness=sharpness)
