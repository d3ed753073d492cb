"""One small table, what it truly says, and ways to save it."""

import csv
import io
from pathlib import Path

import numpy as np
import openpyxl

from mcda_core.files.reading import ReadOptions, read_table

CASES = Path(__file__).parents[2] / "cases"
HEADINGS = ["Supplier", "Price (min)", "Quality (max)", "Risk (min)", "class"]
ROWS = [
    ["Müller", 1200.5, 7, "low", "Good"],
    ["Brandt", 3400.25, 5, "high", "Poor"],
    ["Costa", 999, 6, "medium", "Fair"],
    ["Dunn", 1500, 9, "low", "Good"],
    ["Eze", 2800, 3, "high", "Poor"],
    ["Fox", 1750, 8, "medium", ""],
]
TABLE = [HEADINGS, *ROWS]

# A longer table, with no stated direction.
HEAD = ["Offer", "Finish", "Outlay", "Weeks", "class"]
BODY = [
    [f"Firm {at}", 2 + at % 7, 200 + 37 * (at * 5 % 12), 3 + at * 7 % 9, ("Poor", "Fair", "Good", "")[at % 4]]
    for at in range(12)
]


def assert_is_the_table(reading):
    problem = reading.problem
    assert problem.names == ("Müller", "Brandt", "Costa", "Dunn", "Eze", "Fox")
    scales = {each.name.lower(): (each.direction, each.levels) for each in problem.criteria}
    assert scales == {"price": ("min", ()), "quality": ("max", ()), "risk": ("max", ("high", "medium", "low"))}
    assert {
        name.lower(): list(scores) for name, scores in zip(problem.criterion_names, problem.scores.T, strict=True)
    } == {
        "price": [1200.5, 3400.25, 999, 1500, 2800, 1750],
        "quality": [7, 5, 6, 9, 3, 8],
        "risk": [2, 0, 1, 2, 0, 1],
    }
    assert problem.classes == ("Poor", "Fair", "Good")
    np.testing.assert_array_equal(problem.credibilities, [*np.eye(3)[[2, 0, 1, 2, 0]], np.zeros(3)])


def as_csv(rows, delimiter=",", encoding="utf-8", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, **dialect).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows=None, prepare=None, **sheets):
    """`prepare` is called with the first sheet, to merge or format its cells."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, its_rows in (sheets or {"Sheet1": rows}).items():
        sheet = book.create_sheet(name)
        for row in its_rows:
            sheet.append([None if cell == "" else cell for cell in row])
    if prepare:
        prepare(book.worksheets[0])
    book.save(data := io.BytesIO())
    return data.getvalue()


def read(table, **options):
    """Read text, bytes or rows."""
    data = table.encode() if isinstance(table, str) else table if isinstance(table, bytes) else as_csv(table)
    return read_table(data, options=ReadOptions(**options))


def said(reading):
    return "\n".join([*map(str, reading.assumptions), *reading.warnings])


def changed(row, column, cell):
    """The table with one cell changed; the headings are row 0."""
    rows = [list(each) for each in TABLE]
    rows[row][column] = cell
    return rows


STATED = [("Finish", "max", False), ("Outlay", "min", False), ("Weeks", "min", False)]


def directions(problem):
    assert problem.names == tuple(row[0] for row in BODY)
    np.testing.assert_array_equal(problem.scores, [row[1:4] for row in BODY])
    return [(each.name, each.direction, each.suggested) for each in problem.criteria]
