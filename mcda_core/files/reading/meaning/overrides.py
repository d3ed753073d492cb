"""What a table holds beside its criteria and examples: the user's other columns, overrides, and a sheet of rules."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from typing import cast

import numpy as np

from mcda_core.decision.laying_down import with_limit, with_rule
from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Sheet, is_gap, key_of, label_key, text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.headings import OVERRIDE_HEADINGS
from mcda_core.files.reading.meaning.number_columns import NumberReader
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.roles import Roles, results_columns
from mcda_core.problem import Override, Problem, TableColumn
from mcda_core.problem.rules import Test
from mcda_core.support.phrases import counted, listed, quoted

RULE_HEADINGS = ("kind", "class", "column", "test", "value")
_DATE_LAYOUTS = (
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d.%m.%Y",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d %b %Y",
    "%d-%b-%Y",
    "%d %B %Y",
    "%b %d, %Y",
)


def with_side_columns(problem: Problem, table: Table, roles: Roles, options: ReadOptions, notes: Notes) -> Problem:
    made_by_a_model, taken, others = results_columns(table), set(problem.criterion_names), []
    for column in table.columns:
        is_blank = not column.has_heading and not column.filled
        if roles.of.get(column, "ignored") == "ignored" and column not in made_by_a_model and not is_blank:
            name = next(
                each
                for each in (column.heading.text, column.name, f"{column.name} ({column.index + 1})")
                if each and each not in taken
            )
            taken.add(name)
            others.append(_kept(table, column, name, options))
    return replace(problem, others=tuple(others), overrides=_overrides(table, roles, problem.classes, notes))


def _kept(table: Table, column: Column, name: str, options: ReadOptions) -> TableColumn:
    """A column that is not used stops no reading. A cell that is not plainly a number is none, and a rule flags it."""
    cells, numbers = column.as_typed or column.cells, np.full(len(column.cells), np.nan)
    if column.is_numeric and not column.holds_dates:
        clean = (
            column
            if column.plain_numbers is not None
            else replace(column, cells=[cell if column.numerals.get(cell) else "" for cell in column.cells])
        )
        with suppress(InputError):
            numbers = NumberReader(table, options, Notes()).read(clean)[0]
    return TableColumn(name, tuple(map(text_of, cells)), numbers)


def _overrides(table: Table, roles: Roles, classes: Sequence[str], notes: Notes) -> tuple[Override, ...]:
    columns = {words_of(column.name): column for column in roles.all("override")}
    decided, reasons, days, replaced = (columns.get(heading) for heading in OVERRIDE_HEADINGS)
    places = {label_key(name): index for index, name in enumerate(classes)} | {
        name: at for at, name in enumerate(classes)
    }

    def text(column: Column | None, row: int) -> str:
        return text_of((column.as_typed or column.cells)[row]) if column else ""

    def class_in(column: Column, row: int) -> int:
        if (found := places.get(text(column, row), places.get(label_key(text(column, row))))) is None:
            known = listed(map(quoted, classes)) or "not named yet"
            raise InputError(
                f"{table.place(column, row)}: {quoted(text(column, row))} is no class. The classes are {known}."
            )
        return found

    overrides, undated = [], 0
    for row in range(len(table.rows)) if decided else ():
        if decided is None or (is_gap(text(decided, row)) and text(decided, row) not in places):
            continue
        if not text(reasons, row):
            raise InputError(
                f'{table.place(reasons or decided, row)}: an override needs a reason. Type one under "override reason".'
            )
        if (day := _day(text(days, row)) if text(days, row) else date.today()) is None:
            raise InputError(
                f"{table.place(days or decided, row)}: {quoted(text(days, row))} is not plainly one date. "
                f"Write it as {date.today()}, or leave it empty."
            )
        undated += not text(days, row)
        was = class_in(replaced, row) if replaced and text(replaced, row) else None
        overrides.append(Override(row, class_in(decided, row), text(reasons, row), day, was))
    if undated:
        notes.assume(f"{counted(undated, 'override has', 'overrides have')} no date, and got that of this reading.")
    return tuple(overrides)


def _day(text: str) -> date | None:
    """As a spreadsheet may have saved it again. None unless it can be read in just one way."""
    readings = set()
    for layout in _DATE_LAYOUTS:
        with suppress(ValueError):
            readings.add(datetime.strptime(re.sub(r"[ T]\d+:.*", "", text), layout).date())
    return readings.pop() if len(readings) == 1 else None


def with_rules_in(sheets: Sequence[Sheet], problem: Problem, notes: Notes) -> Problem:
    """The knock-outs and limits on a sheet "Rules", as a results workbook has it."""
    for sheet in sheets:
        if key_of(sheet.name) != "rules" or not sheet.rows or tuple(map(words_of, sheet.rows[0][:5])) != RULE_HEADINGS:
            continue
        for index, row in enumerate(sheet.rows[1:], 1):
            kind, name, column, test, value = map(text_of, row[:5])
            try:
                if words_of(kind) == "knock out":
                    problem = with_rule(problem, column, cast(Test, test), value, name)
                elif words_of(kind) == "limit":
                    problem = with_limit(problem, name, value, column)
                elif kind:
                    raise InputError(f'{quoted(kind)} must be "knock-out" or "limit".')
            except InputError as error:
                raise InputError(f"{sheet.place(index, 0)}: {error}") from None
        found = counted(len(problem.knock_outs), "knock-out"), counted(len(problem.limits), "limit")
        notes.assume(f'The sheet "Rules" gave {" and ".join(found)}.')
    return problem
