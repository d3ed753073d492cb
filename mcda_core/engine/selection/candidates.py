"""A point in the search, on scales that mean the same for every basis and number of examples."""

from dataclasses import dataclass, replace

from mcda_core.engine.logit import judgments
from mcda_core.engine.marginals.knots import general_segments
from mcda_core.engine.objectives.penalty import USUAL_C1
from mcda_core.problem import Best, Examples
from mcda_core.settings import KnotPlacement, MarginalType, Settings

USUAL_SEGMENTS = 6

# For each objective: the usual c1, the usual c2 at `USUAL_SEGMENTS` ramps, and the factor between neighbouring steps.
# The likelihood's constants act as a prior, so they are divided by the amount of evidence.
_LADDERS = {"likelihood": (USUAL_C1, 0.03, 4.0), "consistency": (0.2, 0.02, 2.5)}


@dataclass(frozen=True)
class Candidate:
    marginal: MarginalType
    segments: int = USUAL_SEGMENTS
    knots: KnotPlacement = "equal"
    sharpen: bool = False
    c1_step: int = 0
    """How many steps c1 lies above its usual value, or below it if negative. `c2_step` does that for c2."""
    c2_step: int = 0
    peaks: tuple[tuple[int, float], ...] = ()
    """For each criterion whose best score is to be found: its position, and the score."""
    own_gaps: frozenset[int] = frozenset()
    """The criteria on which a gap earns its own value, among those that leave it to the examples."""

    @classmethod
    def usual(cls, asked: Settings) -> "Candidate":
        """Where the search starts: what was asked for, and elsewhere what does best on most tables."""
        return cls(
            marginal="piecewise" if asked.marginal == "auto" else asked.marginal,
            segments=asked.segments or USUAL_SEGMENTS,
            knots="equal" if asked.knots == "auto" else asked.knots,
            sharpen=bool(asked.sharpen),
        )

    def with_peak(self, criterion: int, score: float) -> "Candidate":
        return replace(self, peaks=tuple(sorted((dict(self.peaks) | {criterion: score}).items())))

    def settled(self, examples: Examples) -> Examples:
        """The examples with this candidate's peaks and gaps stated."""
        if not self.peaks and not self.own_gaps:
            return examples
        peaks = dict(self.peaks)
        return replace(
            examples,
            directions=tuple(Best(peaks[at]) if at in peaks else each for at, each in enumerate(examples.directions)),
            gap_policies=tuple("own" if at in self.own_gaps else each for at, each in enumerate(examples.gap_policies)),
        )

    def settings(self, asked: Settings, examples: Examples) -> Settings:
        """The settings of this candidate for these examples. Constants that were asked for stay as they are."""
        c1, c2, factor = _LADDERS[asked.objective]
        c1 *= factor**self.c1_step
        c2 *= factor**self.c2_step * self._roughness_units(examples) / USUAL_SEGMENTS
        if asked.objective == "likelihood":
            # Every vote says something of the weights, but only distinct alternatives show the shape of a curve.
            c1, c2 = c1 / judgments(examples), c2 / examples.n_alternatives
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
            n_curves = sum(kind.is_ordered for kind in examples.kinds)
            return max(ramps_of_general(examples) // max(n_curves, 1), 1)
        return self.segments if self.marginal == "piecewise" else 1


def ramps_of_general(examples: Examples) -> int:
    """About how many coefficients `general` would have."""
    most = general_segments(len(examples.criteria))
    spaced_rows = examples.scores[:: max(1, len(examples) // 1000)]
    return sum(
        min(most, len(set(column.tolist())) - 1)
        for column, kind in zip(spaced_rows.T, examples.kinds, strict=True)
        if kind.is_ordered
    )
