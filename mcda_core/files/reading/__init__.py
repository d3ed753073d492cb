"""The one reader of tables, for the app and the command alike.

bytes → sheets of cells → a table of columns → a role for each column → a problem, with every guess stated.
"""

from mcda_core.files.reading.cells.cells import Sheet
from mcda_core.files.reading.correction import read_correction
from mcda_core.files.reading.formats.loading import load_sheets
from mcda_core.files.reading.new_alternatives import read_new_alternatives
from mcda_core.files.reading.options import AmbiguityError, ReadOptions
from mcda_core.files.reading.outcome import Reading
from mcda_core.files.reading.reader import read_table
from mcda_core.files.reading.roles.assignment_text import parse_assignment
from mcda_core.files.reading.roles.open_ranges import parse_range

__all__ = [
    "AmbiguityError",
    "ReadOptions",
    "Reading",
    "Sheet",
    "load_sheets",
    "parse_assignment",
    "parse_range",
    "read_correction",
    "read_new_alternatives",
    "read_table",
]
