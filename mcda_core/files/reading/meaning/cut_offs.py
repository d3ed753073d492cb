"""Where each class begins, as the sheet "Classes" states it."""

from collections.abc import Sequence
from dataclasses import replace

from mcda_core.errors import InputError
from mcda_core.files.reading.cells.cells import Cell, Percentage, Sheet, is_gap, key_of, label_key, text_of, words_of
from mcda_core.files.reading.cells.numerals import parse_numeral
from mcda_core.files.reading.layout.criteria_lists import ASSUMED
from mcda_core.files.reading.layout.declarations import classes_sheet
from mcda_core.files.reading.options import ReadOptions
from mcda_core.files.reading.outcome import Notes
from mcda_core.problem import Problem
from mcda_core.problem.scorecard import CutOff
from mcda_core.support.phrases import listed, quoted
from mcda_core.support.words import words


def with_cut_offs_in(sheets: Sequence[Sheet], problem: Problem, options: ReadOptions, notes: Notes) -> Problem:
    """Cut-offs that cannot be used are left out with a warning, since the table can do without them."""
    sheet = classes_sheet(sheets)
    headings = [words_of(cell) for cell in sheet.rows[0]] if sheet else []
    at = next((at for at, heading in enumerate(headings) if heading.startswith(tuple(words("cut_off")))), None)
    if sheet is None or at is None:
        return problem
    cells = {
        row: cell for row, cells in enumerate(sheet.rows) if row and cells[0] != "" and not is_gap(cell := cells[at])
    }
    places = {label_key(name): place for place, name in enumerate(problem.classes)}
    are_percent = any(isinstance(each := _share(cell, False), float) and each > 1 for cell in cells.values())
    cut_offs = []
    try:
        for row, cell in cells.items():
            value, place = _share(cell, are_percent), places.get(label_key(sheet.rows[row][0]))
            if value is None or place is None:
                fault = "is no percentage" if value is None else "is for none of the classes"
                raise InputError(f"{sheet.place(row, at)}: {quoted(text_of(cell))} {fault}.")
            assumed = ASSUMED in map(key_of, sheet.rows[row][at + 1 :])
            # Assumed ones made equal classes under the file's weights and scales, and would not under others.
            if (place or value) and not (assumed and (options.weights or options.scales)):
                cut_offs.append(CutOff(place, value, assumed))
        if cut_offs and problem.stated_weights is None:
            raise InputError("They belong to a scorecard, and no weights are stated.")
        problem = replace(problem, cut_offs=tuple(sorted(cut_offs, key=lambda each: each.on)))
    except InputError as error:
        notes.warn(f'The cut-offs on the sheet "Classes" were not used. {error}')
    if problem.cut_offs:
        starts = (f"{problem.classes[each.on]} at {100 * each.value:.4g}%" for each in problem.cut_offs)
        notes.assume(f"Classes begin at these shares of the value scale: {listed(starts, 30)}.")
    return problem


def _share(cell: Cell, is_percent: bool) -> float | None:
    if isinstance(cell, Percentage):
        return float(cell)
    numeral = parse_numeral(cell)
    if numeral is None or numeral.unit not in ("", "%"):
        return None
    return numeral.value / 100 if numeral.unit or is_percent else numeral.value
