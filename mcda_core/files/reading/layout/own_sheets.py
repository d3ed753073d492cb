"""The layout of the sheets that a results workbook has beside its table, for the writer and the reader alike."""

from collections.abc import Sequence
from dataclasses import dataclass

from mcda_core.decision.steps import SOURCES
from mcda_core.files.reading.cells.cells import Cell, Sheet, key_of, words_of


@dataclass(frozen=True)
class OwnSheet:
    name: str
    headings: tuple[str, ...]

    def among(self, sheets: Sequence[Sheet]) -> Sheet | None:
        """A user's sheet may have the same name, but hardly the same headings too."""
        for sheet in sheets:
            first = sheet.rows[0][: len(self.headings)] if sheet.rows else []
            if key_of(sheet.name) == key_of(self.name) and [*map(words_of, first)] == [*map(words_of, self.headings)]:
                return sheet
        return None


RULES = OwnSheet("Rules", ("kind", "class", "column", "test", "value"))
COLUMNS = OwnSheet("Columns", ("other column", "holds", "unit", "levels"))
SETUP = OwnSheet("Setup", ("to learn the same model", "value", "and", "up to"))

ROWS_WRITTEN, PERIODS = "rows on Data", "periods in"
GAPS, GAPS_ON, UNCHANGEABLE, NOT_KEPT = "gaps", "gaps on", "cannot be changed", "not in this workbook"


def is_results_workbook(sheets: Sequence[Sheet]) -> bool:
    """The first release wrote no sheet "Setup"."""
    return bool(SETUP.among(sheets)) or {"assignments", "workings"} <= {key_of(sheet.name) for sheet in sheets}


def setup_entries(sheets: Sequence[Sheet], label: str) -> list[list[Cell]]:
    """The cells after the label, for each row of the sheet "Setup" that has it."""
    sheet = SETUP.among(sheets)
    return [row[1:] for row in sheet.rows[1:] if key_of(row[0]) == key_of(label)] if sheet else []


def is_as_written(sheet: Sheet, sheets: Sequence[Sheet]) -> bool:
    """It is a table that Credisort wrote and has gained no row, so each row is an alternative, however odd."""
    if len(sheet.rows) < 2 or sheet.rows[0][0] != "alternative":
        return False
    if not sheet.name and sheet.rows[0][1:3] == ["class", "value"] and "decided by" in sheet.rows[0]:
        source = sheet.rows[0].index("decided by")
        return all(row[source] in SOURCES for row in sheet.rows[1:])
    return sheet.name == "Data" and [row[0] for row in setup_entries(sheets, ROWS_WRITTEN)] == [len(sheet.rows) - 1]
