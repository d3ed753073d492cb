"""The whole sorting problem, as the user sees it: a table with names, and maybe with gaps."""

import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from mcda_core.errors import InputError
from mcda_core.problem.criterion import Criterion
from mcda_core.problem.examples import Examples
from mcda_core.problem.keys import keys_by_name, keys_for
from mcda_core.problem.kinds import Direction
from mcda_core.problem.limits import Size
from mcda_core.support.arrays import Floats, Integers, Mask, freeze

MissingPolicy = Literal["auto", "median", "worst", "own", "skip"]
MISSING_POLICIES: dict[MissingPolicy, str] = {
    "auto": "a gap counts as the examples' median score, unless they clearly show that it has a value of its own",
    "median": "a gap counts as the examples' median score",
    "worst": "a gap counts as the examples' worst score",
    "own": "a gap earns a value of its own, learned from the examples that have one",
    "skip": "examples with gaps are not learned from; in sorting, a gap counts as the examples' median score",
}


def _unset() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class Ballot:
    """One participant's assignments, row for row with the problem. A row of zeros is no vote."""

    participant: str
    credibilities: Floats
    weight: float = 1.0

    def __post_init__(self) -> None:
        freeze(self, "credibilities")
        if not 0 <= self.weight < np.inf:
            raise InputError(f'The weight of "{self.participant}" must be a number, 0 or more; found {self.weight}.')


@dataclass(frozen=True, eq=False)
class Problem:
    """m alternatives on n criteria, and q classes from worst to best (none, until somebody names them).

    Immutable: every change returns a new problem.
    """

    names: tuple[str, ...]
    """As typed, so they may repeat; `labels` tells them apart."""
    criteria: tuple[Criterion, ...]
    scores: Floats
    """m × n, NaN for a gap."""
    classes: tuple[str, ...] = ()
    credibilities: Floats = field(default_factory=_unset)
    """m × q. An example's row sums to 1; a row of zeros is an alternative to be sorted."""
    weights: Floats = field(default_factory=_unset)
    """m: how many votes each example stands for."""
    excluded: Mask = field(default_factory=lambda: np.empty(0, dtype=bool))
    """m: examples that keep their assignment but are not learned from."""
    missing: MissingPolicy = "auto"
    ballots: tuple[Ballot, ...] = ()
    order_guessed: bool = field(default=False, kw_only=True)
    """The order of the classes came from the examples, so a test must guess it again without those it holds back."""
    class_keys: tuple[int, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "class_keys", keys_for(self.classes, self.class_keys))
        m, q = len(self.names), len(self.classes)
        freeze(self, "scores")
        freeze(self, "credibilities", None if np.size(self.credibilities) else np.zeros((m, q)))
        freeze(self, "weights", None if np.size(self.weights) else np.ones(m))
        freeze(self, "excluded", None if np.size(self.excluded) else np.zeros(m), dtype=bool)
        self._check_layout()
        self._check_scores()
        self._check_assignments()

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """A distinct label for each row: a repeated name gets its row number."""
        counts = Counter(self.names)
        return tuple(name if counts[name] == 1 else f"{name} (row {row})" for row, name in enumerate(self.names, 1))

    @property
    def size(self) -> Size:
        levels = max((len(criterion.levels) for criterion in self.criteria), default=0)
        return Size(len(self), len(self.criteria), len(self.classes), levels)

    @property
    def criterion_names(self) -> tuple[str, ...]:
        return tuple(criterion.name for criterion in self.criteria)

    @cached_property
    def is_example(self) -> Mask:
        return np.asarray(self.credibilities.any(axis=1))

    @cached_property
    def has_gaps(self) -> Mask:
        return np.asarray(np.isnan(self.scores).any(axis=1))

    @cached_property
    def is_learned_from(self) -> Mask:
        usable = self.is_example & ~self.excluded
        skipping = [self.missing == "skip" and criterion.missing is None for criterion in self.criteria]
        return usable & ~np.isnan(self.scores[:, skipping]).any(axis=1) if any(skipping) else usable

    @property
    def gap_fillers(self) -> Floats:
        """The score that stands in for a gap on each criterion. It comes from the examples alone."""
        return self.examples.fillers

    def fill_gaps(self, scores: Floats) -> Floats:
        """A copy of m × n scores in which each NaN is its criterion's filler."""
        return np.where(np.isnan(scores), self.gap_fillers, scores)

    @cached_property
    def examples(self) -> Examples:
        """The rows that are learned from, in table order."""
        rows, policy = self.is_learned_from, "median" if self.missing == "skip" else self.missing
        return Examples(
            self.scores[rows],
            self.credibilities[rows],
            self.weights[rows],
            tuple(criterion.direction for criterion in self.criteria),
            self.criterion_names,
            gap_policies=tuple(criterion.missing or policy for criterion in self.criteria),
            hunches=tuple(criterion.hunch if criterion.guessed else None for criterion in self.criteria),
            order_guessed=self.order_guessed,
        )

    @cached_property
    def evidence_key(self) -> str:
        """Equal for two problems exactly when they teach the same model. Names and rows to be sorted play no part."""
        examples = self.examples
        gapped = zip(examples.gap_policies, examples.gaps.sum(axis=0), strict=True)
        scales = (examples.directions, [policy for policy, has_gaps in gapped if has_gaps], len(self.classes))
        digest = hashlib.sha256(repr(scales).encode())
        for array in (examples.scores, examples.gaps, examples.credibilities, examples.weights, examples.fillers):
            digest.update(array.tobytes())
        return digest.hexdigest()

    def take(self, rows: Integers | Mask) -> Self:
        """The problem with only these rows, given as positions (in the order wanted) or as a mask."""
        return replace(
            self,
            names=tuple(self.names[row] for row in np.arange(len(self))[rows]),
            scores=self.scores[rows],
            credibilities=self.credibilities[rows],
            weights=self.weights[rows],
            excluded=self.excluded[rows],
            ballots=tuple(replace(ballot, credibilities=ballot.credibilities[rows]) for ballot in self.ballots),
        )

    def with_rows(self, names: Sequence[str], scores: Floats) -> Self:
        """The problem with more alternatives to be sorted at its end. `scores` has a row for each of `names`."""
        below = ((0, len(names)), (0, 0))
        return replace(
            self,
            names=(*self.names, *names),
            scores=np.vstack([self.scores, scores]),
            credibilities=np.pad(self.credibilities, below),
            weights=np.pad(self.weights, below[0], constant_values=1),
            excluded=np.pad(self.excluded, below[0]),
            ballots=tuple(replace(each, credibilities=np.pad(each.credibilities, below)) for each in self.ballots),
        )

    def with_alternatives(self, new: "Problem") -> Self:
        """The problem with the rows of a second table at its end, and with any category levels that those bring."""
        pairs = zip(self.criteria, new.criteria, strict=True)
        criteria = tuple(replace(own, levels=other.levels, level_keys=other.level_keys) for own, other in pairs)
        return replace(self, criteria=criteria).with_rows(new.names, new.scores)

    def with_assignment(self, rows: int | Integers, credibilities: ArrayLike, weight: ArrayLike | None = None) -> Self:
        """Assign these rows anew; zeros take an assignment away. They keep their weights unless one is given."""
        assigned, weights = self.credibilities.copy(), self.weights.copy()
        assigned[rows] = credibilities
        if weight is not None:
            weights[rows] = weight
        return replace(self, credibilities=assigned, weights=weights)

    def with_exclusion(self, rows: int | Integers, excluded: bool = True) -> Self:
        """The problem with these rows kept out of the learning, or with `excluded=False` brought back into it."""
        marks = self.excluded.copy()
        marks[rows] = excluded
        return replace(self, excluded=marks)

    def with_classes(self, classes: Sequence[str]) -> Self:
        """Reorder, add or remove classes; assignments follow the names. To rename, use `dataclasses.replace`."""
        every_vote = [self.credibilities, *(ballot.credibilities for ballot in self.ballots)]
        for index, name in enumerate(self.classes):
            if name not in classes and any(votes[:, index].any() for votes in every_vote):
                raise InputError(f'The class "{name}" still has examples or votes. Move them before you remove it.')
        moves = np.array([[old == new for new in classes] for old in self.classes], dtype=float)
        moves = moves.reshape(len(self.classes), len(classes))
        return replace(
            self,
            classes=tuple(classes),
            order_guessed=self.order_guessed and tuple(classes) in (self.classes, self.classes[::-1]),
            class_keys=keys_by_name(classes, self.classes, self.class_keys),
            credibilities=self.credibilities @ moves,
            ballots=tuple(replace(ballot, credibilities=ballot.credibilities @ moves) for ballot in self.ballots),
        )

    def with_criterion(self, index: int, **changes: Any) -> Self:
        """Change fields of the criterion in this position. To reorder or add levels, use `with_levels`."""
        criteria = list(self.criteria)
        criteria[index] = replace(criteria[index], **changes)
        return replace(self, criteria=tuple(criteria))

    def with_levels(self, index: int, levels: Sequence[str], **changes: Any) -> Self:
        """Give a criterion the same levels in another order, and maybe more. Every alternative keeps its label."""
        old, scores = self.criteria[index], self.scores.copy()
        known = ~np.isnan(scores[:, index])
        scores[known, index] = np.array([list(levels).index(each) for each in old.levels])[
            scores[known, index].astype(int)
        ]
        keys = keys_by_name(levels, old.levels, old.level_keys)
        return replace(self.with_criterion(index, levels=tuple(levels), level_keys=keys, **changes), scores=scores)

    def with_direction(self, index: int, direction: Direction, **changes: Any) -> Self:
        """Give a criterion another direction. For levels, "min" reverses their list."""
        criterion = self.criteria[index]
        if criterion.levels and direction == "min":
            hunch = {"max": "min", "min": "max"}.get(criterion.hunch, criterion.hunch)
            return self.with_levels(index, criterion.levels[::-1], direction="max", hunch=hunch, **changes)
        return self.with_criterion(index, direction=direction, **changes)

    def _check_layout(self) -> None:
        m, n, q = len(self.names), len(self.criteria), len(self.classes)
        shapes = [("scores", self.scores, (m, n)), ("credibilities", self.credibilities, (m, q))]
        shapes += [(f'votes of "{ballot.participant}"', ballot.credibilities, (m, q)) for ballot in self.ballots]
        for what, array, expected in [*shapes, ("weights", self.weights, (m,)), ("exclusions", self.excluded, (m,))]:
            if array.shape != expected:
                raise InputError(f"The {what} must have the shape {expected}; found {array.shape}.")
        participants = [ballot.participant for ballot in self.ballots]
        for kind, names in (("criterion", self.criterion_names), ("class", self.classes), ("person", participants)):
            for name, count in Counter(names).items():
                if not name.strip():
                    raise InputError(f"A {kind} has no name. Give it one.")
                if count > 1:
                    raise InputError(f'More than one {kind} is called "{name}". Give each a name of its own.')
        if self.missing not in MISSING_POLICIES:
            raise InputError(f"The policy for gaps must be one of {list(MISSING_POLICIES)}; found {self.missing!r}.")

    def _check_scores(self) -> None:
        for criterion, column in zip(self.criteria, self.scores.T, strict=True):
            wrong = np.isinf(column)
            if criterion.levels:
                wrong = ~np.isnan(column) & ~np.isin(column, np.arange(len(criterion.levels)))
            expected = "one of its levels" if criterion.levels else "a finite number"
            self._refuse(wrong, f'the score on "{criterion.name}" must be {expected}, or be left empty')

    def _check_assignments(self) -> None:
        for votes in (self.credibilities, *(ballot.credibilities for ballot in self.ballots)):
            totals = votes.sum(axis=1)
            sound = (votes >= 0).all(axis=1) & ((totals == 0) | (np.abs(totals - 1) < 1e-6))
            self._refuse(~sound, "credibilities must be 0 or more and add up to 100%, or all be empty")
        self._refuse(~(np.isfinite(self.weights) & (self.weights > 0)), "the weight must be a number above 0")

    def _refuse(self, wrong: Mask, rule: str) -> None:
        if wrong.any():
            row = int(wrong.argmax())
            raise InputError(f'Row {row + 1} ("{self.names[row]}"): {rule}.')
