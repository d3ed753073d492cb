"""What ARFF and ISF share: they declare their attributes, and then give each alternative a line."""

import re
from collections.abc import Iterable, Mapping, Sequence

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, tidy
from mcda_core.files.reading.formats.file_size import check_extent
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import counted, listed

_UNSEEN = re.compile("[\x00\x1a\ufeff\u200b]")


def lines_of(text: str) -> list[str]:
    return [line.strip() for line in re.split(r"\r\n?|\n", _UNSEEN.sub("", tidy(text)))]


def at_line(place: int, error: InputError) -> InputError:
    """Errors about one line are raised without their subject, and get it here. Places are counted from 0."""
    return InputError(f"Line {place + 1} {error}")


def named_lines(places: Iterable[int]) -> str:
    return listed(f"line {place + 1}" for place in places)


def check_count(values: Sequence[str], width: int, advice: str) -> None:
    if len(values) != width:
        raise InputError(
            f"has {counted(len(values), 'value')}, and the file declares {counted(width, 'attribute')}. Give it one "
            f"for each, with ? for a gap. {advice}"
        )


def rows_by_line(headings: list[Cell], start: int, rows: Mapping[int, list[Cell]], notes: Notes) -> list[list[Cell]]:
    """Each row keeps the number of its line, so that a cell in a later message can be found in the file."""
    if not rows:
        raise InputError(f"The file has no rows after line {start + 1}. Add a line for each alternative.")
    if unfilled := [place for place, cells in rows.items() if not any(cells)]:
        notes.warn(f"Left out for having no value at all: {named_lines(unfilled)}.")
    count, blank = max(rows) + 1, list[Cell]([""] * len(headings))
    check_extent("The file", count, len(headings))
    return [headings if place == start else rows.get(place, blank) for place in range(count)]
