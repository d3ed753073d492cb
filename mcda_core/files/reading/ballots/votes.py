"""The cells of a ballot, as votes row for row with the problem."""

from typing import get_args

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.ballots.rows import BallotTable
from mcda_core.files.reading.cells.cells import Cell, Sheet, column_letter, is_gap, key_of, text_of, words_of
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.roles.assignment_text import parse_assignment
from mcda_core.files.reading.roles.open_ranges import parse_range
from mcda_core.problem import Ballot, Problem
from mcda_core.problem.ballot import Abstention, Answer
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import words

_ABSTENTIONS: dict[str, Abstention] = {word: kind for kind in get_args(Abstention) for word in words(kind)}


def is_vote(cell: Cell, problem: Problem) -> bool:
    try:
        answer = _answer(cell, problem)
    except InputError:
        return False
    return isinstance(answer, str) or bool(answer.any())


def _answer(cell: Cell, problem: Problem) -> Answer:
    """A class of that name comes before an abstention."""
    try:
        return parse_assignment(text_of(cell), problem.classes)
    except InputError:
        if words_of(cell) in _ABSTENTIONS:
            return _ABSTENTIONS[words_of(cell)]
        raise


def typed_ballot(name: str, table: BallotTable, column: int, problem: Problem, notes: list[str]) -> Ballot:
    answers: dict[int, Answer] = {}
    parsed: dict[Cell, Answer] = {}
    for index, row in table.alternatives.items():
        cell = table.sheet.rows[index][column]
        try:
            if cell not in parsed:
                parsed[cell] = _answer(cell, problem)
        except InputError as error:
            raise InputError(f"{table.sheet.place(index, column)}: {error}") from None
        answers[row] = parsed[cell]
    if ranges := [quoted(text_of(cell)) for cell in parsed if parse_range(text_of(cell), problem.classes)]:
        split = "was split equally among its" if len(ranges) == 1 else "were split equally among their"
        notes.append(
            f"in column {column_letter(column)}, {listed(ranges, 3)} {split} classes, since a vote cannot be an "
            "open range."
        )
    return Ballot(name, np.zeros(problem.credibilities.shape), participant_weight(table, column)).with_answers(answers)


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
