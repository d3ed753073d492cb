"""The assignment examples as bare arrays: all that the mathematics sees."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from mcda_core.problem.groups import Alternatives
from mcda_core.problem.kinds import Direction, GapPolicy, Hunch, Kind, kind_of
from mcda_core.problem.open_ranges import ends_of, named_classes, spread_over_ranges
from mcda_core.problem.scorecard import Scorecard
from mcda_core.support.arrays import Floats, Integers, Mask, freeze

_ENOUGH_FOR_CUT_OFFS = 30
_OPTIONAL_BY_ROW = ("ceilings", "groups", "ids", "open_ends")


@dataclass(frozen=True, eq=False)
class Examples:
    """m examples on n criteria in q classes. Whoever builds one has checked it.

    Whatever is derived here comes from these rows alone, so `take` carries nothing over from the rows that it leaves.
    """

    raw_scores: Floats
    """m × n, in the criteria's own units, with NaN for a gap."""
    credibilities: Floats
    """m × q, classes from worst to best; each row sums to 1."""
    weights: Floats
    """m, positive: how many votes each row stands for."""
    directions: tuple[Direction, ...]
    criteria: tuple[str, ...]
    """Names, for statements and messages."""
    gap_policies: tuple[GapPolicy, ...] = field(default=(), kw_only=True)
    """By default "median" for every criterion."""
    fallback_directions: tuple[Hunch | None, ...] = field(default=(), kw_only=True)
    """For each criterion whose direction was guessed from examples, the guess where they say nothing; else None."""
    order_guessed: bool = field(default=False, kw_only=True)
    """The order of the classes was guessed from examples too."""
    reach: Floats | None = field(default=None, kw_only=True)
    """2 × n: the lowest and highest scores that curves must span, where weights are to be compared between models."""
    ceilings: Integers | None = field(default=None, kw_only=True)
    """m: the best class that knock-outs leave to each example. None if there are no knock-outs."""
    explained: "Examples | None" = field(default=None, kw_only=True)
    """Further examples, which a knock-out explains. They teach nothing, but a test sorts them too."""
    groups: Integers | None = field(default=None, kw_only=True)
    """m: equal for the rows of one alternative, here and in `explained`. None if no two rows share an alternative."""

    ids: Integers | None = field(default=None, kw_only=True)
    """m: the rows' ids in their table, by which statements name them."""
    held_back: frozenset[int] = field(default=frozenset(), kw_only=True)
    """The ids of the examples that a test keeps from these."""
    open_ends: Integers | None = field(default=None, kw_only=True)
    """m: 1 for an example that says "or better", -1 for "or worse", and otherwise 0. None if there is no such one."""
    scales: tuple[tuple[float, float] | None, ...] = field(default=(), kw_only=True)
    """For each criterion, the lowest and the highest score of its scale, if it has one."""
    scorecard: Scorecard | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "scales", self.scales or (None,) * len(self.directions))
        freeze(self, "raw_scores")
        freeze(self, "weights")
        if self.groups is not None:
            freeze(self, "groups", dtype=np.int64)
        # Rounding dust must not pass for evidence: it would give an empty class a band too thin to compute with.
        freeze(self, "credibilities", np.where(np.greater(self.credibilities, 1e-9), self.credibilities, 0))
        object.__setattr__(self, "gap_policies", self.gap_policies or ("median",) * len(self.directions))
        object.__setattr__(self, "fallback_directions", self.fallback_directions or (None,) * len(self.directions))

    def __len__(self) -> int:
        return len(self.raw_scores)

    @cached_property
    def alternatives(self) -> Alternatives:
        return Alternatives.of(self.groups, len(self))

    @property
    def n_alternatives(self) -> int:
        """The count that evidence goes by."""
        return len(self.alternatives)

    @cached_property
    def shared_weights(self) -> Floats:
        """m: what each row weighs in learning. The rows of one alternative share the weight of one."""
        return self.weights if self.groups is None else self.weights * self.alternatives.shares

    @cached_property
    def kinds(self) -> tuple[Kind, ...]:
        return tuple(map(kind_of, self.directions))

    @cached_property
    def gaps(self) -> Mask:
        return np.isnan(self.raw_scores)

    @cached_property
    def fillers(self) -> Floats:
        """The score that stands in for a gap on each criterion."""
        fillers, standing = np.zeros(len(self.kinds)), self.standing
        for index, (kind, policy) in enumerate(zip(self.kinds, self.gap_policies, strict=True)):
            known = ~self.gaps[:, index]
            if len(scores := self.raw_scores[known, index]):
                fillers[index] = kind.worst(scores, standing[known]) if policy == "worst" else kind.typical(scores)
            elif scale := self.scales[index]:
                fillers[index] = kind.worst(np.array(scale), np.zeros(2)) if policy == "worst" else sum(scale) / 2
        return fillers

    @cached_property
    def scores(self) -> Floats:
        """With the gaps filled."""
        return np.where(self.gaps, self.fillers, self.raw_scores) if self.gaps.any() else self.raw_scores

    @property
    def standing(self) -> Floats:
        """Each example's mean class, counted from 0."""
        return self.credibilities @ np.arange(self.credibilities.shape[1], dtype=float)

    @property
    def class_totals(self) -> Floats:
        """The weighted credibility that each class holds."""
        return self.shared_weights @ self.credibilities

    @cached_property
    def is_range(self) -> Mask:
        """m: the rows that say only that the class is one of several."""
        if self.open_ends is None:
            return np.zeros(len(self), dtype=bool)
        return np.asarray((self.open_ends != 0) & (np.count_nonzero(self.credibilities, axis=1) > 1))

    @cached_property
    def taught_classes(self) -> Mask:
        """q: the classes that some example needs. An open range needs the one that it names, if no other will do."""
        if not self.is_range.any():
            return np.asarray(self.credibilities.any(axis=0))
        assert self.open_ends is not None
        taught = np.asarray(self.credibilities[~self.is_range].any(axis=0))
        ranges = np.unique(np.column_stack([*ends_of(self.credibilities), self.open_ends])[self.is_range], axis=0)
        for low, high, open_end in sorted(ranges.tolist(), key=lambda each: each[1] - each[0]):
            if not taught[low : high + 1].any():
                taught[low if open_end > 0 else high] = True
        return taught

    @property
    def can_place_cut_offs(self) -> bool:
        """They are enough to say where each class begins, with no help from a scorecard's classes of equal size."""
        return bool(self.taught_classes.all()) and self.n_alternatives >= _ENOUGH_FOR_CUT_OFFS

    @cached_property
    def are_crisp(self) -> bool:
        """No example shares its credibility. An open range does not."""
        return bool(((np.count_nonzero(self.credibilities, axis=1) == 1) | self.is_range).all())

    @cached_property
    def digest(self) -> str:
        """Equal for two sets of examples exactly when they teach the same model. Names count only as `groups`."""
        n_classes, gapped = self.credibilities.shape[1], zip(self.gap_policies, self.gaps.sum(axis=0), strict=True)
        scales = (self.directions, [policy for policy, has_gaps in gapped if has_gaps], n_classes)
        digest = hashlib.sha256(repr(scales).encode())
        for array in (self.scores, self.gaps, self.credibilities, self.weights, self.fillers):
            digest.update(array.tobytes())
        # Knock-outs change the test, but only those that hit an example.
        for part in filter(None, [self, self.explained]):
            if part.ceilings is not None and (part.ceilings < n_classes - 1).any():
                digest.update(part.ceilings.tobytes() + part.credibilities.tobytes() + part.scores.tobytes())
        if self.groups is not None:
            groups = _joined_groups(self, self.explained) if self.explained else self.groups
            digest.update(Alternatives.of(groups, len(groups)).of_row.astype(np.int64).tobytes())
        if self.is_range.any():
            digest.update(self.is_range.tobytes())
        if any(self.scales):
            digest.update(repr(self.scales).encode())
        if card := self.scorecard:
            digest.update(card.weights.round(12).tobytes() + repr((card.cut_offs, self.gap_policies)).encode())
            digest.update(b"" if card.table is None else card.table.tobytes())
        return digest.hexdigest()

    def spanning_these(self) -> Self:
        """The same examples, such that a model of any part of them still spans the range of all."""
        return replace(self, reach=np.array([self.scores.min(axis=0), self.scores.max(axis=0)])) if len(self) else self

    def as_a_scorecard_sees_them(self) -> Self:
        """With no rows, so that no example shapes a curve, and a gap counts as the middle or the worst of its scale."""
        return self.take(np.arange(0))

    def in_class_order(self, order: Integers) -> Self:
        """With the classes in this order. An open range follows the class that it names."""
        if self.open_ends is None:
            return replace(self, credibilities=self.credibilities[:, order])
        marks = self.open_ends > 0, self.open_ends < 0
        return replace(
            self, credibilities=spread_over_ranges(named_classes(self.credibilities, *marks)[:, order], *marks)
        )

    def take(self, rows: Integers | Mask) -> Self:
        optional: dict[str, Any] = {name: getattr(self, name) for name in _OPTIONAL_BY_ROW}
        return replace(
            self,
            raw_scores=self.raw_scores[rows],
            credibilities=self.credibilities[rows],
            weights=self.weights[rows],
            **{name: part[rows] for name, part in optional.items() if part is not None},
        )

    def followed_by(self, more: "Examples") -> Self:
        """Both must come from a table with knock-outs."""
        parts: dict[str, Any] = {
            part: np.concatenate([getattr(self, part), getattr(more, part)])
            for part in ("raw_scores", "credibilities", "weights", "ceilings")
        }
        if self.groups is not None or more.groups is not None:
            parts["groups"] = _joined_groups(self, more)
        parts["ids"] = None if self.ids is None or more.ids is None else np.append(self.ids, more.ids)
        if self.open_ends is not None or more.open_ends is not None:
            ends = [
                np.zeros(len(each), dtype=int) if each.open_ends is None else each.open_ends for each in (self, more)
            ]
            parts["open_ends"] = np.concatenate(ends)
        return replace(self, **parts)


def _joined_groups(first: Examples, second: Examples) -> Integers:
    """Where only one of the two has groups, they have no alternative in common."""
    if first.groups is not None and second.groups is not None:
        return np.concatenate([first.groups, second.groups])
    return np.concatenate([first.alternatives.of_row, first.n_alternatives + second.alternatives.of_row])
