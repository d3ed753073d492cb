"""The roles that a table's columns have been given so far."""

from dataclasses import dataclass, field

from mcda_core.files.reading.cells.columns import Column, Table
from mcda_core.files.reading.outcome import Notes, Role
from mcda_core.support.phrases import quoted


@dataclass
class Roles:
    table: Table
    of: dict[Column, Role] = field(default_factory=dict)
    class_of: dict[Column, str] = field(default_factory=dict)
    """The class of each credibility column."""

    def all(self, role: Role) -> list[Column]:
        return sorted((column for column, its in self.of.items() if its == role), key=lambda column: column.index)

    def one(self, role: Role) -> Column | None:
        return next(iter(self.all(role)), None)

    @property
    def free(self) -> list[Column]:
        """The columns that have no role yet."""
        return [column for column in self.table.columns if column not in self.of]

    @property
    def used(self) -> list[Column]:
        """Those that the problem does not keep among its other columns."""
        return [column for column, role in self.of.items() if role not in ("ignored", "periods")]

    def take_names(self, column: Column, notes: Notes) -> None:
        self.of[column] = "names"
        notes.assume(f"{quoted(column.name)} holds the names.", "names_column")
