"""From Weka's ARFF to a sheet of cells, in which each row keeps the number of its line.

No library at hand reads the whole format: SciPy's lacks sparse rows and strings, and liac-arff lacks dates and weights.
"""

import math
import re
from collections.abc import Sequence

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Sheet, tidy, words_of
from mcda_core.files.reading.cells.headings import EXCLUDED_HEADING, WEIGHT_HEADING
from mcda_core.files.reading.formats.arff_header import Attribute, read_header
from mcda_core.files.reading.formats.arff_lines import Row, row_of
from mcda_core.files.reading.formats.file_size import check_extent
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import counted, listed, quoted

_START = re.compile(r"^[\ufeff \t]*@(relation|attribute)\s", re.IGNORECASE | re.MULTILINE)
_BLANKS = "".join(map(chr, range(33))) + "\ufeff"
_DAY_ZERO = "1970-01-01"


def is_arff(text: str) -> bool:
    """Only comments come before its first declaration."""
    start = _START.search(text, 0, 1_000_000)
    return start is not None and all(
        line.strip("\ufeff \t")[:1] in ("", "%") for line in text[: start.start()].splitlines()
    )


def read_arff(text: str, encoding: str, notes: Notes) -> Sheet:
    """Instance weights become the columns that any table has for them."""
    lines = [line.strip(_BLANKS) for line in re.split(r"\r\n?|\n", tidy(text))]
    attributes, start = read_header(lines, notes)
    check_extent("The file", len(lines), len(attributes))
    body = _Body(attributes)
    for place, line in enumerate(lines[start + 1 :], start + 1):
        try:
            if line[:1] not in ("", "%"):
                body.add(place, row_of(line, len(attributes)))
        except InputError as error:
            raise InputError(f"Line {place + 1} {error}") from None
    body.report(notes)
    headings: list[Cell] = [_heading(each, notes) for each in attributes]
    _add_weights(headings, body.rows, body.weights, notes)
    blank: list[Cell] = [""] * len(headings)
    rows = [headings if place == start else body.rows.get(place, blank) for place in range(len(lines))]
    levels = [tuple(each.levels.values()) for each in attributes] + [()] * (len(headings) - len(attributes))
    return Sheet("", rows, encoding=encoding, declared_levels=tuple(levels))


class _Body:
    """The rows as cells, and their weights, by the places of their lines."""

    def __init__(self, attributes: Sequence[Attribute]) -> None:
        self.rows: dict[int, list[Cell]] = {}
        self.weights: dict[int, float] = {}
        self._attributes = attributes
        self._zeros = list(map(_zero, attributes))
        self._always_given = set(range(len(attributes)))
        self._with_empty_values: list[int] = []
        self._cell_of: list[dict[str, str]] = [dict(each.levels) for each in attributes]

    def add(self, place: int, row: Row) -> None:
        if isinstance(row.values, dict):
            cells = self._zeros.copy()
            for index, value in row.values.items():
                cells[index] = self._cell(index, value)
            self._always_given.intersection_update(row.values)
        else:
            cells = [*map(self._cell, range(len(row.values)), row.values)]
        self.rows[place] = cells
        if row.weight is not None:
            self.weights[place] = _weight(row.weight)
        if row.has_empty_value:
            self._with_empty_values.append(place)

    def _cell(self, index: int, value: str | None) -> Cell:
        if value is None:
            return ""
        known = self._cell_of[index]
        if value in known:
            return known[value]
        text, dates = value.strip(), self._attributes[index].dates
        if text and dates and not dates.goes_by_weeks:
            text = known[value] = dates.iso_text(text)
        return text

    def report(self, notes: Notes) -> None:
        if self._with_empty_values:
            notes.warn(f"An empty value was read as a gap, for which ARFF has ?, in {_lines(self._with_empty_values)}.")
        if unfilled := [place for place, cells in self.rows.items() if not any(cells)]:
            notes.warn(f"Left out for having no value at all: {_lines(unfilled)}.")
        left_out = [
            (each, zero)
            for index, (each, zero) in enumerate(zip(self._attributes, self._zeros, strict=True))
            if index not in self._always_given and each.kind != "numeric"
        ]
        if firsts := [f"{quoted(str(zero))} in {quoted(each.name)}" for each, zero in left_out if zero]:
            notes.assume(f"What a sparse row leaves out is 0, and no gap: that is {listed(firsts)}.")
        if texts := [quoted(each.name) for each, zero in left_out if not zero]:
            notes.warn(
                f"Sparse rows leave out {listed(texts)}, so those cells are empty. Weka loses an attribute's first "
                "text when it saves sparse rows: save the file in the dense form to keep it."
            )


def _zero(attribute: Attribute) -> Cell:
    """What a sparse row means by leaving it out. A string's first value is stored nowhere in the file."""
    first_level = next(iter(attribute.levels.values()), "")
    return {"numeric": "0", "nominal": first_level, "date": _DAY_ZERO, "string": ""}[attribute.kind]


def _lines(places: Sequence[int]) -> str:
    return listed(f"line {place + 1}" for place in places)


def _heading(attribute: Attribute, notes: Notes) -> str:
    name, dates = attribute.name, attribute.dates
    if dates and dates.goes_by_weeks:
        notes.warn(
            f"{quoted(name)} gives its dates by weeks, which countries count differently, so it is kept as written and "
            "is no criterion. For a rule on its days, save it in a format such as yyyy-MM-dd."
        )
        return f"{name} (info)"
    if dates and dates.conventions:
        notes.assume(f"In the dates of {quoted(name)}, {'; '.join(dates.conventions)}.")
    return name


def _weight(text: str) -> float:
    try:
        weight = float(text)
    except ValueError:
        weight = math.nan
    if not 0 <= weight < math.inf:
        raise InputError(f"ends with the weight {{{text}}}. Give a number, 0 or more, or quote it if it is a value.")
    return weight


def _add_weights(headings: list[Cell], rows: dict[int, list[Cell]], weights: dict[int, float], notes: Notes) -> None:
    """An example's weight must be above 0, so one of 0 is excluded instead, to the same effect."""
    if all(weight == 1 for weight in weights.values()):
        return
    n_weightless = sum(weight == 0 for weight in weights.values())
    added = [WEIGHT_HEADING, EXCLUDED_HEADING] if n_weightless else [WEIGHT_HEADING]
    if taken := next((heading for heading in headings if words_of(heading) in added), None):
        raise InputError(
            f"The file has weights in braces and an attribute {quoted(str(taken))}, which would say the same thing "
            "twice. Rename the attribute, or remove those weights."
        )
    headings += added
    for place, cells in rows.items():
        weight = weights.get(place, 1.0)
        marks: list[Cell] = [weight or 1.0, "no" if weight else "yes"]
        cells += marks[: len(added)] if any(cells) else [""] * len(added)
    notes.assume("The instance weights are the examples' weights: {2} counts as two votes, and a row with none as one.")
    if n_weightless:
        notes.assume(f"Excluded from learning for having the weight 0: {counted(n_weightless, 'row')}.")
