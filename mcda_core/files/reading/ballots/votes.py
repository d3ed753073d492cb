"""The cells of a ballot, as votes row for row with the problem."""

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.ballots.rows import BallotTable
from mcda_core.files.reading.cells.cells import Cell, Sheet, column_letter, is_gap, key_of, text_of
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.roles.assignment_text import parse_assignment
from mcda_core.files.reading.roles.open_ranges import parse_range
from mcda_core.problem import Problem
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted


def is_vote(cell: Cell, problem: Problem) -> bool:
    try:
        return bool(parse_assignment(text_of(cell), problem.classes).any())
    except InputError:
        return False


def typed_votes(table: BallotTable, column: int, problem: Problem, notes: list[str]) -> Floats:
    votes = np.zeros(problem.credibilities.shape)
    parsed: dict[Cell, Floats] = {}
    for index, row in table.alternatives.items():
        cell = table.sheet.rows[index][column]
        try:
            if cell not in parsed:
                parsed[cell] = parse_assignment(text_of(cell), problem.classes)
        except InputError as error:
            raise InputError(f"{table.sheet.place(index, column)}: {error}") from None
        votes[row] = parsed[cell]
    if ranges := [quoted(text_of(cell)) for cell in parsed if parse_range(text_of(cell), problem.classes)]:
        notes.append(
            f"in column {column_letter(column)}, {listed(ranges, 3)} was split equally among its classes, since a vote "
            "cannot be an open range."
        )
    return votes


def credibility_votes(table: BallotTable, class_of: dict[int, str], problem: Problem) -> Floats:
    votes = np.zeros(problem.credibilities.shape)
    positions = {key_of(name): position for position, name in enumerate(problem.classes)}
    for column, name in class_of.items():
        if (position := positions.pop(key_of(name), None)) is None:
            place = table.sheet.place(table.header_row, column)
            raise InputError(f"{place}: {quoted(name)} is not a class, or has a column already. Correct the heading.")
        for index, row in table.alternatives.items():
            votes[row, position] = _amount(table.sheet, index, column, "a credibility") or 0
    totals = votes.sum(axis=1)
    for index, row in table.alternatives.items():
        if totals[row] and not np.isclose(totals[row], [1, 100], rtol=0.005 * len(class_of), atol=0).any():
            place = table.sheet.place(index, next(iter(class_of)))
            raise InputError(f"{place}: the credibilities in this row add up to {totals[row]:g}. Make that 1 or 100%.")
    return votes / np.where(totals > 0, totals, 1)[:, None]


def participant_weight(table: BallotTable, column: int) -> float:
    weight = None if table.weight_row is None else _amount(table.sheet, table.weight_row, column, "a weight")
    return 1.0 if weight is None else weight


def _amount(sheet: Sheet, row: int, column: int, what: str) -> float | None:
    cell = sheet.rows[row][column]
    if is_gap(cell):
        return None
    numeral = parse_numeral(cell)
    if numeral is None or numeral.is_ambiguous or numeral.value < 0:
        raise InputError(
            f"{sheet.place(row, column)}: {what} must be a plain number, 0 or more; found {quoted(text_of(cell))}."
        )
    return numeral.value / (100 if numeral.unit == "%" else 1)
