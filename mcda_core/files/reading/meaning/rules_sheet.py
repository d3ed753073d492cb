"""The knock-outs and limits on a sheet "Rules", as a results workbook has it."""

from collections.abc import Sequence
from typing import cast

from mcda_core.decision.laying_down import UnknownLevel, with_limit, with_rule
from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Percentage, Sheet, text_of, words_of
from mcda_core.files.reading.layout.own_sheets import RULES
from mcda_core.files.reading.options import AmbiguityError, Choice, ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem import Problem
from mcda_core.problem.rules import Test
from mcda_core.support.phrases import counted, quoted


def with_rules_in(sheets: Sequence[Sheet], problem: Problem, options: ReadOptions, notes: Notes) -> Problem:
    if (sheet := RULES.among(sheets)) is None:
        return problem
    for index, row in enumerate(sheet.rows[1:], 1):
        try:
            problem = _with_row(problem, row, options, notes)
        except AmbiguityError:
            raise
        except UnknownLevel as error:
            keep = Choice("Keep the rule, although no row has that level", "keep_rules", True)
            raise AmbiguityError(f"{sheet.place(index, 4)}: {error}", [keep]) from None
        except InputError as error:
            raise InputError(f"{sheet.place(index, 0)}: {error}") from None
    found = counted(len(problem.knock_outs), "knock-out"), counted(len(problem.limits), "limit")
    notes.assume(f'The sheet "Rules" gave {" and ".join(found)}.')
    return problem


def _with_row(problem: Problem, row: Sequence[Cell], options: ReadOptions, notes: Notes) -> Problem:
    kind, name, column, test = map(text_of, row[:4])
    value = text_of(row[4]) if isinstance(row[4], Percentage) else row[4]
    if kind and column:
        notes.ask_now(problem.find_column(column))
    if words_of(kind) == "knock out":
        return with_rule(problem, column, cast(Test, test), value, name, options.keep_rules)
    if words_of(kind) == "limit":
        return with_limit(problem, name, value, column)
    if kind:
        raise InputError(f'{quoted(kind)} must be "knock-out" or "limit".')
    return problem
