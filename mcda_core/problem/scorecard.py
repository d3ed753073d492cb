"""The scorecard that people bring: a weight and a scale for each criterion, and a cut-off for each class."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.criterion import Criterion, Scale
from mcda_core.support.arrays import Floats, freeze


@dataclass(frozen=True)
class CutOff:
    """A class begins at this value, inclusive."""

    on: int
    """The class, by position."""
    value: float
    """From 0 to 1."""
    assumed: bool = False
    """Nobody stated it. It once made classes of equal size, and was fixed so that more rows would not move it."""


@dataclass(frozen=True, eq=False)
class Scorecard:
    """As the mathematics sees it."""

    weights: Floats
    """n, adding up to 1."""
    cut_offs: tuple[CutOff, ...] = ()
    table: Floats | None = None
    """The scores on which classes with no cut-off are made equal in size. None if unneeded, or all are examples."""

    def __post_init__(self) -> None:
        freeze(self, "weights")

    @property
    def stated_cut_offs(self) -> dict[int, float]:
        """By class."""
        return {each.on: each.value for each in self.cut_offs if not each.assumed}


def groups_of(criteria: Sequence[Criterion]) -> dict[str, tuple[int, ...]]:
    """Each group's criteria by position, in the order in which the groups first appear."""
    groups: dict[str, tuple[int, ...]] = {}
    for index, criterion in enumerate(criteria):
        if criterion.group:
            groups[criterion.group] = (*groups.get(criterion.group, ()), index)
    return groups


def shares_of(criteria: Sequence[Criterion], group_weights: Mapping[str, float]) -> Floats | None:
    """The stated weights as shares of 1, with 0 for a criterion that has none. None if nothing has a weight above 0.

    A group's weight is divided among its criteria by their own weights, or equally if none of them has one.
    """
    weights = np.array([each.weight or 0.0 for each in criteria])
    for name, members in groups_of(criteria).items():
        if name in group_weights:
            is_open = all(criteria[index].weight is None for index in members)
            within = np.ones(len(members)) if is_open else weights[list(members)]
            weights[list(members)] = group_weights[name] * within / (within.sum() or 1)
    return weights / weights.sum() if weights.any() else None


def with_assumed_scales(criteria: Sequence[Criterion], scores: Floats) -> tuple[Criterion, ...]:
    """Each numeric criterion that has no scale gets the range of its scores, if they differ at all."""

    def scaled(criterion: Criterion, column: Floats) -> Criterion:
        if criterion.scale or criterion.levels or not len(known := column[~np.isnan(column)]):
            return criterion
        low, high = float(known.min()), float(known.max())
        return replace(criterion, scale=Scale(low, high, assumed=True)) if low < high else criterion

    return tuple(map(scaled, criteria, scores.T))


def check_cut_offs(cut_offs: Sequence[CutOff], classes: Sequence[str]) -> None:
    below: CutOff | None = None
    for each in cut_offs:
        if not 0 < each.on < len(classes):
            worst = f', "{classes[0]}", which begins at 0' if classes else ""
            raise InputError(f"A cut-off is for a class above the worst one{worst}.")
        if not (math.isfinite(each.value) and 0 <= each.value <= 1):
            raise InputError(
                f'The cut-off of "{classes[each.on]}" must lie between 0% and 100%; found {100 * each.value:g}%.'
            )
        if below and (below.on >= each.on or below.value > each.value):
            raise InputError(
                f'"{classes[each.on]}" would begin at {100 * each.value:g}%, below the worse class '
                f'"{classes[below.on]}" at {100 * below.value:g}%. A better class needs a higher cut-off.'
            )
        below = each


def cut_offs_moved(cut_offs: Sequence[CutOff], places: Sequence[int | None]) -> tuple[CutOff, ...]:
    """`places` has each class's new position, or None. Classes that change their order lose all their cut-offs."""
    staying = [place for place in places if place is not None]
    if staying != sorted(staying):
        return ()
    # Of two classes that are merged, the better one's cut-off lies inside the new class.
    return tuple(
        replace(each, on=place) for each in cut_offs if (place := places[each.on]) and place not in places[: each.on]
    )
