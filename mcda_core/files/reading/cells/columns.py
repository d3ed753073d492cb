"""A table as columns that know where they came from and what they hold."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import (
    Cell,
    Percentage,
    Sheet,
    column_letter,
    is_gap,
    key_of,
    label_key,
    line_name,
    text_of,
    words_of,
)
from mcda_core.files.reading.cells.heading_marks import without_weight
from mcda_core.files.reading.cells.headings import Heading, is_unit, parse_heading
from mcda_core.files.reading.cells.numerals import parse_bound, parse_numeral
from mcda_core.files.reading.cells.vocabulary import Scale, find_scale
from mcda_core.files.reading.outcome import RowUse
from mcda_core.problem.size import MAX_LEVELS
from mcda_core.support.arrays import Floats
from mcda_core.support.headings import Spellings, candidates
from mcda_core.support.marks import are_signs, sign_rank
from mcda_core.support.number_styles import NumberStyle
from mcda_core.support.numerals import MULTIPLES, Numeral
from mcda_core.support.phrases import listed, quoted

_DATE = re.compile(
    r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})|\d\d?[- ][^\W\d]{3,9}[- ]\d+)([ T].*)?"
)
_Item = TypeVar("_Item")
_SAMPLE = 2000
_FEWEST_MEASUREMENTS = 5
_FEWEST_CODES = 2
"""One odd ending among measurements is a slip to ask about."""


@dataclass(frozen=True, eq=False)
class Column:
    heading: Heading
    index: int
    """Its place in the sheet, counted from 0."""
    cells: Sequence[Cell]
    has_heading: bool = True
    as_typed: Sequence[Cell] = ()
    """The cells before any replacements, if there were some. Names are never replaced."""
    declared: tuple[str, ...] | None = None
    """The levels that the file declares for it; None if its format declares nothing."""
    style: NumberStyle = field(default_factory=NumberStyle)
    """How its workbook formats it."""
    unreadable_are_gaps: bool = False
    """The user has said so."""

    @property
    def spellings(self) -> Spellings:
        heading = self.heading
        whole = (
            heading.text,
            f"{heading.name} ({heading.unit})" if heading.unit and not heading.is_info else heading.name,
        )
        bare = (heading.name, parse_heading(heading.text).name or heading.name)
        return Spellings(tuple(filter(None, whole)), bare)

    @cached_property
    def is_all_text(self) -> bool:
        return all(isinstance(cell, str) for cell in self.cells[:_SAMPLE])

    @property
    def name(self) -> str:
        return self.heading.name

    def is_gap(self, cell: Cell) -> bool:
        """A dash is a level where it has a plus for company, and so is anything that the file declares."""
        if not is_gap(cell) or cell in (self.declared or ()):
            return False
        return not (sign_rank(text_of(cell)) and self._holds_signs)

    @cached_property
    def _holds_signs(self) -> bool:
        return are_signs(map(text_of, set(self.cells[:: len(self.cells) // _SAMPLE + 1])))

    @cached_property
    def counts(self) -> Counter[Cell]:
        """How often each cell occurs, gaps aside, in order of first appearance."""
        counts = Counter(self.cells)
        for cell in [cell for cell in counts if isinstance(cell, str) and not cell[:1].isdigit() and self.is_gap(cell)]:
            del counts[cell]
        return counts

    @cached_property
    def filled(self) -> int:
        plain = self.plain_numbers
        return self.counts.total() if plain is None else int(np.isfinite(plain).sum())

    @cached_property
    def plain_numbers(self) -> Floats | None:
        """The quick way through a clean column, in which Python can read every cell as a number."""
        try:
            values = np.array([np.nan if cell == "" else cell for cell in self.cells], dtype=float)
        except ValueError:
            return None
        kinds = set(map(type, self.cells))
        underscored = str in kinds and "_" in "".join([cell for cell in self.cells if isinstance(cell, str)])
        return None if underscored or Percentage in kinds or np.isinf(values).any() else values

    @cached_property
    def numerals(self) -> dict[Cell, Numeral | None]:
        return {cell: parse_numeral(cell) for cell in self.counts}

    @cached_property
    def sample(self) -> list[Cell]:
        """Filled cells from all along the column: enough to tell what it holds."""
        cells = [cell for cell in self.cells if cell != ""]
        return [cell for cell in cells[:: len(cells) // _SAMPLE + 1] if not self.is_gap(cell)]

    @cached_property
    def is_numeric(self) -> bool:
        """Most cells are numbers. Texts such as "1 poor" and "2 fair", each with an ending of its own, are not."""
        if self.declared:
            return False
        if self.plain_numbers is not None:
            return self.filled > 0
        if self._holds_signs:
            return False
        numerals = [numeral for numeral in map(parse_numeral, self.sample) if numeral]
        endings = {numeral.unit for numeral in numerals}
        labelled = "" not in endings and sum(not is_unit(ending.split()[0]) for ending in endings) > 2
        is_mostly = len(numerals) >= len(self.sample) / 2 > 0 or (bool(numerals) and self.holds_measurements)
        return is_mostly and not labelled and not self._holds_codes(numerals)

    @cached_property
    def holds_measurements(self) -> bool:
        """Its numbers are no steps of a scale, and beside them it has only bounds such as "<0.01", or one word."""
        counts = Counter(self.sample)
        numbers = {cell: numeral for cell in counts if (numeral := parse_numeral(cell))}
        words = [cell for cell in counts if cell not in numbers and parse_bound(cell) is None]
        vary = len(numbers) > sum(counts[cell] for cell in numbers) / 2
        if words:
            return len(words) == 1 and vary and len(numbers) >= _FEWEST_MEASUREMENTS
        return vary or len(numbers) >= 2 * _FEWEST_MEASUREMENTS or any(each.value % 1 for each in numbers.values())

    def _holds_codes(self, numerals: list[Numeral]) -> bool:
        """ "6f" and "6m" are codes: few labels that recur, with endings that differ and are not all units.

        Plain words, as "mpfi" is beside "2bbl", count as one more ending.
        """
        endings = Counter(numeral.unit for numeral in numerals if numeral.unit)
        odd = [ending for ending in endings if ending.isalpha() and not is_unit(ending) and ending not in MULTIPLES]
        attached = not any(" " in cell for cell in self.sample if isinstance(cell, str))
        kinds = len(endings) + (len(self.sample) - len(numerals) >= _FEWEST_CODES)
        if kinds < 2 or not attached or sum(endings[ending] for ending in odd) < _FEWEST_CODES:
            return False
        return self.has_at_most(min(MAX_LEVELS, self.filled // 2))

    @cached_property
    def holds_dates(self) -> bool:
        dates = sum(isinstance(cell, str) and bool(_DATE.fullmatch(cell)) for cell in self.sample)
        return dates > len(self.sample) / 2

    @cached_property
    def label_of(self) -> dict[Cell, str]:
        """Each cell's label: the commonest among the spellings of its text."""
        keys = {cell: label_key(cell) for cell in self.counts}
        spellings: dict[str, str] = {}
        for cell, _ in sorted(self.counts.items(), key=lambda item: (-item[1], _flaws(text_of(item[0])))):
            spellings.setdefault(keys[cell], text_of(cell) if keys[cell] == key_of(cell) else keys[cell])
        return {cell: spellings[key] for cell, key in keys.items()}

    @cached_property
    def labels(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self.label_of.values()))

    def has_at_most(self, labels: int) -> bool:
        """Whether it has so few different labels, without folding the spellings of a long column of names."""
        return len(set(self.cells)) <= 10 * labels + 20 and len(self.labels) <= labels

    @cached_property
    def scale(self) -> Scale | None:
        return find_scale(self.labels) if self.has_at_most(MAX_LEVELS) else None

    @property
    def has_ordered_words(self) -> bool:
        """Such as "low" and "high", or "poor" and "good". Numbers and letters may be mere codes."""
        return self.scale is not None and self.scale.kind in ("merit", "amount")


def _stem(name: str) -> str:
    return re.split(r" ?[(\[]", without_weight(name))[0] or name


def _flaws(spelling: str) -> int:
    return spelling.endswith(".") + spelling.isupper() + (not unicodedata.is_normalized("NFKC", spelling))


@dataclass(frozen=True)
class WeightRow:
    """Its cells go by the places of their columns in the sheet."""

    place: str
    """Such as "row 3"."""
    label: str
    numbers: Mapping[int, float]
    unread: tuple[int, ...] = ()
    """The cells that are filled, but with no number."""


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    columns: tuple[Column, ...]
    rows: Sequence[int]
    """Each alternative's place in the sheet, counted from 0."""
    header_row: int
    """Counted from 1; 0 when there is none."""
    criteria_in_rows: bool
    weight_rows: tuple[WeightRow, ...] = ()
    row_uses: tuple[RowUse, ...] = ()
    """Of the rows that are no alternatives, or are in doubt."""

    def place(self, column: Column, row: int) -> str:
        """The start of a message about a column's cell for the alternative in this position."""
        position = (column.index, self.rows[row]) if self.criteria_in_rows else (self.rows[row], column.index)
        return f"{self.sheet.place(*position)} ({quoted(column.name)})"

    def line(self, place: int) -> str:
        """An alternative's place in the sheet, such as "row 3"."""
        return line_name(place, self.criteria_in_rows)

    def without(self, positions: Collection[int], why: str) -> "Table":
        def rest(cells: Sequence[_Item]) -> list[_Item]:
            return [cell for position, cell in enumerate(cells) if position not in positions]

        columns = tuple(replace(each, cells=rest(each.cells), as_typed=rest(each.as_typed)) for each in self.columns)
        gone = (RowUse(self.rows[position] + 1, "left out", why) for position in positions)
        return replace(self, columns=columns, rows=rest(self.rows), row_uses=(*self.row_uses, *gone))

    def place_of(self, column: Column, cell: Cell) -> str:
        return self.place(column, column.cells.index(cell))

    def match(self, name: str) -> Column | None:
        """The column with this heading. Of two that fit equally well, the one with this very name, or the first."""
        found = [self.columns[at] for at in candidates(Spellings((name,)), [each.spellings for each in self.columns])]
        return next((column for column in found if column.name == name), found[0]) if found else None

    def match_all(self, names: Iterable[str]) -> dict[str, Column]:
        """By name, for those that head a column. What stands in brackets may be left out, or added."""
        known: dict[str, list[Column]] = {}
        for column in self.columns:
            for key in {words_of(text) for text in (*column.spellings.whole, column.name, _stem(column.name))}:
                known.setdefault(key, []).append(column)
        matched = {}
        for name in set(names):
            found = known.get(words_of(name)) or known.get(words_of(parse_heading(name).name)) or []
            if best := found[0] if len(found) == 1 else self.match(name) if found else None:
                matched[name] = best
        return matched

    def find(self, name: str) -> Column:
        """The column that an option names, by heading or by letter."""
        by_letter = (column for column in self.columns if column_letter(column.index) == name)
        if column := self.match(name) or next(by_letter, None) or self.match_all([name]).get(name):
            return column
        names = listed((quoted(column.name) for column in self.columns), most=20)
        raise InputError(f"There is no column {quoted(name)}. The table has {names}.")
