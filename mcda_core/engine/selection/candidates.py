"""A point in the search, on scales that mean the same for every basis and number of examples."""

from dataclasses import dataclass, replace

import numpy as np

from mcda_core.engine.marginals.knots import general_segments
from mcda_core.problem import Examples
from mcda_core.settings import KnotPlacement, MarginalType, Settings

USUAL_SEGMENTS = 6
_MOST_VOTES_A_ROW = 10

# For each objective: the usual c1, the usual c2 at `USUAL_SEGMENTS` ramps, and the factor between neighbouring steps.
# The likelihood's constants act as a prior, so they are divided by the amount of evidence.
_LADDERS = {"likelihood": (0.04, 0.03, 4.0), "consistency": (0.2, 0.02, 2.5)}


@dataclass(frozen=True)
class Candidate:
    marginal: MarginalType
    segments: int = USUAL_SEGMENTS
    knots: KnotPlacement = "equal"
    sharpen: bool = False
    c1_step: int = 0
    """Steps above (or below) the usual constant."""
    c2_step: int = 0

    @classmethod
    def usual(cls, asked: Settings) -> "Candidate":
        """Where the search starts: what was asked for, and elsewhere what does best on most tables."""
        return cls(
            marginal="piecewise" if asked.marginal == "auto" else asked.marginal,
            segments=asked.segments or USUAL_SEGMENTS,
            knots="equal" if asked.knots == "auto" else asked.knots,
            sharpen=bool(asked.sharpen),
        )

    def settings(self, asked: Settings, examples: Examples) -> Settings:
        """The settings of this candidate for these examples. Constants that were asked for stay as they are."""
        c1, c2, factor = _LADDERS[asked.objective]
        c1 *= factor**self.c1_step
        c2 *= factor**self.c2_step * self._roughness_units(examples) / USUAL_SEGMENTS
        if asked.objective == "likelihood":
            # Every vote says something of the weights, but only distinct rows show the shape of a curve.
            c1, c2 = c1 / _judgments(examples), c2 / len(examples)
        straight = self.marginal == "linear"
        return replace(
            asked,
            marginal=self.marginal,
            assignment=asked.rule,
            segments=int(self.segments) if self.marginal in ("piecewise", "spline") else None,
            c1=c1 if asked.c1 is None else float(asked.c1),
            c2=0.0 if straight else c2 if asked.c2 is None else float(asked.c2),
            knots="equal" if straight else self.knots,
            sharpen=self.sharpen,
            random_state=int(asked.random_state),
        )

    def _roughness_units(self, examples: Examples) -> int:
        """Over k ramps, a smooth curve's squared slope changes sum to 1/k of the integral of its squared curvature."""
        if self.marginal == "general":
            return ramps_of_general(examples) // len(examples.criteria) or 1
        return self.segments if self.marginal == "piecewise" else 1


def _judgments(examples: Examples) -> float:
    """The number of votes, within reason: weights that are amounts of money, say, are not that much evidence."""
    return float(np.clip(examples.weights.sum(), len(examples), _MOST_VOTES_A_ROW * len(examples)))


def ramps_of_general(examples: Examples) -> int:
    """About how many coefficients `general` would have."""
    most = general_segments(len(examples.criteria))
    spaced_rows = examples.scores[:: max(1, len(examples) // 1000)]
    return sum(min(most, len(set(column.tolist())) - 1) for column in spaced_rows.T)
