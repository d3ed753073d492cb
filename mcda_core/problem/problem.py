"""The whole sorting problem: a table, and what people have said about its alternatives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from mcda_core.errors import InputError
from mcda_core.problem.ballot import Ballot
from mcda_core.problem.columns import TableColumn, empty_column, joined_columns
from mcda_core.problem.credibilities import descriptions
from mcda_core.problem.criterion import Criterion
from mcda_core.problem.examples import Examples
from mcda_core.problem.former_names import FormerNames
from mcda_core.problem.groups import groups_by_name
from mcda_core.problem.identities import ids_for, new_ids, without_repeats
from mcda_core.problem.keys import keys_by_name, keys_for
from mcda_core.problem.kinds import Direction, MissingPolicy
from mcda_core.problem.open_ranges import named_classes, range_words, spread_over_ranges
from mcda_core.problem.reviews import Reviews
from mcda_core.problem.rule_changes import (
    renamed_levels,
    with_classes_moved,
    with_column_renamed,
    with_criteria_renamed,
)
from mcda_core.problem.rules import KnockOut, Limit, Override
from mcda_core.problem.scorecard import CutOff, Scorecard, check_cut_offs, cut_offs_moved
from mcda_core.problem.size import Size
from mcda_core.problem.soundness import check_classes, check_opinions, check_rules
from mcda_core.problem.table import Table, check_shape, no_marks
from mcda_core.support.arrays import Floats, Integers, Mask, freeze

_ROW_MARKS = ("excluded", "earlier", "assigned_here", "rescored", "or_better", "or_worse", "by_amount")


def _unset() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class Problem(Table):
    """A table with q classes from worst to best (none, until somebody names them), its examples and its rules.

    Immutable: every change returns a new problem.
    """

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
    knock_outs: tuple[KnockOut, ...] = field(default=(), kw_only=True)
    limits: tuple[Limit, ...] = field(default=(), kw_only=True)
    overrides: tuple[Override, ...] = field(default=(), kw_only=True)
    reviews: Reviews | None = field(default=None, repr=False, kw_only=True)
    assigned_here: Mask = field(default_factory=no_marks, repr=False, kw_only=True)
    """m: the rows whose class was set or cleared after the file was read. A corrected file leaves those alone."""
    rescored: Mask = field(default_factory=no_marks, repr=False, kw_only=True)
    """m: the examples whose scores have changed since they were voted on or placed."""
    or_better: Mask = field(default_factory=no_marks, repr=False, kw_only=True)
    """m: the examples that say only "this class or better". Their credibility is spread over that range."""
    or_worse: Mask = field(default_factory=no_marks, repr=False, kw_only=True)
    by_amount: Mask = field(default_factory=no_marks, repr=False, kw_only=True)
    """m: the ranges such as "at least Medium", which cover the same classes whichever end turns out to be the best."""
    cut_offs: tuple[CutOff, ...] = field(default=(), kw_only=True)
    """Of the scorecard, from the worst class up. They mean nothing without stated weights."""
    card_columns: tuple[str, ...] = field(default=(), kw_only=True)
    """The names of the other columns that the panel is shown beside the scores when it votes."""
    class_keys: tuple[int, ...] = field(default=(), compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "class_keys", keys_for(self.classes, self.class_keys))
        m, q = len(self.names), len(self.classes)
        freeze(self, "credibilities", None if np.size(self.credibilities) else np.zeros((m, q)))
        freeze(self, "weights", None if np.size(self.weights) else np.ones(m))
        freeze(self, "excluded", None if np.size(self.excluded) else np.zeros(m), dtype=bool)
        for name in ("assigned_here", "rescored", "or_better", "or_worse", "by_amount"):
            self._freeze_marks(name)
        if self.reviews:
            check_shape("verdicts", self.reviews.verdicts, (len(self.reviews), q))
        check_classes(self.classes, self.missing)
        check_opinions(self, self.classes, self.credibilities, self.weights, self.excluded, self.ballots)
        check_rules(self, self.classes, self.knock_outs, self.limits, self.overrides)
        check_cut_offs(self.cut_offs, self.classes)
        if self.is_range.any():
            freeze(self, "or_better", self.or_better & self.is_example, dtype=bool)
            freeze(self, "or_worse", self.or_worse & self.is_example & ~self.or_better, dtype=bool)
            freeze(self, "credibilities", spread_over_ranges(self.credibilities, self.or_better, self.or_worse))

    @property
    def size(self) -> Size:
        levels = max((len(criterion.levels) for criterion in self.criteria), default=0)
        return Size(len(self), len(self.criteria), len(self.classes), levels)

    @cached_property
    def is_example(self) -> Mask:
        return np.asarray(self.credibilities.any(axis=1))

    @property
    def is_range(self) -> Mask:
        """The examples that say only "or better" or "or worse"."""
        return self.or_better | self.or_worse

    @property
    def named_classes(self) -> Floats:
        """The credibilities, but with an open range as the one class that it names."""
        return named_classes(self.credibilities, self.or_better, self.or_worse)

    def given(self, rows: Integers | Sequence[int] | None = None) -> list[str]:
        """These rows' assignments in words, such as "Good 70%, Fair 30%" or "Good or better". Empty for none."""
        rows = np.arange(len(self)) if rows is None else np.asarray(rows, dtype=int)
        upwards, downwards = self.or_better[rows], self.or_worse[rows]
        words = descriptions(named_classes(self.credibilities[rows], upwards, downwards), self.classes)
        for place in np.flatnonzero(upwards | downwards).tolist():
            words[place] = range_words(words[place], upwards[place])
        return words

    def has_assignments_of(
        self, other: "Problem", rows: Integers | slice = slice(None), other_rows: Integers | slice = slice(None)
    ) -> Mask:
        """Pair by pair, whether these rows are assigned just as those of `other`. An open range equals no split."""
        is_close = np.isclose(self.credibilities[rows], other.credibilities[other_rows], atol=1e-6).all(axis=1)
        return np.asarray(is_close & (self.open_ends[rows] == other.open_ends[other_rows]))

    @property
    def columns_on_the_card(self) -> tuple[TableColumn, ...]:
        return tuple(column for column in self.others if column.name in self.card_columns)

    @property
    def has_enough_examples(self) -> bool:
        """Two examples or more speak of two classes or more, which is the least that teaches a model by itself."""
        return len(self.examples) >= 2 and int(self.examples.taught_classes.sum()) >= 2

    @property
    def can_have_a_model(self) -> bool:
        """It has a scorecard and classes, or enough examples."""
        return (self.stated_weights is not None and len(self.classes) >= 2) or self.has_enough_examples

    @property
    def has_rules(self) -> bool:
        """The panel has laid down a knock-out, a limit or an override."""
        return bool(self.knock_outs or self.limits or self.overrides)

    @property
    def rescored_overrides(self) -> Integers:
        """The rows whose scores have changed since they were overridden."""
        return np.array([each.row for each in self.overrides if each.rescored], dtype=int)

    @cached_property
    def knocked_out(self) -> tuple[tuple[Mask, Mask], ...]:
        """For each knock-out: the rows that it hits, and those on which a gap keeps it from being checked."""
        return tuple(
            rule.on(self.column(rule.column))
            if isinstance(rule.value, str)
            else rule.on_numbers(self.numbers(rule.column))
            for rule in self.knock_outs
        )

    @property
    def ruled_columns(self) -> tuple[str, ...]:
        """The columns that a knock-out or a limit looks at."""
        names = [rule.column for rule in self.knock_outs] + [limit.column for limit in self.limits if limit.column]
        return tuple(dict.fromkeys(names))

    @property
    def summed_criteria(self) -> list[TableColumn]:
        """The criteria that a limit adds up, which a list of decisions shows beside the other columns."""
        names = dict.fromkeys(limit.column for limit in self.limits)
        return [self.column(name) for name in names if name in self.criterion_names]

    def words(self, rule: KnockOut | Limit) -> str:
        """A knock-out or a limit in words, with its number written as its column's are."""
        return rule.words(self.classes, self.column_outline(rule.column) if rule.column else None)

    @cached_property
    def ceilings(self) -> Integers:
        """m: the best class that the knock-outs leave to each row."""
        ceilings = np.full(len(self), len(self.classes) - 1)
        for rule, (hit, _) in zip(self.knock_outs, self.knocked_out, strict=True):
            ceilings[hit] = np.minimum(ceilings[hit], rule.at_best)
        return ceilings

    @cached_property
    def is_explained(self) -> Mask:
        """The examples that are where a knock-out puts them, and so say nothing about their other scores."""
        capped = self.is_example & ~self.excluded & (self.ceilings < len(self.classes) - 1)
        rows = np.flatnonzero(capped)
        if len(rows):
            given = self.credibilities[rows]
            capped[rows] = given[np.arange(len(rows)), self.ceilings[rows]] >= given.max(axis=1) - 1e-9
        return capped

    @cached_property
    def is_learned_from(self) -> Mask:
        usable = self.is_example & ~self.excluded & ~self.is_explained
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
        explained = self._examples_in(self.is_explained, None) if self.is_explained.any() else None
        return self.with_scorecard_on(self._examples_in(self.is_learned_from, explained))

    def with_scorecard_on(self, examples: Examples) -> Examples:
        """Some examples on these criteria, with this table's scales and any stated weights and cut-offs."""
        if self.stated_weights is None:
            return replace(examples, scales=tuple(each.scale.ends if each.scale else None for each in self.criteria))
        is_needed = not examples.can_place_cut_offs and len(self.cut_offs) < len(self.classes) - 1
        table = self.scores[~self.earlier] if is_needed and len(self) > len(examples) else None
        scorecard = Scorecard(self.stated_weights, self.cut_offs, table)
        return replace(examples, scales=tuple(each.ends for each in self.criteria), scorecard=scorecard)

    def _examples_in(self, rows: Mask, explained: Examples | None) -> Examples:
        policy = "median" if self.missing == "skip" else self.missing
        return Examples(
            self.scores[rows],
            self.credibilities[rows],
            self.weights[rows],
            tuple(criterion.direction for criterion in self.criteria),
            self.criterion_names,
            gap_policies=tuple(criterion.missing or policy for criterion in self.criteria),
            fallback_directions=tuple(criterion.hunch if criterion.guessed else None for criterion in self.criteria),
            order_guessed=self.order_guessed,
            ceilings=self.ceilings[rows] if self.knock_outs else None,
            explained=explained,
            groups=groups_by_name(self.names, rows, among=self.is_learned_from | self.is_explained),
            ids=self.ids[rows],
            open_ends=self.open_ends[rows] if self.is_range[rows].any() else None,
        )

    @cached_property
    def evidence_key(self) -> str:
        """Equal for two problems exactly when they teach the same model.

        Names play no part, nor do rows to be sorted, unless a scorecard's classes are to be of equal size among them.
        """
        return self.examples.digest

    def take(self, rows: Integers | Mask) -> Self:
        """The problem with only these rows, given as positions (in the order wanted) or as a mask."""
        rows = np.arange(len(self))[rows]
        overrides = {each.row: each for each in self.overrides}
        kept = enumerate(rows.tolist()) if overrides else ()
        return replace(
            self,
            names=tuple(map(self.names.__getitem__, rows.tolist())),
            ids=without_repeats(self.ids[rows]),
            others=tuple(column.take(rows) for column in self.others),
            overrides=tuple(replace(overrides[old], row=new) for new, old in kept if old in overrides),
            scores=self.scores[rows],
            credibilities=self.credibilities[rows],
            weights=self.weights[rows],
            **{name: getattr(self, name)[rows] for name in _ROW_MARKS},
            reviews=self.reviews.of(self.ids[rows]) if self.reviews else None,
            ballots=tuple(ballot.with_rows_moved(lambda cells: cells[rows]) for ballot in self.ballots),
        )

    @cached_property
    def of_this_round(self) -> Self:
        """Without the examples of earlier rounds."""
        return self.take(~self.earlier) if self.earlier.any() else self

    def with_rows(self, names: Sequence[str], scores: Floats, ids: Integers | None = None) -> Self:
        """The problem with more alternatives to be sorted at its end. `scores` has a row for each of `names`."""
        below = ((0, len(names)), (0, 0))
        marks: dict[str, Any] = {name: np.pad(getattr(self, name), below[0]) for name in _ROW_MARKS}
        return replace(
            self,
            names=(*self.names, *names),
            ids=np.append(self.ids, new_ids(len(names)) if ids is None else ids),
            others=tuple(column.followed_by(empty_column("", len(names))) for column in self.others),
            scores=np.vstack([self.scores, scores]),
            credibilities=np.pad(self.credibilities, below),
            weights=np.pad(self.weights, below[0], constant_values=1),
            **marks,
            ballots=tuple(
                each.with_rows_moved(lambda cells: np.pad(cells, below[: cells.ndim])) for each in self.ballots
            ),
        )

    def with_alternatives(self, new: "Problem") -> Self:
        """The problem with the rows of a second table at its end, and with any category levels that those bring."""
        pairs = zip(self.criteria, new.criteria, strict=True)
        criteria = tuple(replace(own, levels=other.levels, level_keys=other.level_keys) for own, other in pairs)
        others = joined_columns(self.others, len(self), new.others, len(new))
        overrides = (*self.overrides, *(replace(each, row=each.row + len(self)) for each in new.overrides))
        ids, reviews = ids_for(new.names, new.scores, self.ids), self.reviews
        if new.reviews:
            # Like any assignments in a second table, their verdicts are left out.
            more = replace(new.reviews, about=ids[new.rows_with_ids(new.reviews.about)])
            more = more.with_verdicts_mapped(lambda verdicts: np.zeros((len(verdicts), len(self.classes))))
            reviews = reviews.followed_by(more) if reviews else more
        longer = replace(self, criteria=criteria).with_rows(new.names, new.scores, ids)
        return replace(longer, others=others, overrides=overrides, reviews=reviews)

    def evidence(self) -> Self:
        """Only what a model and its test are made from."""
        looked_at = tuple(
            column for column in self.others if any(rule.column == column.name for rule in self.knock_outs)
        )
        bare = replace(self, ballots=(), others=looked_at, limits=(), overrides=(), reviews=None, card_columns=())
        bare = replace(
            bare, earlier=no_marks(), assigned_here=no_marks(), rescored=no_marks(), former_names=FormerNames()
        )
        # Until there are enough examples, a scorecard needs the table to tell what is typical.
        if self.stated_weights is not None and not self.examples.can_place_cut_offs:
            return replace(bare, earlier=self.earlier)
        return bare.take(self.is_learned_from | self.is_explained)

    def rules_moved(self, places: Sequence[int | None]) -> dict[str, Any]:
        """The rules, overrides and cut-offs once each class has this new position, as arguments for `replace`.

        Those on a class that has gone are dropped, as are any that no longer restrict anything.
        """
        moved = with_classes_moved(self.knock_outs, self.limits, self.overrides, places)
        return moved | {"cut_offs": cut_offs_moved(self.cut_offs, places)}

    def rules_renamed(self, criteria: Sequence[Criterion]) -> dict[str, Any]:
        """The rules and reviews once the criteria, place for place, have these names and names of levels."""
        changes = with_criteria_renamed(self.knock_outs, self.limits, self.criteria, criteria)
        if self.reviews:
            pairs = list(zip(self.criteria, criteria, strict=True))
            names, levels = (
                {old.name: new.name for old, new in pairs},
                {old.name: renamed_levels(old, new) for old, new in pairs},
            )
            changes["reviews"] = self.reviews.renamed(names, levels)
        return changes

    def column_renamed(self, old: str, new: str) -> dict[str, Any]:
        """The same for one column's new name."""
        reviews = self.reviews.renamed({old: new}, {}) if self.reviews else None
        shown = tuple(new if name == old else name for name in self.card_columns)
        return with_column_renamed(self.knock_outs, self.limits, old, new) | {"reviews": reviews, "card_columns": shown}

    def with_assignment(
        self, rows: int | Integers, credibilities: ArrayLike, weight: ArrayLike | None = None, open_end: ArrayLike = 0
    ) -> Self:
        """Assign these rows anew; zeros take an assignment away. They keep their weights unless one is given.

        With an `open_end` of 1 the assignment means "or better", and with -1 "or worse".
        """
        assigned, weights, before = self.credibilities.copy(), self.weights.copy(), self.open_ends
        ends = before.copy()
        assigned[rows], ends[rows] = credibilities, open_end
        if weight is not None:
            weights[rows] = weight
        assigned = spread_over_ranges(assigned, (ends > 0) & assigned.any(axis=1), (ends < 0) & assigned.any(axis=1))
        changed = (assigned != self.credibilities).any(axis=1) | (ends != before)
        return replace(
            self,
            credibilities=assigned,
            weights=weights,
            assigned_here=self.assigned_here | changed,
            rescored=self.rescored & ~changed,
            by_amount=self.by_amount & ~changed,
            or_better=ends > 0,
            or_worse=ends < 0,
        )

    @property
    def open_ends(self) -> Integers:
        """m: 1 for "or better", -1 for "or worse", and otherwise 0."""
        return self.or_better.astype(int) - self.or_worse

    def with_rescored(self, rows: Mask, examples: Mask) -> Self:
        """The problem with a flag on the overrides of these rows, and on these examples, whose scores have changed."""
        overrides = tuple(replace(each, rescored=True) if rows[each.row] else each for each in self.overrides)
        return replace(self, overrides=overrides, rescored=self.rescored | (examples & self.is_example))

    def with_exclusion(self, rows: int | Integers, excluded: bool = True) -> Self:
        """The problem with these rows kept out of the learning, or with `excluded=False` brought back into it."""
        marks = self.excluded.copy()
        marks[rows] = excluded
        return replace(self, excluded=marks)

    def with_classes(self, classes: Sequence[str]) -> Self:
        """Reorder, add or remove classes; assignments follow the names. To rename, use `dataclasses.replace`."""
        every_vote = [self.named_classes, *(votes for ballot in self.ballots for votes in ballot.rounds)]
        every_vote += [self.reviews.verdicts] if self.reviews else []
        for index, name in enumerate(self.classes):
            if name not in classes and any(votes[:, index].any() for votes in every_vote):
                raise InputError(f'The class "{name}" still has examples or votes. Move them before you remove it.')
        moves = np.array([[old == new for new in classes] for old in self.classes], dtype=float)
        moves = moves.reshape(len(self.classes), len(classes))
        ends = self.open_ends
        if self.by_amount.any() and np.all(np.diff(moves.nonzero()[1]) < 0):
            ends[self.by_amount] *= -1
        return replace(
            self,
            or_better=ends > 0,
            or_worse=ends < 0,
            classes=tuple(classes),
            order_guessed=self.order_guessed and tuple(classes) in (self.classes, self.classes[::-1]),
            class_keys=keys_by_name(classes, self.classes, self.class_keys),
            **self.votes_mapped(lambda votes: votes @ moves),
            **self.rules_moved([list(classes).index(name) if name in classes else None for name in self.classes]),
        )

    def votes_mapped(self, change: Callable[[Floats], Floats]) -> dict[str, Any]:
        """The examples, ballots and verdicts with their classes changed alike, as arguments for `replace`."""
        return {
            "credibilities": change(self.named_classes),
            "ballots": tuple(ballot.mapped(change) for ballot in self.ballots),
            "reviews": self.reviews.with_verdicts_mapped(change) if self.reviews else None,
        }

    def with_criterion(self, index: int, **changes: Any) -> Self:
        """Change fields of the criterion in this position. To reorder or add levels, use `with_levels`."""
        criteria = list(self.criteria)
        criteria[index] = replace(criteria[index], **changes)
        former = self.former_names.after("criteria", {self.criteria[index].name: criteria[index].name})
        return replace(self, criteria=tuple(criteria), former_names=former, **self.rules_renamed(criteria))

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
