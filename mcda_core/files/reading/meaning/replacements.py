"""Texts that the user has asked to read as others, in the whole table or in one column."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from mcda_core.files.reading.cells.cells import Cell, column_letter, key_of, text_of
from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.options import AmbiguityError, Choice, in_column
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import counted, listed, quoted

UNREADABLE = "(unreadable)"
"""As a text to make a gap of, it stands for every cell of its column that would otherwise be a question."""
_MOST_ASKED_SINGLY = 8


def with_replacements(table: Table, replacements: Mapping[str, str], notes: Notes) -> Table:
    texts = {key_of(old): new.strip() for old, new in replacements.items()}
    touched: dict[str, list[str]] = {}

    def replaced(column: Column) -> Column:
        names = (column.name, column.heading.text, column_letter(column.index))
        starts = [key_of(in_column(name, "")) for name in names]
        own = {
            old[len(start) :].strip(): new for old, new in texts.items() for start in starts if old.startswith(start)
        }
        by_key = texts | own
        # A text that is read as another, which in turn is declared a gap, is a gap.
        by_key = {old: "" if by_key.get(key_of(new)) == "" else new for old, new in by_key.items()}
        column = replace(column, unreadable_are_gaps=by_key.get(UNREADABLE) == "")
        changes = {cell: by_key[key] for cell in set(column.cells) if (key := key_of(cell)) in by_key}
        for key in {key_of(cell) for cell, new in changes.items() if new != cell} - set(own):
            touched.setdefault(key, []).append(column.name)
        if not changes:
            return column
        return replace(column, cells=[changes.get(cell, cell) for cell in column.cells], as_typed=column.cells)

    table = replace(table, columns=tuple(map(replaced, table.columns)))
    for old in replacements:
        if len(names := touched.get(key_of(old), [])) > 1:
            notes.assume(
                f"{quoted(old)} was replaced in {listed(map(quoted, names))}. "
                f"To replace it in one column alone, write {quoted(in_column(names[-1], old))}.",
                "replacements",
            )
    return table


def ask_about_cells(
    table: Table,
    column: Column,
    faults: Mapping[Cell, str],
    readings: Callable[[Cell], Mapping[str, str]],
    otherwise: Sequence[Choice] = (),
) -> list[AmbiguityError]:
    """A question for each cell that cannot be read, or one for them all if they are many.

    `faults` says what is wrong with each, and `readings` gives the texts that it may mean, as they are to be shown.
    The choices `otherwise` are about the whole column, so they are offered once.
    """
    questions: list[AmbiguityError] = []
    are_many = len(faults) > _MOST_ASKED_SINGLY
    for cell, fault in faults.items():
        text, start = text_of(cell), f"{table.place_of(column, cell)}: {quoted(text_of(cell))} {fault}."
        if are_many:
            more = counted(sum(column.counts[each] for each in faults) - 1, "other cell")
            examples = listed(quoted(text_of(each)) for each in list(faults)[1:4])
            message = f"{start} Nor can {more} be read, such as {examples}. Correct them, or say how to read them."
            gaps = Choice.replacing("Treat all such cells as missing", column.name, {UNREADABLE: ""})
            return [AmbiguityError(message, [gaps, *otherwise])]
        # What a replacement has put there is cured by replacing what was typed.
        typed = text_of((column.as_typed or column.cells)[column.cells.index(cell)])
        choices = [
            *(
                Choice.replacing(f"Read it as {shown}", column.name, {typed: new})
                for new, shown in readings(cell).items()
            ),
            Choice.replacing(f"Treat {quoted(text)} as missing", column.name, {typed: ""}),
            *([_without_its_row(table, column, cell)] if column.counts[cell] == 1 else ()),
            *(() if questions else otherwise),
        ]
        questions.append(AmbiguityError(f"{start} Correct the cell, or say how to read it.", choices))
    return questions


def _without_its_row(table: Table, column: Column, cell: Cell) -> Choice:
    place = table.rows[column.cells.index(cell)]
    return Choice(f"Leave out {table.line(place)}", "ignore_rows", (place + 1,))
