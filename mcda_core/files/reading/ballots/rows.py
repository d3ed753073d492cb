"""Finding the table on a ballot sheet, and which alternative each of its rows means."""

from collections import defaultdict
from dataclasses import dataclass
from difflib import get_close_matches

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Sheet, key_of, text_of, words_of
from mcda_core.problem import Problem
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import words

_ROWS_SEARCHED = 60


@dataclass(frozen=True)
class BallotTable:
    """Places on the sheet, counted from 0."""

    sheet: Sheet
    header_row: int
    names_column: int
    alternatives: dict[int, int]
    """From a row of the sheet to a row of the problem."""
    weight_row: int | None
    participant: str
    """From a line above the table such as "Your name"; may be empty."""


class RowFinder:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._exact = {label: row for row, label in enumerate(problem.labels)}
        self._loose: dict[str, list[int]] = defaultdict(list)
        for row, (name, label) in enumerate(zip(problem.names, problem.labels, strict=True)):
            for key in {key_of(name), key_of(label)} - {""}:
                self._loose[key].append(row)

    def table_on(self, sheet: Sheet) -> BallotTable | None:
        """None if the sheet names none of the alternatives."""
        top = sheet.rows[:_ROWS_SEARCHED]
        header_row = next((index for index, row in enumerate(top) if _is_header(row)), None)
        if header_row is None:
            return None
        # Different names are counted, so that a column of votes 1, 2, 3 does not pass for names that are numbers.
        matches = [len(self._loose.keys() & map(key_of, column)) for column in zip(*top[header_row:], strict=True)]
        if not any(matches):
            return None
        column = matches.index(max(matches))
        if self._candidates(top[header_row][column]) and words_of(top[header_row][column]) != "alternative":
            raise InputError(
                f"{sheet.place(header_row, column)}: the votes have no row of headings above them. "
                'Add one, with "alternative" and then "class" or the name of each participant.'
            )
        below = [index for index in range(header_row + 1, len(sheet.rows)) if _filled(sheet.rows[index])]
        weight_row = next((index for index in below if self._is_weight_label(sheet.rows[index][column])), None)
        alternatives = self._match(sheet, [index for index in below if index != weight_row], column)
        named = [cells[1] for cells in map(_filled, top[:header_row]) if len(cells) == 2]
        return BallotTable(sheet, header_row, column, alternatives, weight_row, text_of(named[0]) if named else "")

    def own_table(self, sheet: Sheet) -> BallotTable:
        """The sheet "Ballots" of a results workbook, whose layout is known."""
        below = [index for index in range(1, len(sheet.rows)) if _filled(sheet.rows[index])]
        weight_row = 1 if below and self._is_weight_label(sheet.rows[1][0]) else None
        return BallotTable(sheet, 0, 0, self._match(sheet, [at for at in below if at != weight_row], 0), weight_row, "")

    def _candidates(self, cell: Cell) -> list[int]:
        text = text_of(cell)
        return [self._exact[text]] if text in self._exact else self._loose.get(key_of(cell), [])

    def _is_weight_label(self, cell: Cell) -> bool:
        return words_of(cell) in words("participant_weight") and not self._candidates(cell)

    def _match(self, sheet: Sheet, rows: list[int], column: int) -> dict[int, int]:
        names = [sheet.rows[index][column] for index in rows]
        # A copy of the whole table, in its order, leaves no doubt even about names that repeat.
        if list(map(key_of, names)) == list(map(key_of, self._problem.names)):
            return dict(zip(rows, range(len(rows)), strict=True))
        seen: dict[int, int] = {}
        for index, name in zip(rows, names, strict=True):
            row = self._row_of(name, sheet.place(index, column))
            if row in seen:
                raise InputError(
                    f"{sheet.place(index, column)}: {quoted(text_of(name))} is listed already in row {seen[row] + 1}. "
                    "Keep one row for each alternative, with a column for each participant."
                )
            seen[row] = index
        return {index: row for row, index in seen.items()}

    def _row_of(self, name: Cell, place: str) -> int:
        labels, text, rows = self._problem.labels, text_of(name), self._candidates(name)
        if len(rows) == 1:
            return rows[0]
        if not text:
            raise InputError(f"{place}: this row names no alternative. Fill in its name, or delete the row.")
        if rows:
            choices = listed(quoted(labels[row]) for row in rows)
            raise InputError(f"{place}: more than one alternative is called {quoted(text)}. Type one of {choices}.")
        alike = get_close_matches(text[:200], labels, n=1)
        guess = f" Is it {quoted(alike[0])}?" if alike else ""
        raise InputError(
            f"{place}: no alternative is called {quoted(text)}.{guess} Correct the name, or delete the row."
        )


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def _is_header(row: list[Cell]) -> bool:
    """Titles and instructions fill one cell, and the participant's name two."""
    cells = _filled(row)
    return len(cells) > 2 or (len(cells) == 2 and words_of(cells[0]) not in words("participant"))
