"""Faults in a table that would otherwise pass unnoticed."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from mcda_core.engine.selection import associations
from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import is_gap, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.name_finding import counts_rows
from mcda_core.files.reading.roles.running_totals import running_totals
from mcda_core.problem import Problem
from mcda_core.problem.kinds import gaps_in_words
from mcda_core.support.phrases import counted, listed, quoted

_FEWEST_FOR_A_PATTERN = 6
"""In fewer rows, scores count up or repeat another column's by chance."""
_FEWEST_TO_GIVE_AWAY, _FEWEST_OUTSIDE_ONE_CLASS = 12, 4
"""With fewer examples, some criterion separates the classes by chance."""
_SCORES_A_CLASS = 4
"""With more different scores than this for each class, the column is a measurement and not a code."""
_GAPS_SEARCHED = 5000
"""Enough to meet every mark that a table uses for a gap."""


def check_cells(table: Table, ignored: Sequence[str], notes: Notes) -> None:
    """Refuse rows whose cells have slipped sideways, and formulas that have no results."""
    sheet, rows = table.sheet, set(table.rows)
    used = {column.index for column in table.columns} - {table.find(name).index for name in ignored}

    def within(cells: Sequence[tuple[int, int]]) -> list[tuple[int, int]]:
        turn = -1 if table.criteria_in_rows else 1
        return [cell for cell in cells if cell[::turn][0] in rows and cell[::turn][1] in used]

    cure = (
        "Open the workbook in a spreadsheet program, recalculate it (Ctrl+Shift+F9 in LibreOffice), and save it again."
    )
    if empty := within(sheet.uncalculated):
        raise InputError(f"{sheet.place(*empty[0])} has a formula that was saved without its result. {cure}")
    if zeros := within(sheet.zeroed):
        notes.warn(
            f"{sheet.place(*zeros[0])} has a formula whose saved result is 0 ({counted(len(zeros), 'such cell')} in "
            f"all). That is how programs save a formula that nothing has calculated. If in doubt: {cure}"
        )
    if table.criteria_in_rows or not sheet.uneven:
        return
    allowed = sheet.uneven.get(table.header_row - 1, 0)
    last = max((column.index for column in table.columns if column.has_heading), default=-1)
    for row in table.rows:
        if sheet.uneven.get(row, 0) > allowed and row in sheet.uneven and _overflows(table, row, last):
            raise InputError(
                f"Row {row + 1} has more cells than the headings, so its scores may have slipped sideways. "
                f'Put quotation marks around any name or number that contains "{sheet.delimiter}".'
            )
    if short := [row + 1 for row in table.rows if sheet.uneven.get(row, 0) < min(allowed, 0)]:
        notes.warn(f"Some rows stop early, and their last cells were read as empty: row {listed(short)}.")


def _overflows(table: Table, row: int, last_heading: int) -> bool:
    cells = table.sheet.rows[row]
    if any(cell != "" for cell in cells[last_heading + 1 :]):
        return True
    # With an empty last cell the overflow hides, but one row alone with a spare separator gives it away.
    return sum(extra > 0 for extra in table.sheet.uneven.values()) < len(table.rows) / 4 and cells[last_heading] != ""


def warn_of_gaps(
    table: Table, columns: list[Column], scores: np.ndarray, sorted_as: Problem, are_reviews: bool, notes: Notes
) -> None:
    gaps = np.isnan(scores)
    if not gaps.any():
        return
    row, index = np.argwhere(gaps)[0]
    cells = {columns[at].cells[each] for each, at in np.argwhere(gaps)[:_GAPS_SEARCHED]}
    marks = sorted(quoted(text_of(cell)) for cell in cells if cell != "" and is_gap(cell))
    typed = f" ({listed(marks)} counted as missing)" if marks else ""
    others = f", like {counted(int(gaps.sum()) - 1, 'other cell')}" if gaps.sum() > 1 else ""
    is_scorecard = sorted_as.stated_weights is not None and not sorted_as.is_example.any()
    policy = "the other reviews count alone" if are_reviews else gaps_in_words(sorted_as.missing, is_scorecard)
    notes.warn(f"{table.place(columns[index], row)} has no score{others}{typed}. For now, {policy}.")


def warn_of_names(problem: Problem, notes: Notes) -> None:
    if len(set(problem.names)) < len(problem) and problem.period_column is None and not problem.earlier.any():
        pairs = zip(problem.names, problem.labels, strict=True)
        repeated = dict.fromkeys(name for name, label in pairs if name != label)
        names = listed(map(quoted, repeated), most=3)
        notes.assume(f"Rows that share a name are kept apart, but count as one alternative in the test: {names}.")


def warn_of_criteria(columns: list[Column], problem: Problem, notes: Notes) -> None:
    rows = associations.thinned(np.flatnonzero(problem.is_example & ~problem.is_range))
    seen: dict[bytes, str] = {}
    for column, criterion, scores in zip(columns, problem.criteria, problem.scores.T, strict=True):
        name, known = quoted(criterion.name), scores[~np.isnan(scores)]
        if len(problem) > 1 and (len(known) == 0 or known.min() == known.max()):
            notes.warn(f"{name} has the same score throughout, so it cannot tell alternatives apart.")
        elif len(problem) >= _FEWEST_FOR_A_PATTERN and counts_rows(column):
            notes.warn(f"{name} counts up row by row, like an id. Leave it out if it is no criterion.")
        elif len(problem) >= _FEWEST_FOR_A_PATTERN and (twin := seen.setdefault(scores.tobytes(), name)) != name:
            notes.warn(f"{name} has the same scores as {twin}. Leave one out if it is a copy.")
        elif len(columns) > 1 and _gives_class_away(scores[rows], problem.credibilities[rows]):
            _say_that_it_gives_the_class_away(criterion.name, scores, problem, notes)


def _say_that_it_gives_the_class_away(name: str, scores: np.ndarray, problem: Problem, notes: Notes) -> None:
    """What an ABC analysis ranks by is the very thing to judge by, and no leak."""
    numbers = {each.name: each.numbers for each in problem.others if each.holds == "numbers"}
    numbers |= dict(zip(problem.criterion_names, problem.scores.T, strict=True))
    running = running_totals(numbers)
    if name not in running and any(
        (np.diff(scores[np.lexsort((-scores, numbers[each]))]) <= 0).all() for each in running
    ):
        notes.assume(f"The classes are bands of {quoted(name)}, so the other criteria will count for little.")
    else:
        notes.warn(
            f"{quoted(name)} alone gives away every example's class. If the classes were made from it, or it from "
            "them, leave it out: the other criteria would count for nothing."
        )


def _gives_class_away(scores: np.ndarray, credibilities: np.ndarray) -> bool:
    """Each class has a stretch of the scale to itself, in more examples than chance would explain."""
    known = ~np.isnan(scores)
    if known.sum() < _FEWEST_TO_GIVE_AWAY:
        return False
    scores, classes = scores[known], credibilities[known].argmax(axis=1)
    present, sizes = np.unique(classes, return_counts=True)
    spans = sorted((scores[classes == each].min(), scores[classes == each].max()) for each in present)
    # A score that was rounded after the classes were cut from it can sit on both sides of a boundary.
    touching = len(np.unique(scores)) > _SCORES_A_CLASS * len(present)
    apart = all(high < low or (touching and high == low) for (_, high), (low, _) in pairwise(spans))
    return apart and sizes.sum() - sizes.max() >= _FEWEST_OUTSIDE_ONE_CLASS
