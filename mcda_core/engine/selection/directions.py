"""Which scores are best, on the criteria that are left to the examples.

The reader, the app's later suggestions, `ValueSorter` and every fold of a test all guess by this one rule.
"""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from mcda_core.engine.selection.associations import (
    BEYOND_DOUBT,
    Associations,
    measure_associations,
    standard_ranks,
    thinned,
)
from mcda_core.engine.selection.orders import level_effects, order_classes
from mcda_core.engine.selection.peaks import peak_evidence
from mcda_core.problem import Examples
from mcda_core.support.arrays import Floats, Integers

Shown = Literal["max", "min", "peak"]
CLEAR_PEAK = 2.5
"""In standard errors, for the rise and for the fall. A monotone criterion shows that about once in a hundred tables."""


@dataclass(frozen=True, eq=False)
class Leanings:
    """What the examples say of each criterion, whatever has been stated."""

    links: Associations
    peaks: Floats
    """In standard errors: the weaker of a rise and of a later fall."""

    usual_signs: tuple[int, ...] = ()
    """With a scorecard, which way each criterion runs unless the examples say otherwise beyond doubt."""

    def clearly_peaked(self, index: int) -> bool:
        """Whether the examples show a peak clearly enough to question a direction that was stated."""
        return bool(self.peaks[index] > BEYOND_DOUBT)

    def shown(self, index: int) -> Shown | None:
        """The direction that the examples clearly show, if any."""
        if self.usual_signs and (usual := self.usual_signs[index]):
            return ("min" if usual > 0 else "max") if self.links.contradict(index, usual) else None
        if self.peaks[index] > CLEAR_PEAK:
            return "peak"
        sign = self.links.sign(index)
        return "max" if sign > 0 else "min" if sign else None


def leanings(examples: Examples) -> Leanings:
    rows = thinned(np.arange(len(examples)))
    scores, standing, alternatives = (
        examples.raw_scores[rows],
        examples.standing[rows],
        examples.alternatives.take(rows),
    )
    is_ordered = np.array([kind.is_ordered for kind in examples.kinds], dtype=bool)
    for index, effects in effects_of_levels(examples).items():
        known = ~np.isnan(scores[:, index])
        scores[known, index] = effects[scores[known, index].astype(int)]
    ranks = standard_ranks(scores, alternatives)
    peaks = peak_evidence(ranks, ~np.isnan(scores) & is_ordered, standing, alternatives)
    # A peak that is left out would be noise in the evidence on the other criteria.
    bent = [
        at
        for at, kind in enumerate(examples.kinds)
        if peaks[at] > CLEAR_PEAK or (is_ordered[at] and not kind.sign and not examples.fallback_directions[at])
    ]
    features = np.hstack([ranks, standard_ranks(ranks[:, bent] ** 2, alternatives)])
    usual = tuple({"max": 1, "min": -1}.get(each or "", 0) for each in examples.fallback_directions)
    return Leanings(measure_associations(features, standing, alternatives), peaks, usual if examples.scorecard else ())


def effects_of_levels(examples: Examples) -> dict[int, Floats]:
    """By category: how much better each level's examples are than the other criteria lead one to expect."""
    return level_effects(examples.raw_scores, _level_counts(examples), examples.credibilities, examples.alternatives)


def guessed_afresh(examples: Examples) -> Examples:
    """The examples with each guessed direction guessed again, from them alone."""
    if not any(examples.fallback_directions):
        return examples
    blank = replace(
        examples,
        directions=tuple(
            fallback or given for fallback, given in zip(examples.fallback_directions, examples.directions, strict=True)
        ),
    )
    found = leanings(blank)
    directions = [
        (found.shown(index) or direction) if examples.fallback_directions[index] in ("max", "min") else direction
        for index, direction in enumerate(blank.directions)
    ]
    return replace(examples, directions=tuple(directions))


def overtaken(examples: Examples) -> dict[int, Shown]:
    """The guessed criteria on which the examples now clearly show another direction, with that direction."""
    guessed = [index for index, fallback in enumerate(examples.fallback_directions) if fallback in ("max", "min")]
    if not guessed or not len(examples):
        return {}
    found = leanings(examples)
    shown = {index: found.shown(index) for index in guessed}
    return {index: each for index, each in shown.items() if each and each != examples.directions[index]}


def class_order(examples: Examples) -> Integers:
    """The classes from worst to best, as these examples alone would have them if their order was a guess."""
    q = examples.credibilities.shape[1]
    if not examples.order_guessed:
        return np.arange(q)
    stated = [
        0 if fallback else kind.sign
        for fallback, kind in zip(examples.fallback_directions, examples.kinds, strict=True)
    ]
    usual = [{"max": 1, "min": -1}.get(fallback or "", 0) for fallback in examples.fallback_directions]
    return order_classes(
        examples.raw_scores, _level_counts(examples), examples.credibilities, examples.alternatives, [stated, usual]
    )


def _level_counts(examples: Examples) -> list[int]:
    highest = np.nan_to_num(examples.raw_scores).max(axis=0, initial=0)
    unordered = [
        fallback == "category" or not kind.is_ordered
        for fallback, kind in zip(examples.fallback_directions, examples.kinds, strict=True)
    ]
    return [int(top) + 1 if flag else 0 for top, flag in zip(highest, unordered, strict=True)]
