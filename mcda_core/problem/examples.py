"""The assignment examples as bare arrays: all that the mathematics sees."""

import hashlib
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from mcda_core.problem.groups import Alternatives
from mcda_core.problem.kinds import Direction, GapPolicy, Hunch, Kind, kind_of
from mcda_core.support.arrays import Floats, Integers, Mask, freeze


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

    def __post_init__(self) -> None:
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
    def are_crisp(self) -> bool:
        return bool(np.count_nonzero(self.credibilities) == len(self))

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
        return digest.hexdigest()

    def spanning_these(self) -> Self:
        """The same examples, such that a model of any part of them still spans the range of all."""
        return replace(self, reach=np.array([self.scores.min(axis=0), self.scores.max(axis=0)]))

    def take(self, rows: Integers | Mask) -> Self:
        return replace(
            self,
            raw_scores=self.raw_scores[rows],
            credibilities=self.credibilities[rows],
            weights=self.weights[rows],
            ceilings=None if self.ceilings is None else self.ceilings[rows],
            groups=None if self.groups is None else self.groups[rows],
        )

    def followed_by(self, more: "Examples") -> Self:
        """Both must come from a table with knock-outs."""
        parts: dict[str, Any] = {
            part: np.concatenate([getattr(self, part), getattr(more, part)])
            for part in ("raw_scores", "credibilities", "weights", "ceilings")
        }
        if self.groups is not None or more.groups is not None:
            parts["groups"] = _joined_groups(self, more)
        return replace(self, **parts)


def _joined_groups(first: Examples, second: Examples) -> Integers:
    """Where only one of the two has groups, they have no alternative in common."""
    if first.groups is not None and second.groups is not None:
        return np.concatenate([first.groups, second.groups])
    return np.concatenate([first.alternatives.of_row, first.n_alternatives + second.alternatives.of_row])
