"""The rival methods know only monotone criteria, so every other kind is turned into one for them."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from mcda_core.engine.marginals import Basis, Marginal, MonotoneMarginal, place_basis
from mcda_core.engine.selection.directions import effects_of_levels
from mcda_core.errors import InputError
from mcda_core.problem import Examples
from mcda_core.settings import Settings
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted


@dataclass(frozen=True, eq=False)
class RecodedMarginal(Marginal):
    """A monotone curve over a merit, which is a broken line along the criterion's own scale."""

    corners_at: Floats
    """Rising positions from 0 to 1."""
    merits: Floats
    """The merit at each position in `corners_at`."""
    curve: MonotoneMarginal

    @property
    def curve_size(self) -> int:
        return self.curve.size

    @property
    def breaks(self) -> Floats:
        return self.corners_at

    @cached_property
    def curve_landmarks(self) -> Floats:
        return self.scores(self.corners_at[np.argsort(self.merits, kind="stable")])

    @property
    def curve_smoothest(self) -> Floats:
        return self.curve.curve_smoothest

    @property
    def curve_pull(self) -> Floats:
        return self.curve.curve_pull

    @property
    def curve_roughness(self) -> Floats:
        return self.curve.curve_roughness

    def curve_columns(self, positions: Floats) -> Floats:
        return self.curve.columns(np.interp(positions, self.corners_at, self.merits))

    def curve_at(self, positions: Floats, coefficients: Floats) -> Floats:
        return self.curve.value(np.interp(positions, self.corners_at, self.merits), coefficients)


def monotone_basis(examples: Examples, segments: int) -> Basis:
    """Equal segments on every criterion. A peak becomes the distance from it, and a category its levels' effects."""
    policies = tuple("median" if policy == "own" else policy for policy in examples.gap_policies)
    own = place_basis(replace(examples, gap_policies=policies), Settings("piecewise", segments=segments, knots="equal"))
    marginals, effects = list(own.marginals), effects_of_levels(examples)
    for index, (kind, marginal) in enumerate(zip(examples.kinds, own.marginals, strict=True)):
        if kind.sign or not marginal.size:
            continue
        if index in effects:
            positions = marginal.breaks
            merits = np.pad(effects[index], (0, len(positions)))[: len(positions)]
        else:
            positions = np.union1d(marginal.breaks, marginal.positions(np.array([marginal.top])))
            merits = kind.merits(marginal.scores(positions)).sum(axis=1)
        low, high = float(merits.min()), float(merits.max())
        knots = np.linspace(0, 1, segments + 1) if low < high else np.empty(0)
        curve = MonotoneMarginal(low, high, knots)
        marginals[index] = RecodedMarginal(
            marginal.start, marginal.end, positions, merits, curve, filler=marginal.filler
        )
    if not any(marginal.size for marginal in marginals):
        raise InputError("No criterion tells these examples apart in a way that this method can take.")
    return Basis(tuple(marginals))


def how_rivals_got(examples: Examples) -> list[str]:
    """A sentence for each kind that was recoded."""
    ways: dict[str, list[str]] = {}
    for index, (kind, name) in enumerate(zip(examples.kinds, examples.criteria, strict=True)):
        if not kind.is_ordered:
            ways.setdefault("categories, so they got the levels of {} ranked by the examples", []).append(name)
        elif not kind.sign:
            ways.setdefault("a best score in the middle, so they got {} as the distance from it", []).append(name)
        if examples.gap_policies[index] in ("own", "auto") and examples.gaps[:, index].any():
            ways.setdefault("gaps, so they got the median score for those in {}", []).append(name)
    return [f"The rival methods cannot take {way.format(listed(map(quoted, names)))}." for way, names in ways.items()]
