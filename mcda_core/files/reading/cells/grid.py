"""The filled part of a sheet, turned so that each alternative is a row."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from mcda_core.files.reading.cells.cells import Cell, Merged, Sheet, is_gap, key_of, line_name, words_of
from mcda_core.files.reading.cells.headings import CLASS_HEADINGS, is_unmistakable, parse_direction
from mcda_core.files.reading.cells.numerals import number_in, parse_bound, parse_numeral
from mcda_core.support.arrays import Floats
from mcda_core.support.words import words

_SAMPLE_ROWS = 300
_MOST_DISTINCT_LABELS = 0.6
"""As a share of the filled cells: up to this, a column's labels recur as levels do."""


@lru_cache(maxsize=20_000)
def is_number(cell: Cell) -> bool:
    return parse_numeral(cell) is not None


def is_text(cell: Cell) -> bool:
    """A bound such as "<5" may stand among numbers as well as among levels, so it speaks for neither."""
    return not is_number(cell) and not is_gap(cell) and parse_bound(cell) is None


def count_filled(row: list[Cell]) -> int:
    return len(row) - row.count("")


def first_filled(row: list[Cell]) -> Cell:
    return next(cell for cell in row if cell != "")


def near_the_ends(count: int, depth: int) -> list[int]:
    """The first and the last positions among `count`, each once."""
    return sorted({*range(min(count, depth)), *range(max(count - depth, 0), count)})


def merged_down(
    merged: Sequence[Merged], position_of: Mapping[int, int], width: int
) -> Iterator[tuple[int, int, list[int]]]:
    """For each range within one column: that column, and the positions of its first row and of its other rows."""
    last = max(position_of, default=0)
    for (top, left), (bottom, right) in merged:
        if top in position_of and left == right < width:
            below = range(top + 1, min(bottom, last) + 1)
            yield left, position_of[top], [position_of[place] for place in below if place in position_of]


@dataclass(frozen=True, eq=False)
class Grid:
    rows: list[list[Cell]]
    """No row is blank."""
    places: list[int]
    """Each row's place in the sheet, counted from 0."""
    noun: Literal["row", "column"] = "row"
    """What each of its rows is in the sheet."""
    skipped: frozenset[int] = frozenset()
    """The places of rows that were taken out, and so are no gaps."""
    start: int = 0
    stop: int | None = None
    """Other tables lie above `start`, and from `stop` on."""
    spare: range = range(0)
    """The unfilled rows of a template."""

    @property
    def end(self) -> int:
        return len(self.rows) if self.stop is None else self.stop

    @classmethod
    def of(cls, sheet: Sheet) -> "Grid":
        places = [place for place, row in enumerate(sheet.rows) if count_filled(row)]
        return cls([sheet.rows[place] for place in places], places)

    def without(self, positions: Collection[int]) -> "Grid":
        if not positions:
            return self
        kept = [at for at in range(len(self.rows)) if at not in positions]
        skipped = frozenset(self.places[at] for at in positions)
        return Grid([self.rows[at] for at in kept], [self.places[at] for at in kept], self.noun, skipped)

    def name(self, position: int) -> str:
        """Such as "row 3"."""
        return line_name(self.places[position], self.noun == "column")

    @cached_property
    def sample(self) -> list[list[Cell]]:
        """The upper rows, without titles and notes of one cell."""
        rows = [self.rows[at] for at in range(self.start, self.end)[:_SAMPLE_ROWS] if at not in self.spare]
        return [row for row in rows if count_filled(row) > 1] or rows

    @cached_property
    def dense(self) -> list[int]:
        """The columns that most rows fill."""
        filled = [len(column) - column.count("") for column in zip(*self.sample, strict=True)]
        return [index for index, count in enumerate(filled) if count > max(filled) / 2]

    @cached_property
    def numeric(self) -> list[int]:
        def mostly_numbers(cells: list[Cell]) -> bool:
            numbers = sum(map(is_number, cells))
            return numbers > 0 and numbers >= sum(map(is_text, cells))

        # The lower rows are clear of titles and headings, which would outvote the data in a short table.
        lower = self.sample[len(self.sample) // 3 :]
        return [index for index in self.dense if mostly_numbers([row[index] for row in lower])]

    @cached_property
    def repeated(self) -> dict[int, Counter[str]]:
        """For each text column whose labels recur, how often each does."""
        texts = (index for index in self.dense if index not in self.numeric)
        counts = {index: Counter(key_of(row[index]) for row in self.sample if row[index] != "") for index in texts}
        return {index: count for index, count in counts.items() if len(count) <= _MOST_DISTINCT_LABELS * count.total()}

    @cached_property
    def label_column(self) -> int:
        """The first column of texts that differ, as names do; or else the first of all.

        After all the scores, such texts with gaps are more likely the classes of a short table.
        """
        texts = (at for at in self.dense if at not in self.numeric and at not in self.repeated)
        last = max(self.numeric, default=self.dense[-1])
        return next((at for at in texts if at <= last or all(row[at] != "" for row in self.sample)), self.dense[0])

    def label(self, position: int) -> Cell:
        return self.rows[position][self.label_column] or first_filled(self.rows[position])

    def numbers_in(self, positions: Sequence[int], mark: Literal[".", ","] = ".") -> Floats:
        """A row for each position and a column for each numeric one, with NaN for what is no number."""

        numbers = np.empty((len(positions), len(self.numeric)))
        for place, index in enumerate(self.numeric):
            cells = [self.rows[position][index] for position in positions]
            try:
                numbers[:, place] = [
                    float(cell or "nan")
                    if isinstance(cell, str) and (mark == "." or "." not in cell)
                    else number_in(cell, mark)
                    for cell in cells
                ]
            except ValueError:
                known = {cell: number_in(cell, mark) for cell in set(cells)}
                numbers[:, place] = [known[cell] for cell in cells]
        return numbers

    def holds_usual_levels(self, row: list[Cell]) -> bool:
        """After its label it has nothing in the numeric columns, and elsewhere texts that recur there."""
        filled = [index for index in self.dense[1:] if row[index] != ""]
        return all(self.repeated.get(index, Counter())[key_of(row[index])] > 1 for index in filled) and bool(filled)

    def is_wide(self, row: list[Cell]) -> bool:
        return sum(row[index] != "" for index in self.dense) > len(self.dense) / 2

    def follows_gap(self, position: int) -> bool:
        return position > 0 and not self.skipped.issuperset(range(self.places[position - 1] + 1, self.places[position]))

    def has_criteria_in_rows(self) -> bool:
        """Headings run down the first column, or kinds of cell keep to rows and not to columns."""
        rows = [row for row in self.sample if self.is_wide(row)]
        if len(rows) < 2 or len(self.dense) < 2:
            return False
        first, *others = self.dense
        if any(is_unmistakable(row[index]) for row in rows[:3] for index in others):
            return False
        if {"q", "p"} <= set(rows[0]) and not words("weight").isdisjoint(map(words_of, rows[0])):
            return True  # ELECTRE's weights and thresholds have one entry for each criterion.
        down = [row[first] for row in self.sample[1:] if row[first] != rows[0][first]]
        marked = [cell for cell in down if is_unmistakable(cell) and not parse_direction(cell)]
        if len(marked) > 1 or any(words_of(cell) in CLASS_HEADINGS for cell in marked):
            return True
        corner, second = (words_of(rows[0][index]).split() for index in self.dense[:2])
        # "Factor" and "Attribute" may head the names of alternatives too, unless weights stand beside them.
        if len(corner) == 1 and corner[0] in words("criterion"):
            return True
        is_weighted = any(not words("weight").isdisjoint(words_of(cell).split()[:1]) for cell in rows[0])
        if is_weighted and not words("criterion", "attribute").isdisjoint(corner[-1:] + second[-1:]):
            return True
        body = [[row[index] for index in others] for row in rows[1:]]
        numbers = [position for position, row in enumerate(body) if not any(map(is_text, row))]
        labels = [position for position, row in enumerate(body) if _is_row_of_labels(row)]
        return bool(numbers and labels) and len(numbers) + len(labels) == len(body) and labels[-1] > numbers[0]

    def turned(self) -> tuple["Grid", list[int]]:
        """Rows for columns, without titles and notes; and the sheet's row for each new column."""
        kept = [position for position, row in enumerate(self.rows) if count_filled(row) > 1]
        while len(kept) > 1 and not self.is_wide(self.rows[kept[0]]):
            kept.pop(0)
        columns = [list(column) for column in zip(*(self.rows[position] for position in kept), strict=True)]
        return replace(Grid.of(Sheet("", columns)), noun="column"), [self.places[position] for position in kept]


def _is_row_of_labels(row: list[Cell]) -> bool:
    texts = [cell for cell in row if not is_gap(cell)]
    return 1 < len(set(texts)) < len(texts) and not any(map(is_number, texts)) and not all(map(parse_direction, texts))
