"""The sheets that Credisort reads back: Data, Criteria and Classes."""

import numpy as np

from mcda_core.files.reading.cells.headings import EARLIER_HEADING, OVERRIDE_HEADINGS
from mcda_core.files.reading.layout.declarations import GUESSED_ORDER
from mcda_core.files.score_columns import (
    Cells,
    other_cells,
    other_headers,
    override_columns,
    score_columns,
    score_headers,
)
from mcda_core.files.sheets.book import AS_TYPED, LEFT, RIGHT, Book, SheetWriter, Style, width_for
from mcda_core.files.sheets.column_styles import column_style, criterion_style
from mcda_core.problem import Criterion, Problem
from mcda_core.support.arrays import Floats, Mask

_FIRST_LEVEL = 3
_SPARE_ROWS = 1000
"""Drop-downs reach this far below the table, for the rows that people add."""
_SPARE_CHOICES = 30
_TEXT = LEFT | AS_TYPED

_DIRECTION_HINT = 'Choose one, or type the best score, as in "best 7" or "best 6.5 to 7.5".'
ASSIGNMENT_HINT = 'Choose a class. In doubt, type two ("Fair-Good") or give shares ("Good 70%, Fair 30%").'


def write_input_sheets(book: Book, problem: Problem, assignments: list[str] | None = None) -> dict[str, str]:
    """Returns each column's heading on the sheet Data, by its name.

    `assignments` are texts for the class column, to stand in place of the problem's own numbers.
    """
    examples: list[tuple[str, Cells, Style]] = (
        _example_columns(problem) if assignments is None else [("class", assignments, _TEXT)]
    )
    names = score_headers(
        problem.criterion_names, ["alternative", *OVERRIDE_HEADINGS, *(header for header, _, _ in examples)]
    )
    data = SheetWriter(book, "Data", landscape=True)
    criteria, classes = _write_criteria(book, problem, names), write_classes(book, problem)
    columns: list[tuple[str, Cells, Style]] = [("alternative", list(problem.names), _TEXT)]
    for index, (criterion, scores) in enumerate(zip(problem.criteria, score_columns(problem), strict=True)):
        style = _TEXT if criterion.levels else criterion_style(criterion, problem.scores[:, index])
        columns.append((names[index], scores, style))
    columns += examples
    other_names = other_headers(problem.others, [header for header, _, _ in columns])
    for name, column in zip(other_names, problem.others, strict=True):
        columns.append((f"{name} (info)", other_cells(column), column_style(column)))
    columns += [(header, cells, LEFT) for header, cells in override_columns(problem).items()]
    headers, cells, styles = zip(*columns, strict=True)
    data.set_widths([width_for([header[:18], *column[:1000]]) for header, column, _ in columns], styles)
    data.listing(headers, cells, styles)

    reach = len(problem) + _SPARE_ROWS
    for index, criterion in enumerate(problem.criteria):
        if criterion.levels:
            data.drop_down(
                1,
                index + 1,
                reach,
                criteria.address(index + 1, _FIRST_LEVEL, columns=len(criterion.levels)),
                "" if criterion.kind.is_ordered else "Choose a category, or type a new one.",
            )
    after_criteria = len(problem.criteria) + 1
    if headers[after_criteria : after_criteria + 1] == ("class",):
        data.drop_down(1, after_criteria, reach, classes, ASSIGNMENT_HINT)
    return dict(zip(problem.column_names, (*names, *other_names), strict=True))


def write_classes(book: Book, problem: Problem) -> str:
    """Returns a formula for the list of classes, which grows and shrinks with it."""
    sheet = SheetWriter(book, "Classes")
    sheet.set_widths([width_for(problem.classes, least=26)], [_TEXT])
    sheet.listing(["class (worst to best)"], [problem.classes], [_TEXT])
    if problem.order_guessed:
        sheet.put(0, 1, GUESSED_ORDER, LEFT)
    room = sheet.address(1, 0, rows=len(problem.classes) + _SPARE_CHOICES)
    return f"OFFSET({sheet.address(0, 0)},1,0,MAX(1,COUNTA({room})),1)"


def _write_criteria(book: Book, problem: Problem, names: list[str]) -> SheetWriter:
    criteria = problem.criteria
    n_levels = max([1, *(len(criterion.levels) for criterion in criteria)])
    headers = ["criterion", "direction", "unit", "levels (worst to best)", *[""] * (n_levels - 1)]
    rows = [
        [name, _direction_cell(each), each.unit, *each.levels, *[""] * (n_levels - len(each.levels))]
        for name, each in zip(names, criteria, strict=True)
    ]
    columns = [[row[index] for row in rows] for index in range(len(headers))]
    sheet, styles = SheetWriter(book, "Criteria", landscape=True), [_TEXT] * len(headers)
    sheet.set_widths([width_for([header, *column]) for header, column in zip(headers, columns, strict=True)], styles)
    sheet.listing(headers, columns, styles)
    sheet.drop_down(1, 1, len(criteria) + _SPARE_CHOICES, ["max", "min", "peak", "category"], _DIRECTION_HINT)
    return sheet


def _direction_cell(criterion: Criterion) -> str:
    """A guess is marked, so that it does not come back from the workbook as knowledge."""
    if criterion.suggested and not criterion.guessed:
        return f"{criterion.direction} (by its words)"
    if not criterion.guessed or criterion.hunch == "category":
        return str(criterion.direction)
    return f"{criterion.direction} ({'suggested' if criterion.suggested else 'confirmed'})"


def _example_columns(problem: Problem) -> list[tuple[str, Cells, Style]]:
    """One column of classes if that says it all; otherwise the exact credibilities."""
    given, is_example = problem.credibilities, problem.is_example
    columns: list[tuple[str, Cells, Style]] = []
    if not np.isin(given, (0, 1)).all():
        for name, shares in zip(problem.classes, given.T, strict=True):
            columns.append((f"credibility: {name}", _only(shares, is_example), RIGHT | {"num_format": "0%"}))
    elif problem.classes:
        columns.append(
            (
                "class",
                np.where(is_example, np.array(problem.classes, dtype=object)[given.argmax(axis=1)], "").tolist(),
                _TEXT,
            )
        )
    if (problem.weights != 1).any():
        columns.append(("example weight", _only(problem.weights, is_example | (problem.weights != 1)), RIGHT))
    if problem.excluded.any():
        columns.append(("excluded", ["yes" if mark else None for mark in problem.excluded], _TEXT))
    if problem.earlier.any():
        columns.append((EARLIER_HEADING, ["yes" if mark else None for mark in problem.earlier], _TEXT))
    return columns


def _only(numbers: Floats, shown: Mask) -> Floats:
    return np.where(shown, numbers, np.nan)
