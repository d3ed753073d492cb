"""A table as statements see it: they name its criteria, groups, levels and alternatives."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from mcda_core.errors import InputError
from mcda_core.problem.criterion import Criterion
from mcda_core.problem.table import Table
from mcda_core.statements.statement import Alternative, Score, Statement
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.texts import text_key

_MOST_SEARCHED = 5000


def applied_to(table: Table, statements: Iterable[Statement]) -> tuple[Statement, ...]:
    """The statements with all that they need of this table. Raises an `InputError` for one that does not fit it."""
    applied = []
    for statement in statements:
        try:
            applied.append(statement.about(TableSubject(table)))
        except InputError as error:
            raise InputError(f'The statement "{statement}" does not fit the table. {error}') from None
    return tuple(applied)


def still_fitting(table: Table, statements: Iterable[Statement]) -> tuple[Statement, ...]:
    """As `applied_to`, but without the statements that do not fit."""
    kept: list[Statement] = []
    for statement in statements:
        try:
            kept += applied_to(table, [statement])
        except InputError:
            continue
    return tuple(kept)


@dataclass(frozen=True)
class TableSubject:
    table: Table

    def members(self, name: str) -> tuple[str, ...]:
        if name in self.table.groups and name not in self.table.criterion_names:
            return tuple(self.table.criteria[index].name for index in self.table.groups[name])
        self._criterion(name)
        return ()

    def check_curve(self, criterion: str) -> None:
        if not self._criterion(criterion).kind.is_ordered:
            raise InputError(f"{quoted(criterion)} is a category, so it has no curve. Remove that statement.")

    def number(self, criterion: str, score: Score) -> float:
        self.check_curve(criterion)
        its = self._criterion(criterion)
        if not its.kind.sign:
            raise InputError(f"{quoted(criterion)} is best in the middle, so it has no better end. Remove it.")
        if its.levels and score not in its.levels:
            levels = listed(map(quoted, its.levels), 12)
            raise InputError(f"{quoted(criterion)} has no level {quoted(str(score))}. Choose among {levels}.")
        if not its.levels and isinstance(score, str):
            raise InputError(f"{quoted(criterion)} holds numbers, and {quoted(score)} is none. Give a number.")
        return float(its.levels.index(score) if isinstance(score, str) else score)

    def alternative(self, named: Alternative) -> Alternative:
        table = self.table
        row = self._row_called(named.name) if named.id is None else table.row_with_id(named.id)
        if row is None:
            raise InputError(f"{quoted(named.name)} has left the table. Remove that statement.")
        scores = tuple(score if score == score else None for score in table.scores[row].tolist())
        return Alternative(table.labels[row], int(table.ids[row]), scores)

    def _criterion(self, name: str) -> Criterion:
        if name not in self.table.criterion_names:
            groups = f" The groups are {', '.join(self.table.groups)}." if self.table.groups else ""
            raise InputError(
                f"It names {quoted(name)}, but the criteria are {', '.join(self.table.criterion_names)}.{groups} "
                "Correct or remove it."
            )
        return self.table.criteria[self.table.criterion_names.index(name)]

    def _row_called(self, name: str) -> int:
        table = self.table
        if name in table.labels:
            return table.labels.index(name)
        rows = [row for row, each in enumerate(table.names) if text_key(each) == text_key(name)]
        if len(rows) > 1:
            raise InputError(
                f"More than one row is called {quoted(name)}. Say which, as in {quoted(table.labels[rows[0]])}."
            )
        if rows:
            return rows[0]
        alike = get_close_matches(name, table.labels[:_MOST_SEARCHED], n=3)
        hint = f"The nearest: {listed(map(quoted, alike))}." if alike else "Type its name as the table has it."
        raise InputError(f"There is no alternative {quoted(name)}. {hint}")
