"""The knock-outs on the scorecard: cells for the other columns that they look at, and a verdict for each rule."""

from collections.abc import Mapping
from datetime import date

from xlsxwriter.utility import xl_rowcol_to_cell

from mcda_core.files.score_columns import Content
from mcda_core.files.sheets.book import BODY, INPUT, LEFT, NOTE, SheetWriter, Style
from mcda_core.files.sheets.column_styles import column_style
from mcda_core.files.workbook.workings import Workings
from mcda_core.problem import Problem
from mcda_core.support.dates import day_number
from mcda_core.support.marks import GAP_MARKS
from mcda_core.support.texts import text_key

_CENTRED: Style = {"align": "center"}
_APPLIES, _PASSED, _UNCHECKED = "applies", "passed", "not checked"
_IN_FORMULAS = {"!=": "<>"}


class RuleRows:
    """Written at the foot of the scorecard, so that all above it keeps its place."""

    def __init__(
        self, sheet: SheetWriter, workings: Workings, problem: Problem, score_rows: Mapping[int, int], n_slots: int
    ) -> None:
        self._sheet, self._problem = sheet, problem
        self._ceilings = workings.list_knock_outs(problem)
        self._inputs = {name: score_rows[index] for index, name in enumerate(problem.criterion_names)}
        self._others = [
            name for name in dict.fromkeys(rule.column for rule in problem.knock_outs) if name not in self._inputs
        ]
        sheet.row += 1
        sheet.header(["Knock-outs", "Tested against", *[""] * n_slots], [LEFT, LEFT, *[_CENTRED] * n_slots])
        for name in self._others:
            self._inputs[name] = sheet.row
            sheet.line([name, None], [BODY | LEFT] * 2)
        self._first_rule = sheet.row
        for rule in problem.knock_outs:
            against = day_number(rule.value) if isinstance(rule.value, date) else rule.value
            sheet.line([problem.words(rule), against], [BODY | LEFT, BODY | NOTE | self._style(rule.column) | LEFT])
        self.rank_row = sheet.row
        sheet.line(["Number of the class", "1 is the worst"], [BODY | LEFT, BODY | LEFT | NOTE])

    def write(self, column: int, shown: int | None) -> None:
        """One alternative's cells. `shown` is the row of the table to fill in, if any."""
        sheet, problem = self._sheet, self._problem
        for name in self._others:
            other = problem.column(name)
            cell: Content = None
            if shown is not None:
                is_text = other.holds not in ("numbers", "dates") or other.gaps[shown]
                cell = other.texts[shown] if is_text and not other.is_numeric else other.numbers[shown]
            sheet.put(self._inputs[name], column, None if cell != cell else cell, INPUT | self._style(name) | _CENTRED)
        for row, (rule, (hit, unknown)) in enumerate(
            zip(problem.knock_outs, problem.knocked_out, strict=True), self._first_rule
        ):
            typed, against, test = (
                _cell(self._inputs[rule.column], column),
                _cell(row, 1),
                _IN_FORMULAS.get(rule.test, rule.test),
            )
            if isinstance(rule.value, str):
                same = f"EXACT(LOWER(TRIM({typed})),LOWER(TRIM({against})))"
                known = f'OR({same},ISERROR(FIND("|"&LOWER(TRIM({typed}))&"|","|{self._gap_marks(rule.column)}|")))'
                holds = same if rule.test == "=" else f"NOT({same})"
            else:
                known, holds = (
                    f"ISNUMBER({typed})",
                    f"{f'INT({typed})' if isinstance(rule.value, date) else typed}{test}{against}",
                )
            now = _UNCHECKED if shown is None or unknown[shown] else _APPLIES if hit[shown] else _PASSED
            sheet.formula(
                row, column, f'IF({known},IF({holds},"{_APPLIES}","{_PASSED}"),"{_UNCHECKED}")', BODY | _CENTRED, now
            )

    def _style(self, name: str) -> Style:
        style = column_style(self._problem.column_outline(name))
        return {"num_format": style["num_format"]} if "num_format" in style else {}

    def _gap_marks(self, name: str) -> str:
        """Those that are no levels of this column, with bars between them. The first is the empty cell."""
        levels = set(map(text_key, self._problem.column_outline(name).labels))
        return "|".join(sorted(GAP_MARKS - levels))

    def capped(self, rank: str, column: int) -> str:
        """A formula for a class's number under the rules. It goes by ranges, so more rules make it no longer."""
        best = len(self._problem.classes)
        # SUMPRODUCT has MAX work on arrays in any spreadsheet, where MINIFS would need Excel 2019.
        classes_lost = f'SUMPRODUCT(MAX(({self._verdicts(column)}="{_APPLIES}")*({best}-{self._ceilings})))'
        return f"MIN({rank},{best}-{classes_lost})"

    def _verdicts(self, column: int) -> str:
        return f"{_cell(self._first_rule, column)}:{_cell(self.rank_row - 1, column)}"

    def remarks(self, column: int) -> str:
        verdicts = self._verdicts(column)
        said = {_APPLIES: "A knock-out applies. ", _UNCHECKED: "A knock-out is not checked: fill in its score. "}
        return "&".join(f'IF(COUNTIF({verdicts},"{state}")>0,"{text}","")' for state, text in said.items())


def _cell(row: int, column: int) -> str:
    return str(xl_rowcol_to_cell(row, column, row_abs=True, col_abs=True))
