"""The overrides that a table brings in columns of their own."""

from collections.abc import Sequence
from datetime import date

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import is_gap, label_key, text_of, words_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.cells.headings import OVERRIDE_HEADINGS
from mcda_core.files.reading.outcome import Notes
from mcda_core.files.reading.roles.column_roles import Roles
from mcda_core.problem import Override
from mcda_core.support.dates import date_in
from mcda_core.support.phrases import counted, listed, quoted


def overrides_in(table: Table, roles: Roles, classes: Sequence[str], notes: Notes) -> tuple[Override, ...]:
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

    if decided is None:
        return ()
    overrides, undated = [], 0
    for row in range(len(table.rows)):
        if is_gap(text(decided, row)) and text(decided, row) not in places:
            continue
        if not text(reasons, row):
            raise InputError(
                f'{table.place(reasons or decided, row)}: an override needs a reason. Type one under "override reason".'
            )
        if (day := date_in(text(days, row)) if text(days, row) else date.today()) is None:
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
