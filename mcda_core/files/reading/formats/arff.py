"""From Weka's ARFF to a sheet of cells.

No library at hand reads the whole format: SciPy's lacks sparse rows and strings, and liac-arff lacks dates and weights.
"""

import math
import re
from collections.abc import Sequence

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Sheet, words_of
from mcda_core.files.reading.cells.headings import EXCLUDED_HEADING, WEIGHT_HEADING
from mcda_core.files.reading.formats.arff_header import Attribute, read_header
from mcda_core.files.reading.formats.arff_lines import dense_words, sealed, sparse_words, without_weight
from mcda_core.files.reading.formats.declaring import at_line, lines_of, named_lines, rows_by_line
from mcda_core.files.reading.formats.file_size import check_extent
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import counted, listed, quoted

_START = re.compile(r"(?:[\s\ufeff]|%[^\r\n]*+)*+@(relation|attribute)\s", re.IGNORECASE)


def is_arff(text: str) -> bool:
    """Only comments come before its first declaration."""
    return _START.match(text) is not None


def read_arff(text: str, encoding: str, notes: Notes) -> Sheet:
    lines = lines_of(text)
    attributes, start = read_header(lines, notes)
    # A short sparse row makes as many cells as a dense one.
    check_extent("The file", len(lines), len(attributes))
    rows, weights = _read_rows(lines, start, attributes, notes)
    headings: list[Cell] = [each.heading for each in attributes]
    _add_weights(headings, rows, weights, notes)
    levels = [tuple(each.levels.values()) for each in attributes] + [()] * (len(headings) - len(attributes))
    return Sheet("", rows_by_line(headings, start, rows, notes), encoding=encoding, declared_levels=tuple(levels))


def _read_rows(
    lines: Sequence[str], start: int, attributes: Sequence[Attribute], notes: Notes
) -> tuple[dict[int, list[Cell]], dict[int, float]]:
    """The cells and the weights, by the places of their lines."""
    rows, weights, with_empty_values = dict[int, list[Cell]](), dict[int, float](), []
    zeros: list[Cell] = [each.zero for each in attributes]
    always_given = set(range(len(attributes)))
    for place in range(start + 1, len(lines)):
        try:
            row, weight = without_weight(sealed(lines[place]))
            if row.startswith("{"):
                given, rows[place] = sparse_words(row, len(attributes)), zeros.copy()
                always_given.intersection_update(given)
                for index, word in given.items():
                    rows[place][index] = attributes[index].cell(word)
            elif row or weight is not None:
                words = dense_words(row, len(attributes))
                rows[place] = [*map(Attribute.cell, attributes, words)]
                with_empty_values += [place] * ("" in words)
            if weight is not None:
                weights[place] = _weight(weight)
        except InputError as error:
            raise at_line(place, error) from None
    if with_empty_values:
        notes.warn(f"An empty value was read as a gap, for which ARFF has ?, in {named_lines(with_empty_values)}.")
    _report_left_out([each for index, each in enumerate(attributes) if index not in always_given], notes)
    return rows, weights


def _report_left_out(attributes: Sequence[Attribute], notes: Notes) -> None:
    if firsts := [
        f"{quoted(each.zero)} in {quoted(each.heading)}" for each in attributes if each.zero not in ("", "0")
    ]:
        notes.assume(f"What a sparse row leaves out is 0, and no gap: that is {listed(firsts)}.")
    if texts := [quoted(each.heading) for each in attributes if not each.zero]:
        notes.warn(
            f"Sparse rows leave out {listed(texts)}, so those cells are empty. Weka loses an attribute's first "
            "text when it saves sparse rows: save the file in the dense form to keep it."
        )


def _weight(text: str) -> float:
    try:
        if 0 <= (weight := float(text)) < math.inf:
            return weight
    except ValueError:
        pass
    raise InputError("ends with a weight in braces that is not a number, 0 or more. Correct it, or quote a value.")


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
