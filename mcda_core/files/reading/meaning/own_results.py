"""What comes back from Credisort's own downloads beside the table, and a warning for whatever cannot."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from inspect import signature
from itertools import product
from typing import Any, cast

import numpy as np

from mcda_core.errors import InputError
from mcda_core.files.reading.ballots.rows import RowFinder
from mcda_core.files.reading.ballots.votes import typed_ballot
from mcda_core.files.reading.cells.cells import Cell, Sheet, key_of, text_of, words_of
from mcda_core.files.reading.cells.columns import Table
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.layout import own_sheets
from mcda_core.files.reading.layout.own_sheets import SETUP, is_results_workbook, setup_entries
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.roles import results_columns
from mcda_core.problem import MissingPolicy, Problem
from mcda_core.problem.pooling import follows_votes, tally
from mcda_core.problem.subject import applied_to
from mcda_core.settings import Settings
from mcda_core.statements import KINDS, Statement
from mcda_core.support.phrases import counted, listed

_WHOLE_NUMBERS = ("segments", "random_state")
_YES_OR_NO = ("sharpen", "keep_weights")


def with_own_layout(sheets: Sequence[Sheet], table: Table, options: ReadOptions) -> ReadOptions:
    """Our own tables have a row for each alternative, and a workbook says which column has the periods."""
    is_workbook = key_of(table.sheet.name) == "data" and SETUP.among(sheets) is not None
    if options.raters is None and (is_workbook or results_columns(table)):
        options = replace(options, raters="")
    if options.periods is None and is_workbook:
        names = [text_of(row[0]) for row in setup_entries(sheets, own_sheets.PERIODS)]
        options = replace(options, periods=next(filter(table.match, names), ""))
    return options


def with_own_results(
    sheets: Sequence[Sheet], table: Table, problem: Problem, options: ReadOptions, notes: Notes
) -> Problem:
    """The problem with the ballots and the policies for gaps of a results workbook."""
    _warn_of_a_csv(table, notes)
    by_name = {key_of(sheet.name): sheet for sheet in sheets}
    if key_of(table.sheet.name) != "data" or not is_results_workbook(sheets):
        return problem
    if "ballots" in by_name:
        problem = _with_ballots(problem, by_name["ballots"], notes)
    if not SETUP.among(sheets):
        lost = "the priorities, settings and statements" if "priorities" in by_name else "the settings and statements"
        notes.warn(
            f"This workbook does not bring back {lost} of its model, nor what a gap counts as. Unless you set them "
            "again, the decisions may differ. Its project file keeps them all."
        )
        return problem
    for row in setup_entries(sheets, own_sheets.NOT_KEPT):
        notes.warn(text_of(row[0]))
    with _on_setup():
        return _with_policies(sheets, problem, options)


def _warn_of_a_csv(table: Table, notes: Notes) -> None:
    sources = (column for column in results_columns(table) if words_of(column.name) == "decided by")
    if any({"rule", "limit"} & set(column.cells) for column in sources):
        notes.warn(
            "Knock-outs or limits settled some decisions in this file, and a CSV does not carry them. Lay them down "
            "again, or upload the workbook instead."
        )


def _with_ballots(problem: Problem, sheet: Sheet, notes: Notes) -> Problem:
    """They are not pooled afresh: the table has each row's class, even one that was set apart from the votes."""
    remarks: list[str] = []
    try:
        table = RowFinder(problem).own_table(sheet)
        names = {column: text_of(cell) for column, cell in enumerate(sheet.rows[0]) if column and cell != ""}
        ballots = tuple(typed_ballot(name, table, column, problem, remarks) for column, name in names.items())
        problem = replace(problem, ballots=ballots)
    except InputError as error:
        notes.warn(f"The ballots were not brought back, since they no longer fit the table. {error}")
    else:
        notes.assume(f'The sheet "Ballots" gave the votes of {counted(len(problem.ballots), "participant")}.')
        notes.warnings += [f'On the sheet "Ballots", {remark}' for remark in remarks]
        if len(rows := np.flatnonzero((tally(problem)[1] > 0) & ~follows_votes(problem))):
            apart = listed([problem.labels[row] for row in rows], 5)
            notes.warn(f'The class of {apart} on the sheet "Data" is not what the votes come to. That class stands.')
    return problem


def _criterion(problem: Problem, cell: Cell) -> str | None:
    """None if the column is no criterion any more."""
    found = problem.columns_called(text_of(cell))
    return found[0] if len(found) == 1 and found[0] in problem.criterion_names else None


def _with_policies(sheets: Sequence[Sheet], problem: Problem, options: ReadOptions) -> Problem:
    if not options.missing:
        for policy, *_ in setup_entries(sheets, own_sheets.GAPS):
            problem = replace(problem, missing=cast(MissingPolicy, policy))
    changes: list[tuple[Cell, dict[str, Any]]] = [
        *((row[0], {"missing": row[1]}) for row in setup_entries(sheets, own_sheets.GAPS_ON)),
        *((row[0], {"changeable": False}) for row in setup_entries(sheets, own_sheets.UNCHANGEABLE)),
    ]
    for cell, change in changes:
        if name := _criterion(problem, cell):
            problem = problem.with_criterion(problem.criterion_names.index(name), **change)
    return problem


def own_settings(sheets: Sequence[Sheet], table: Table, problem: Problem, notes: Notes) -> Settings:
    """Those of the model in a results workbook, with its statements applied to the problem."""
    if key_of(table.sheet.name) != "data" or (sheet := SETUP.among(sheets)) is None:
        return Settings()
    given: dict[str, Any] = {}
    with _on_setup():
        for name in (each.name for each in fields(Settings) if each.name != "statements"):
            for value, *_ in setup_entries(sheets, name):
                if name in _YES_OR_NO:
                    given[name] = {"yes": True, "no": False}.get(key_of(value), value)
                else:
                    given[name] = int(value) if name in _WHOLE_NUMBERS else value
        kinds = {key_of(kind.label): kind for kind in KINDS}
        rows = [(kinds[key_of(label)], cells) for label, *cells in sheet.rows[1:] if key_of(label) in kinds]
        return Settings(**given, statements=tuple(each for row in rows for each in _statement(*row, problem, notes)))


@contextmanager
def _on_setup() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise InputError(f'Sheet "Setup": {error} Correct that row, or delete the sheet.') from None


def _statement(kind: type[Statement], cells: list[Cell], problem: Problem, notes: Notes) -> tuple[Statement, ...]:
    """The first reading of the cells that makes a statement and fits the table. If none fits, there is a warning."""
    cells = cells[: sum(each.kind != each.KEYWORD_ONLY for each in signature(kind).parameters.values())]
    while cells and cells[-1] == "":
        cells.pop()
    faults: list[str] = []
    misfits: list[InputError] = []
    for arguments in product(*(_readings(cell, problem) for cell in cells)):
        try:
            statement = kind(*arguments)
        except (TypeError, InputError) as error:
            faults.append(str(error) if isinstance(error, InputError) else f'"{kind.label}" lacks a name or a number.')
            continue
        try:
            return applied_to(problem, [statement])
        except InputError as error:
            misfits.append(error)
    if not misfits:
        raise InputError(faults[0])
    notes.warn(f'A statement on the sheet "Setup" was left out. {misfits[0]}')
    return ()


def _readings(cell: Cell, problem: Problem) -> list[Cell]:
    """A spreadsheet makes a number of the level 2, and a text of a number that is typed among texts."""
    if not isinstance(cell, str):
        return [float(cell), text_of(cell)]
    numeral, name = parse_numeral(cell), _criterion(problem, cell)
    numbers = [numeral.value / (100 if numeral.unit == "%" else 1)] if numeral else []
    return [cell, *numbers, *([name] if name and name != cell else [])]
