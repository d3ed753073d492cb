"""Another file for an open project: is it a correction, more rows, the next round or a new project?"""

import re
from dataclasses import dataclass
from typing import Literal

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import text_of
from mcda_core.files.reading.cells.columns import Column
from mcda_core.files.reading.cells.headings import is_id_heading
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.meaning.preparation import open_table
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem import Problem
from mcda_core.problem.groups import Alternatives
from mcda_core.project import Project
from mcda_core.support.headings import pair_up
from mcda_core.support.phrases import counted
from mcda_core.support.texts import text_key

Use = Literal["correction", "more", "round", "new"]

_ROWS_COMPARED = 200
_MOSTLY_THE_SAME = 0.75


@dataclass(frozen=True)
class Suggestion:
    use: Use
    reason: str


def suggest_use(project: Project, data: bytes, filename: str) -> Suggestion:
    """By the file's headings, by how many of its rows the table has, and by whether those still have their scores."""
    problem = project.problem
    try:
        _, table = open_table(data, filename, ReadOptions(), Notes())
    except InputError:
        return Suggestion("correction", "")
    pairs = pair_up(problem.column_spellings, [column.spellings for column in table.columns])
    columns = {problem.column_names[at]: table.columns[other] for at, other in pairs.items()}
    if 2 * len(set(columns) & set(problem.criterion_names)) < len(problem.criteria) + 1 and table.header_row:
        return Suggestion("new", "It has other columns than this table.")
    current = problem.of_this_round
    rows = _known_rows(current, [each for each in table.columns if each not in columns.values()], columns)
    known = len(set(rows[rows >= 0].tolist()))
    is_mostly_known = (rows >= 0).mean() >= 0.5 or 2 * known >= len(set(current.names))
    if is_mostly_known and _keep_their_scores(current, rows, columns):
        return Suggestion("correction", f"It has {known:,} of the table's {counted(len(current), 'alternative')}.")
    reason = "Its rows have other scores than before" if is_mostly_known else "Its rows are new"
    if project.results is None or current.period_column:
        return Suggestion("more", f"{reason}.")
    if problem.limits or problem.overrides:
        return Suggestion("round", f"{reason}, and as more rows they could change decisions that were made.")
    is_later = is_mostly_known or _years(filename) > _years(project.name) > []
    return (
        Suggestion("round", f"{reason}, and seem to be of a later time.")
        if is_later
        else Suggestion("more", f"{reason}.")
    )


def _known_rows(problem: Problem, unmatched: list[Column], matched: dict[str, Column]) -> np.ndarray:
    """For each row of the file, a row of the table with its id or name, or -1. The column that finds most counts."""
    sides = [(problem.column(name).texts, column) for name, column in matched.items() if is_id_heading(name)]
    sides += [(problem.names, column) for column in unmatched]
    found = [np.full(len([*matched.values(), *unmatched][0].cells), -1)]
    for texts, column in sides:
        known = {text_key(text): row for row, text in enumerate(texts) if text}
        rows = {cell: known.get(text_key(text_of(cell)), -1) for cell in set(column.cells)}
        found.append(np.array([rows[cell] for cell in column.cells]))
    if all(map(str.isdecimal, problem.names)):
        found.append(np.where(np.arange(len(found[0])) < len(problem), np.arange(len(found[0])), -1))
    return max(found, key=lambda rows: len(set(rows.tolist())))


def _keep_their_scores(problem: Problem, rows: np.ndarray, columns: dict[str, Column]) -> bool:
    """Those who apply again have old names and new scores. A name may have several scores, by reviewer or period."""
    shared, names = np.flatnonzero(rows >= 0)[:_ROWS_COMPARED].tolist(), Alternatives.named(problem.names).of_row
    same = []
    for name in (each.name for each in problem.criteria if each.name in columns and not each.levels):
        owners, numbers = names, problem.numbers(name)
        if problem.reviews and (cells := problem.reviews.column(name)):
            owners, numbers = names[problem.rows_with_ids(problem.reviews.about)], cells.numbers
        for at in shared:
            if numeral := parse_numeral(columns[name].cells[at]):
                same.append(not {*numeral[:2]}.isdisjoint(numbers[owners == names[rows[at]]].tolist()))
    return not same or sum(same) >= _MOSTLY_THE_SAME * len(same)


def _years(text: str) -> list[str]:
    return re.findall(r"(?<!\d)20\d\d(?!\d)", text)[-1:]
