"""One column of the user's table, read once into numbers with a unit, levels, dates or text, with its gaps.

Being a criterion is a role that a column has. `Table.column` gives any column in this form, whatever its role, and
rules, limits and writers use its values.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from mcda_core.problem.criterion import Criterion
from mcda_core.problem.size import MAX_LEVELS
from mcda_core.support.arrays import Floats, Integers, Mask, agree, freeze
from mcda_core.support.dates import day_of, days_in
from mcda_core.support.headings import Spellings
from mcda_core.support.marks import are_signs, is_gap_mark, sign_rank
from mcda_core.support.number_styles import NumberStyle
from mcda_core.support.numerals import SHORT_CLOCK
from mcda_core.support.texts import label_among, label_key
from mcda_core.support.units import money_in

Holds = Literal["numbers", "levels", "dates", "text"]

_CODE = re.compile(r"\+\d{7,}|0\d+|\d{16,}")
"""Digits that would not survive as a number: 007, a telephone number or a long id."""
_MOST_DATES_TRIED = 20


@dataclass(frozen=True)
class FormerRole:
    """What a column was as a criterion, so that it can become the same one again."""

    criterion: Criterion
    place: int


@dataclass(frozen=True, eq=False)
class TableColumn:
    name: str
    """Its heading."""
    texts: tuple[str, ...]
    """As typed, so that an id such as 007 comes back as it was. Empty for an empty cell."""
    numbers: Floats
    """What the cells say, with NaN for one that is no number. A date is its day as a spreadsheet counts it."""
    holds: Holds | None = field(default=None, kw_only=True)
    """By default, whatever most of its cells are."""
    unit: str = field(default="", kw_only=True)
    style: NumberStyle = field(default=NumberStyle(), kw_only=True)
    levels: tuple[str, ...] = field(default=(), kw_only=True)
    """The labels that are known to be levels, even if no row has them or they look like a gap."""
    former_role: FormerRole | None = field(default=None, kw_only=True)
    marks_periods: bool = field(default=False, kw_only=True)
    """Rows with one name are one alternative at the different times that this column gives."""

    def __post_init__(self) -> None:
        freeze(self, "numbers")
        if self.holds is None:
            self._find_what_it_holds()

    @classmethod
    def of(cls, name: str, cells: Sequence[str | float | None]) -> Self:
        """From numbers and texts, with None or NaN for an empty cell."""
        numbers = np.array([np.nan if cell is None else as_number(cell) for cell in cells], dtype=float)
        texts = (
            cell if isinstance(cell, str) else plain_number(number)
            for cell, number in zip(cells, numbers.tolist(), strict=True)
        )
        return cls(name, tuple(texts), numbers)

    @classmethod
    def of_levels(cls, name: str, texts: Sequence[str], levels: Sequence[str]) -> Self:
        """Levels that are numeric codes keep their numbers, so that a rule can still compare them."""
        codes = {text: as_number(text) for text in set(texts)}
        return cls(name, tuple(texts), np.array([codes[text] for text in texts]), holds="levels", levels=tuple(levels))

    @classmethod
    def of_criterion(cls, criterion: Criterion, scores: Floats) -> Self:
        if criterion.levels:
            labels = np.array([*criterion.levels, ""], dtype=object)[np.nan_to_num(scores, nan=-1).astype(int)]
            return cls.of_levels(criterion.title, labels.tolist(), criterion.levels)
        texts = tuple(map(plain_number, scores.tolist()))
        return cls(criterion.title, texts, scores, holds="numbers", unit=criterion.unit, style=criterion.style)

    def _find_what_it_holds(self) -> None:
        written = {text for text in set(self.texts) if not is_gap_mark(text)}
        filled = sum(text in written for text in self.texts)
        holds: Holds = "levels" if 0 < len(written) <= min(MAX_LEVELS, filled - 1) else "text"
        if len(written) <= MAX_LEVELS and are_signs(set(self.texts)):
            signs = (text for text in dict.fromkeys(self.texts) if sign_rank(text) is not None)
            holds = "levels"
            object.__setattr__(
                self, "levels", self.levels or tuple(sorted(signs, key=lambda text: sign_rank(text) or 0))
            )
        elif 2 * np.count_nonzero(~np.isnan(self.numbers)) > filled:
            holds = "numbers"
        elif days_in(sorted(written)[:_MOST_DATES_TRIED]):
            days = days_in(written)
            if 2 * sum(text in days for text in self.texts) > filled:
                holds = "dates"
                freeze(self, "numbers", [days.get(text, np.nan) for text in self.texts])
        object.__setattr__(self, "holds", holds)

    @property
    def is_numeric(self) -> bool:
        """It can be added up and compared with a number. So can levels that are all numeric codes."""
        if self.holds == "levels" and self.labels:
            return not any(np.isnan(as_number(label)) for label in self.labels)
        return self.holds == "numbers"

    @property
    def is_empty(self) -> bool:
        return self.holds == "text" and not self.levels and all(map(is_gap_mark, self.texts))

    @property
    def bare_name(self) -> str:
        """The heading without its unit."""
        if self.former_role:
            return self.former_role.criterion.name
        bare = re.sub(rf"\s*[(\[]{re.escape(self.unit)}[)\]]", "", self.name) if self.unit else self.name
        return bare.strip() or self.name

    @property
    def spellings(self) -> Spellings:
        return Spellings((self.name,), (self.bare_name,))

    @property
    def full_unit(self) -> str:
        """The unit, or else the currency that the cells' format names."""
        return self.unit or self.style.currency

    @cached_property
    def _label_of(self) -> dict[str, str]:
        """For each different text, the level or the label that it is, with "" for a gap."""
        has_signs = are_signs(self.levels)

        def label(text: str) -> str:
            if text and self.levels and (level := label_among(text, self.levels)):
                return level
            return "" if is_gap_mark(text) and not (has_signs and sign_rank(text)) else text

        return {text: label(text) for text in dict.fromkeys(self.texts)}

    def label_of(self, text: str) -> str:
        """The level or the label that one of its cells is, or "" for a gap."""
        return self._label_of[text]

    def positions_in(self, levels: Sequence[str]) -> Floats:
        """Each row's place among these levels, with NaN for a gap and for any other label."""
        meant = {text: label_among(label, levels) if label else None for text, label in self._label_of.items()}
        places = {text: np.nan if level is None else levels.index(level) for text, level in meant.items()}
        return np.fromiter(map(places.__getitem__, self.texts), dtype=float, count=len(self.texts))

    def differs_from(self, other: "TableColumn") -> Mask:
        """Row for row, whether the two say different things. Another spelling of a number or a gap says the same."""
        if self.holds == other.holds and self.holds in ("numbers", "dates"):
            return ~agree(self.numbers, other.numbers)
        differs = np.fromiter(map(str.__ne__, self.texts, other.texts), dtype=bool, count=len(self.texts))
        for row in np.flatnonzero(differs).tolist():
            differs[row] = self.label_of(self.texts[row]) != other.label_of(other.texts[row])
        return differs

    @cached_property
    def gaps(self) -> Mask:
        """The rows on which it has no value. Among numbers or dates, so is any cell that could not be read as one."""
        if self.holds in ("numbers", "dates"):
            return np.isnan(self.numbers)
        return ~self.is_filled

    @cached_property
    def is_filled(self) -> Mask:
        """The rows whose cell says anything at all, even if it could not be read."""
        return np.array([bool(self._label_of[text]) for text in self.texts], dtype=bool)

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Its levels, and then every other label that a row has, each in one spelling."""
        known = set(self.levels)
        others: dict[str, str] = {}
        for label in self._label_of.values():
            if label and label not in known:
                others.setdefault(label_key(label), label)
        return (*self.levels, *others.values())

    def rows_with(self, label: str) -> Mask:
        """The rows that have this label, in any spelling. Asked for by name, a gap's mark is found too."""
        if label in self.levels:
            found = {text for text, its in self._label_of.items() if its == label}
        else:
            key = label_key(label)
            found = {text for text in self._label_of if text and label_key(text) == key}
        return np.array([text in found for text in self.texts], dtype=bool)

    def has_label(self, label: str) -> bool:
        return label_among(label, self.levels) is not None or bool(self.rows_with(label).any())

    def show_number(self, number: float) -> str:
        """A number of this column, or a sum of some, as people write it. A unit in the heading is not repeated."""
        if self.holds == "dates":
            return day_of(number).isoformat()
        return self.style.show(number, self.cell_unit)

    @cached_property
    def cell_unit(self) -> str:
        """The unit to show beside each number."""
        return cell_unit(self.name, self.unit)

    def value(self, row: int) -> str | float | None:
        """A cell as a spreadsheet should hold it: a number where it is one, else its text, and None if it is empty."""
        return self._value(self.texts[row], float(self.numbers[row]))

    def values(self) -> list[str | float | None]:
        return list(map(self._value, self.texts, self.numbers.tolist()))

    def _value(self, text: str, number: float) -> str | float | None:
        if self.holds not in ("numbers", "dates") or number != number:
            return text or None
        is_clock = self.unit in ("h", SHORT_CLOCK) and ":" in text
        return text if is_clock or _CODE.fullmatch(text) else number

    def show(self, row: int) -> str:
        """A cell as the page and the report show it."""
        value = self.value(row)
        return self.show_number(value) if isinstance(value, float) and self.holds == "numbers" else self.texts[row]

    def take(self, rows: Integers) -> Self:
        return replace(self, texts=tuple(map(self.texts.__getitem__, rows.tolist())), numbers=self.numbers[rows])

    def with_cells(self, cells: Mapping[int, tuple[str, float]]) -> Self:
        """The column with a new text and number in each of these rows."""
        texts, numbers = list(self.texts), self.numbers.copy()
        for row, (text, number) in cells.items():
            texts[row], numbers[row] = text, number
        return replace(self, texts=tuple(texts), numbers=numbers)

    def followed_by(self, more: "TableColumn") -> "TableColumn":
        """`more` must be in the same unit. Whichever of the two is not empty says what the whole holds."""
        lead = more if self.is_empty else self
        return replace(
            lead,
            name=self.name,
            texts=self.texts + more.texts,
            numbers=np.append(self.numbers, more.numbers),
            unit=lead.unit or more.unit,
            levels=tuple(dict.fromkeys(self.levels + more.levels)),
        )


def cell_unit(heading: str, unit: str) -> str:
    """Money always carries its sign. Any other unit is left out where the heading names it."""
    return unit if money_in(unit) or not re.search(rf"[(\[ ]{re.escape(unit)}([)\],]|$)", heading) else ""


def joined_columns(
    first: Sequence[TableColumn], n_first: int, second: Sequence[TableColumn], n_second: int
) -> tuple[TableColumn, ...]:
    """The columns of two tables, one below the other. A column that only one of them has gets gaps in the other."""
    upper, lower = ({column.name: column for column in columns} for columns in (first, second))
    return tuple(
        (upper.get(name) or empty_column(name, n_first)).followed_by(lower.get(name) or empty_column(name, n_second))
        for name in upper | lower
    )


def empty_column(name: str, n_rows: int) -> TableColumn:
    return TableColumn(name, ("",) * n_rows, np.full(n_rows, np.nan), holds="text")


def as_number(cell: str | float) -> float:
    try:
        number = float(cell)
    except ValueError:
        return np.nan
    return number if np.isfinite(number) else np.nan


def plain_number(number: float) -> str:
    return repr(float(number)).removesuffix(".0") if number == number else ""
