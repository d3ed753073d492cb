"""The sheets that Credisort reads back: Data, Criteria and Classes."""

import numpy as np

from mcda_core.files.reading.cells.headings import EARLIER_HEADING, OVERRIDE_HEADINGS
from mcda_core.files.reading.layout import criteria_lists as lists
from mcda_core.files.reading.layout.declarations import BEGINS_AT, GUESSED_ORDER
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

_SPARE_ROWS = 1000
"""Drop-downs reach this far below the table, for the rows that people add."""
_SPARE_CHOICES = 30
_TEXT = LEFT | AS_TYPED
_Column = tuple[str, Cells, Style]

_DIRECTION_HINT = 'Choose one, or type the best score, as in "best 7" or "best 6.5 to 7.5".'
ASSIGNMENT_HINT = 'Choose a class. In doubt, type two ("Fair-Good") or give shares ("Good 70%, Fair 30%").'


def write_input_sheets(book: Book, problem: Problem, assignments: list[str] | None = None) -> dict[str, str]:
    """Returns each column's heading on the sheet Data, by its name.

    `assignments` are texts for the class column, to stand in place of the problem's own numbers. Such a sheet
    is for filling in, so it has room for a scorecard too.
    """
    examples: list[_Column] = _example_columns(problem) if assignments is None else [("class", assignments, _TEXT)]
    names = score_headers(
        problem.criterion_names, ["alternative", *OVERRIDE_HEADINGS, *(header for header, _, _ in examples)]
    )
    data = SheetWriter(book, "Data", landscape=True)
    is_template = assignments is not None
    criteria, first_level = _write_criteria(book, problem, names, is_template)
    classes = write_classes(book, problem, is_template or bool(problem.cut_offs))
    columns: list[_Column] = [("alternative", list(problem.names), _TEXT)]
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
                criteria.address(index + 1, first_level, columns=len(criterion.levels)),
                "" if criterion.kind.is_ordered else "Choose a category, or type a new one.",
            )
    after_criteria = len(problem.criteria) + 1
    if headers[after_criteria : after_criteria + 1] == ("class",):
        data.drop_down(1, after_criteria, reach, classes, ASSIGNMENT_HINT)
    return dict(zip(problem.column_names, (*names, *other_names), strict=True))


def write_classes(book: Book, problem: Problem, with_cut_offs: bool = False) -> str:
    """Returns a formula for the list of classes, which grows and shrinks with it."""
    sheet = SheetWriter(book, "Classes")
    columns: list[_Column] = [("class (worst to best)", problem.classes, _TEXT)]
    if with_cut_offs:
        known = {each.on: each for each in problem.cut_offs}
        cut_offs = [known.get(place) for place in range(len(problem.classes))]
        columns.append((BEGINS_AT, [each.value if each else None for each in cut_offs], RIGHT | {"num_format": "0.0%"}))
        if any(each.assumed for each in problem.cut_offs):
            columns.append(("cut-off", [lists.ASSUMED if each and each.assumed else None for each in cut_offs], _TEXT))
    headers, cells, styles = zip(*columns, strict=True)
    sheet.set_widths([width_for(problem.classes, least=26), *[14] * (len(columns) - 1)], styles)
    sheet.listing(headers, cells, styles)
    if problem.order_guessed:
        sheet.put(0, len(columns), GUESSED_ORDER, LEFT)
    room = sheet.address(1, 0, rows=len(problem.classes) + _SPARE_CHOICES)
    return f"OFFSET({sheet.address(0, 0)},1,0,MAX(1,COUNTA({room})),1)"


def _write_criteria(book: Book, problem: Problem, names: list[str], is_template: bool) -> tuple[SheetWriter, int]:
    """Returns the sheet, and the column in which the levels begin."""
    criteria = problem.criteria
    n_levels = max([1, *(len(criterion.levels) for criterion in criteria)])
    columns: list[_Column] = [
        ("criterion", names, _TEXT),
        ("direction", [*map(_direction_cell, criteria)], _TEXT),
        ("unit", [each.unit for each in criteria], _TEXT),
        *_scorecard_columns(problem, is_template),
    ]
    first_level = len(columns)
    for at in range(n_levels):
        levels = [each.levels[at] if at < len(each.levels) else "" for each in criteria]
        columns.append(("" if at else "levels (worst to best)", levels, _TEXT))
    headers, cells, styles = zip(*columns, strict=True)
    sheet = SheetWriter(book, "Criteria", landscape=True)
    sheet.set_widths([width_for([header, *column]) for header, column, _ in columns], styles)
    sheet.listing(headers, cells, styles)
    sheet.drop_down(1, 1, len(criteria) + _SPARE_CHOICES, ["max", "min", "peak", "category"], _DIRECTION_HINT)
    return sheet, first_level


def _scorecard_columns(problem: Problem, is_template: bool) -> list[_Column]:
    """Only those that say something, or that a template offers."""
    criteria, scales = problem.criteria, [each.scale for each in problem.criteria]
    columns: list[_Column] = [
        (lists.WEIGHT, [each.weight for each in criteria], RIGHT),
        (lists.LOWEST, [each.low if each else None for each in scales], RIGHT),
        (lists.HIGHEST, [each.high if each else None for each in scales], RIGHT),
        (lists.SCALE, [lists.ASSUMED if each and each.assumed else None for each in scales], _TEXT),
        (lists.GROUP, [each.group or None for each in criteria], _TEXT),
        (lists.GROUP_WEIGHT, [problem.group_weights.get(each.group) for each in criteria], RIGHT),
    ]
    offered = (lists.WEIGHT, lists.LOWEST, lists.HIGHEST, lists.GROUP) if is_template else ()
    return [each for each in columns if each[0] in offered or any(cell is not None for cell in each[1])]


def _direction_cell(criterion: Criterion) -> str:
    """A guess is marked, so that it does not come back from the workbook as knowledge."""
    if criterion.suggested and not criterion.guessed:
        return f"{criterion.direction} (by its words)"
    if not criterion.guessed or criterion.hunch == "category":
        return str(criterion.direction)
    return f"{criterion.direction} ({'suggested' if criterion.suggested else 'confirmed'})"


def _example_columns(problem: Problem) -> list[_Column]:
    """One column of classes if that says it all; otherwise the exact credibilities, and beside them any open ranges."""
    given, is_example = problem.named_classes, problem.is_example
    columns: list[_Column] = []
    in_words = is_example if np.isin(given, (0, 1)).all() else problem.is_range
    if (in_numbers := is_example & ~in_words).any():
        for name, shares in zip(problem.classes, given.T, strict=True):
            columns.append((f"credibility: {name}", _only(shares, in_numbers), RIGHT | {"num_format": "0%"}))
    if problem.classes and (in_words.any() or not columns):
        words = np.where(in_words, np.array(problem.classes, dtype=object)[given.argmax(axis=1)], "")
        words[problem.is_range] = problem.given(np.flatnonzero(problem.is_range))
        columns.append(("class", words.tolist(), _TEXT))
    if (problem.weights != 1).any():
        columns.append(("example weight", _only(problem.weights, is_example | (problem.weights != 1)), RIGHT))
    if problem.excluded.any():
        columns.append(("excluded", ["yes" if mark else None for mark in problem.excluded], _TEXT))
    if problem.earlier.any():
        columns.append((EARLIER_HEADING, ["yes" if mark else None for mark in problem.earlier], _TEXT))
    return columns


def _only(numbers: Floats, shown: Mask) -> Floats:
    return np.where(shown, numbers, np.nan)
