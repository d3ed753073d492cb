"""From a class column or columns of credibilities to a credibility vector and a weight for each row."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Percentage, key_of, label_key, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.meaning.number_columns import NumberReader
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes, Role
from mcda_core.files.reading.roles.assignment_text import parse_votes, rounding_slack
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.files.reading.roles.open_ranges import is_by_amount, parse_range
from mcda_core.problem.open_ranges import range_words
from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import words

_YES = words("yes") | {"1", "x", "excluded", "✓"}
_NO = words("no") | {"0"}


def ranges_among(column: Column, classes: Sequence[str]) -> dict[Cell, tuple[int, int]]:
    """The cells such as "Fair or better", each with its class and its open end."""
    return {cell: found for cell in column.counts if (found := parse_range(text_of(cell), classes))}


@dataclass(frozen=True)
class AssignmentReader:
    table: Table
    roles: Roles
    numbers: NumberReader
    options: ReadOptions
    notes: Notes

    def read(self, classes: Sequence[str]) -> tuple[Floats, Floats, Integers]:
        """Credibilities, weights and open ends. Where a row has both credibilities and a class, the former count."""
        rows = len(self.table.rows)
        ends = np.zeros(rows, dtype=np.int64)
        credibilities: Floats = np.zeros((rows, len(classes)))
        weights: Floats = np.ones(rows)
        if self.roles.all("credibility"):
            credibilities, weights = self._from_credibility_columns(classes)
        if column := self.roles.one("class"):
            open_rows = np.asarray(~credibilities.any(axis=1))
            typed, votes = self.from_class_column(column, classes, open_rows)
            if self.roles.all("credibility"):
                self.notes.assume(f"{quoted(column.name)} counts only in rows with no credibilities.", "ignore")
            credibilities[open_rows], weights[open_rows] = typed[open_rows], votes[open_rows]
            ranges = ranges_among(column, classes)
            if ranges:
                ends = np.array([ranges.get(cell, (0, 0))[1] for cell in column.cells]) * open_rows
                self._report_ranges(ranges, classes)
        return credibilities, weights * self._stated_weights(), ends

    def ranges_by_amount(self, classes: Sequence[str]) -> Mask:
        """The rows whose range goes by how high the classes are, and not by how good."""
        column = self.roles.one("class")
        found = {cell for cell in column.counts if is_by_amount(text_of(cell), classes)} if column else set()
        return np.array([cell in found for cell in column.cells] if column and found else [], dtype=bool)

    def _report_ranges(self, ranges: dict[Cell, tuple[int, int]], classes: Sequence[str]) -> None:
        meanings = {text_of(cell): range_words(classes[named], end > 0) for cell, (named, end) in ranges.items()}
        parts = (
            quoted(text) if key_of(text) == key_of(its) else f"{quoted(text)} ({its})" for text, its in meanings.items()
        )
        self.notes.assume(f"Read as open ranges, which say only that the class lies within them: {listed(parts, 6)}.")

    def from_class_column(
        self, column: Column, classes: Sequence[str], rows: Mask | None = None
    ) -> tuple[Floats, Floats]:
        wanted = (
            column.cells if rows is None else [cell if on else "" for cell, on in zip(column.cells, rows, strict=True)]
        )
        position_of = {cell: position for position, cell in enumerate(dict.fromkeys(wanted))}
        parsed = []
        for cell in position_of:
            try:
                parsed.append(parse_votes(text_of(cell), classes))
            except InputError as error:
                raise InputError(f"{self.table.place(column, list(wanted).index(cell))}: {error}") from None
        positions = [position_of[cell] for cell in wanted]
        vectors, votes = zip(*parsed, strict=True)
        return np.array(vectors)[positions], np.array(votes, dtype=float)[positions]

    def _from_credibility_columns(self, classes: Sequence[str]) -> tuple[Floats, Floats]:
        index_of = {label_key(name): index for index, name in enumerate(classes)}
        amounts, in_percent = np.zeros((len(self.table.rows), len(classes))), False
        for column, name in self.roles.class_of.items():
            if label_key(name) not in index_of:
                raise InputError(
                    f"The column {quoted(column.name)} is for none of the classes {listed(map(quoted, classes), 12)}. "
                    "Correct the heading, or add the class."
                )
            numbers = self.numbers.read(column)
            values, unit = numbers.values, numbers.unit
            if unit == "%" and all(isinstance(cell, Percentage) for cell in column.counts):
                values = np.array([np.nan if isinstance(cell, str) else cell for cell in column.cells])
            elif unit == "%":
                values = values / 100
            if (values < 0).any():
                place = self.table.place(column, int((values < 0).argmax()))
                raise InputError(f"{place}: a credibility cannot be negative. Type 0 or more.")
            amounts[:, index_of[label_key(name)]] = np.nan_to_num(values)
            in_percent |= unit == "%"
        totals = amounts.sum(axis=1)
        votes = self._are_votes(amounts, in_percent)
        # Shares that add up already are kept to the last digit, so that a downloaded table uploads unchanged.
        divisors = np.where((totals == 0) | (np.abs(totals - 1) < 1e-12), 1, totals)
        return amounts / divisors[:, None], np.where(votes & (totals > 0), totals, 1.0)

    def _are_votes(self, amounts: Floats, in_percent: bool) -> bool:
        if self.options.credibilities:
            return self.options.credibilities == "votes"
        totals, slack = amounts.sum(axis=1), rounding_slack(amounts.shape[1])
        hundred = np.abs(totals - 100) <= 100 * slack
        odd = (totals > 0) & ~hundred & (np.abs(totals - 1) > slack)
        if not odd.any():
            if hundred.any():
                self.notes.assume("The credibilities are percentages.", "credibilities")
            return False
        if (amounts == amounts.round()).all() and not in_percent and hundred.sum() < odd.sum():
            self.notes.assume("The credibilities are vote counts: a row with more votes counts more.", "credibilities")
            return True
        row = int(odd.argmax())
        raise AmbiguityError(
            f"{self.table.place(next(iter(self.roles.class_of)), row)}: this alternative's credibilities add up to "
            f"{totals[row]:g}, not to 1 or 100%. Correct them, or say how to read such rows.",
            [
                Choice("Scale every row to 100%", "credibilities", "shares"),
                Choice("Read them as votes, so that a larger total counts more", "credibilities", "votes"),
            ],
        )

    def _stated_weights(self) -> Floats:
        column = self.roles.one("weight")
        if column is None:
            return np.ones(len(self.table.rows))
        weights = np.nan_to_num(self.numbers.read(column).values, nan=1)
        if (weights <= 0).any():
            place = self.table.place(column, int((weights <= 0).argmax()))
            raise InputError(f'{place}: a weight must be above 0. To set an example aside, put "yes" under "excluded".')
        return weights

    def marks(self, role: Role) -> Mask:
        """The rows that say yes in the column with this role."""
        column = self.roles.one(role)
        if column is None:
            return np.zeros(len(self.table.rows), dtype=bool)
        for cell in column.counts:
            if label_key(cell) not in _YES | _NO:
                place = self.table.place_of(column, cell)
                raise InputError(f'{place}: type "yes" or leave it empty; found {quoted(text_of(cell))}.')
        marked = {cell for cell in column.counts if label_key(cell) in _YES}
        return np.array([cell in marked for cell in column.cells])
