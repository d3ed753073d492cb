"""The alternatives and their columns, before anybody has an opinion on them."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.columns import TableColumn
from mcda_core.problem.criterion import Criterion, checked_weight
from mcda_core.problem.former_names import FormerNames
from mcda_core.problem.scorecard import groups_of, shares_of, with_assumed_scales
from mcda_core.support.arrays import Floats, Integers, Mask, freeze
from mcda_core.support.headings import Spellings, candidates
from mcda_core.support.phrases import listed, quoted


def no_marks() -> Mask:
    return np.empty(0, dtype=bool)


@dataclass(frozen=True, eq=False)
class Table:
    """m alternatives on n criteria."""

    names: tuple[str, ...]
    """As typed, so they may repeat; `labels` tells them apart."""
    criteria: tuple[Criterion, ...]
    scores: Floats
    """m × n, NaN for a gap."""
    others: tuple[TableColumn, ...] = field(default=(), kw_only=True)
    """The table's columns that are no criteria, such as ids, owners and amounts."""
    ids: Integers = field(default_factory=lambda: np.arange(0), repr=False, kw_only=True)
    """m: each alternative's identity. Unless there is one for each, they are numbered from 0."""
    earlier: Mask = field(default_factory=no_marks, repr=False, kw_only=True)
    """m: the examples of earlier rounds. They still teach, but are not decided again."""
    former_names: FormerNames = field(default_factory=FormerNames, repr=False, kw_only=True)
    group_weights: Mapping[str, float] = field(default_factory=dict, kw_only=True)
    """As stated, for those groups of criteria that have one."""

    def __post_init__(self) -> None:
        freeze(self, "scores")
        freeze(self, "ids", None if len(self.ids) == len(self) else np.arange(len(self)), dtype=np.int64)
        self._freeze_marks("earlier")
        if not (np.diff(self.ids) > 0).all() and len(np.unique(self.ids)) < len(self):
            raise InputError("Two alternatives have the same id. Give each one of its own.")
        check_shape("scores", self.scores, (len(self), len(self.criteria)))
        check_names("criterion", self.criterion_names)
        self._check_scores()
        self._check_others()
        stated = {name: checked_weight(name, each) for name, each in self.group_weights.items() if name in self.groups}
        object.__setattr__(self, "group_weights", stated)
        if self.stated_weights is not None:
            # A weight belongs to a scale, so the scale is fixed now, before more rows could move it.
            object.__setattr__(self, "criteria", with_assumed_scales(self.criteria, self.scores))

    def _freeze_marks(self, name: str) -> None:
        """Unless there is a mark for each row, no row is marked."""
        freeze(self, name, None if len(getattr(self, name)) == len(self) else np.zeros(len(self)), dtype=bool)

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """A distinct label for each row. A repeated name gets its period, or else its row number."""
        labels = self.names
        if self.earlier.any():
            pairs = zip(labels, self.earlier.tolist(), strict=True)
            labels = tuple(f"{name} (earlier round)" if is_earlier else name for name, is_earlier in pairs)
        if len(set(labels)) == len(labels):
            return labels
        if period := self.period_column:
            labels = _told_apart(labels, lambda row: period.show(row) or "no period")
        return _told_apart(labels, lambda row: f"row {row + 1}")

    @property
    def next_number(self) -> int:
        """The name for one more row that has none. No other row has it, as equal names mean one alternative."""
        return max([len(self), *(int(name) for name in self.names if name.isdecimal() and len(name) < 10)]) + 1

    @property
    def period_column(self) -> TableColumn | None:
        return next((column for column in self.others if column.marks_periods), None)

    @property
    def criterion_names(self) -> tuple[str, ...]:
        return tuple(criterion.name for criterion in self.criteria)

    @cached_property
    def groups(self) -> dict[str, tuple[int, ...]]:
        """Each group's criteria, by position."""
        return groups_of(self.criteria)

    @cached_property
    def stated_weights(self) -> Floats | None:
        """n shares of 1. None unless the table has a scorecard."""
        return shares_of(self.criteria, self.group_weights)

    @property
    def shared_scale(self) -> tuple[float, float] | None:
        """The one scale of all weighted criteria, if more is better on each. A value is then a weighted mean score."""
        weights = () if self.stated_weights is None else self.stated_weights
        counting = [each for each, weight in zip(self.criteria, weights, strict=False) if weight]
        scales = {each.scale.ends if each.scale and each.kind.sign > 0 else None for each in counting}
        return scales.pop() if len(scales) == 1 else None

    @cached_property
    def has_gaps(self) -> Mask:
        return np.asarray(np.isnan(self.scores).any(axis=1))

    @property
    def column_names(self) -> tuple[str, ...]:
        """The criteria, and then the other columns."""
        return (*self.criterion_names, *(column.name for column in self.others))

    @property
    def column_spellings(self) -> list[Spellings]:
        """In the order of `column_names`."""
        return [each.spellings for each in self.criteria] + [each.spellings for each in self.others]

    def row_with_id(self, identity: int) -> int | None:
        """None if that alternative has left the table."""
        rows = np.flatnonzero(self.ids == identity)
        return int(rows[0]) if len(rows) else None

    def rows_with_ids(self, ids: Integers) -> Integers:
        """The same for many, with -1 for those that have left."""
        if not len(self):
            return np.full(len(ids), -1)
        order = np.argsort(self.ids)
        rows = order[np.searchsorted(self.ids, ids, sorter=order).clip(max=len(self) - 1)]
        return np.where(self.ids[rows] == ids, rows, -1)

    def column(self, name: str) -> TableColumn:
        """A criterion or another column, by its exact name."""
        if name in self.criterion_names:
            index = self.criterion_names.index(name)
            return TableColumn.of_criterion(self.criteria[index], self.scores[:, index])
        return next(column for column in self.others if column.name == name)

    def column_outline(self, name: str) -> TableColumn:
        """The column for its name, unit, style and levels alone, which costs nothing however long the table is."""
        if name in self.criterion_names:
            return TableColumn.of_criterion(self.criteria[self.criterion_names.index(name)], np.empty(0))
        return self.column(name)

    def numbers(self, name: str) -> Floats:
        """The column's numbers, without the cost of a criterion's texts."""
        plain = [at for at, criterion in enumerate(self.criteria) if criterion.name == name and not criterion.levels]
        return self.scores[:, plain[0]] if plain else self.column(name).numbers

    def columns_called(self, typed: str) -> list[str]:
        """The exact names of the columns that somebody may mean, who need not type what stands in brackets."""
        if typed.strip() in self.column_names:
            return [typed.strip()]
        offered = [Spellings(whole, (*bare, whole[0].split(" (")[0])) for whole, bare in self.column_spellings]
        return [self.column_names[at] for at in candidates(Spellings((typed.strip(),)), offered)]

    def find_column(self, typed: str) -> str:
        """The exact name of the one column that is meant."""
        if len(found := self.columns_called(typed)) == 1:
            return found[0]
        names = listed(map(quoted, found or self.column_names), 30)
        raise InputError(
            f"There is {'more than one' if found else 'no'} column {quoted(typed.strip())}. Choose among {names}."
        )

    def refuse_rows(self, wrong: Mask, rule: str) -> None:
        """Raise an `InputError` that names the first of the `wrong` rows, if there is one."""
        if wrong.any():
            row = int(wrong.argmax())
            raise InputError(f'Row {row + 1} ("{self.names[row]}"): {rule}.')

    def _check_scores(self) -> None:
        for criterion, column in zip(self.criteria, self.scores.T, strict=True):
            wrong = np.isinf(column)
            if criterion.levels:
                wrong = ~np.isnan(column) & ~np.isin(column, np.arange(len(criterion.levels)))
            expected = "one of its levels" if criterion.levels else "a finite number"
            self.refuse_rows(wrong, f'the score on "{criterion.name}" must be {expected}, or be left empty')

    def _check_others(self) -> None:
        check_names("column", self.column_names)
        for column in self.others:
            if not len(column.texts) == len(column.numbers) == len(self):
                raise InputError(
                    f'The column "{column.name}" must have a cell for each of the {len(self)} alternatives.'
                )


def _told_apart(labels: tuple[str, ...], mark_of: Callable[[int], str]) -> tuple[str, ...]:
    counts = Counter(labels)
    marks = ("" if counts[label] == 1 else mark_of(row) for row, label in enumerate(labels))
    return tuple(f"{label} ({mark})" if mark else label for label, mark in zip(labels, marks, strict=True))


def check_shape(what: str, array: np.ndarray, expected: tuple[int, ...]) -> None:
    if array.shape != expected:
        raise InputError(f"The {what} must have the shape {expected}; found {array.shape}.")


def check_names(noun: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if not name.strip():
            raise InputError(f"A {noun} has no name. Give it one.")
        if count > 1:
            raise InputError(f'More than one {noun} is called "{name}". Give each a name of its own.')
