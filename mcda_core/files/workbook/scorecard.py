"""The live scorecard: type an alternative's scores, and formulas give its value and class."""

import numpy as np
from xlsxwriter.utility import xl_rowcol_to_cell

from mcda_core.files.score_columns import Content, contents_of, score_columns
from mcda_core.files.sheets.book import (
    AS_TYPED,
    BODY,
    DISPLAYS,
    INPUT,
    LEFT,
    NOTE,
    WRAPPED,
    SheetWriter,
    Style,
    lines_needed,
    width_for,
)
from mcda_core.files.workbook.scorecard_rules import RuleRows
from mcda_core.files.workbook.workings import Scoring, Workings
from mcda_core.results import Results

_SLOTS = 4
_FIRST_SLOT = 2
_MOST_IN_LANDSCAPE = 8
_CENTRED: Style = {"align": "center"}
_DECIMAL = BODY | _CENTRED | {"num_format": "0.000"}
_CHECK = "Check the scores"
_UNREADABLE = "A score is not a number or a listed level."
_OUTSIDE = "A score is beyond the examples' range. "
_ANY_LEVEL = "Choose from the list. Any other category earns the neutral value."
_GAPS = "Scores are missing: "


def write_scorecard(sheet: SheetWriter, workings: Workings, results: Results) -> None:
    problem = results.fit.problem
    titles = [criterion.title for criterion in problem.criteria]
    ranges = [
        " to ".join(map(criterion.show, results.fit.model.extremes(index)))
        for index, criterion in enumerate(problem.criteria)
    ]
    slot_width = width_for(problem.classes, least=22, most=32)
    sheet.set_widths([width_for(titles, least=28), width_for(ranges, least=24, most=34), *[slot_width] * _SLOTS])
    if len(titles) <= _MOST_IN_LANDSCAPE:
        sheet.cells.set_landscape()
    sheet.title("Scorecard")
    sheet.paragraph(
        "Type an alternative's scores in the yellow cells, and its class appears above them. "
        "Type plain numbers in the unit shown: 92 for a score of 92 %.",
        NOTE,
    )
    sheet.row += 1
    top = _write_labels(sheet, titles, ranges, results)
    shown = _shown_row(results)
    rules = RuleRows(sheet, results.problem, top + 5, _SLOTS) if results.problem.knock_outs else None
    for slot in range(_SLOTS):
        card = _Card(sheet, workings, results, top, slot, rules)
        card.write(shown if slot == 0 else None)
    sheet.cells.set_selection(top, _FIRST_SLOT + 1, top, _FIRST_SLOT + 1)
    # There is no password: this only keeps a slip from overwriting a formula.
    for each in (sheet, workings.sheet):
        each.cells.protect("", {"format_columns": True, "format_rows": True})


def _shown_row(results: Results) -> int | None:
    """The alternative that fills the first column as an illustration: one with nothing to remark, new if possible."""
    plain = np.flatnonzero(~results.problem.has_gaps & ~results.outside.any(axis=1))
    return int(plain[results.problem.is_example[plain].argmin()]) if len(plain) else None


def _write_labels(sheet: SheetWriter, titles: list[str], ranges: list[str], results: Results) -> int:
    """The two columns on the left. Returns the row of the names."""
    top, label, aside = sheet.row, BODY | LEFT, BODY | LEFT | NOTE
    header = [LEFT, LEFT, *[_CENTRED] * _SLOTS]
    class_lines = max(lines_needed(name, sheet.widths[-1] - 2) for name in results.problem.classes)
    rules_hint, rules_lines = ("after the knock-outs", 2) if results.problem.knock_outs else ("", 0)
    for text, hint, lines in (
        ("Alternative", "any name", 2),
        ("Class", rules_hint, min(class_lines, 3) + 0.4),
        ("Value", "0 (worst) to 1 (best)", 1),
        ("Remarks", "", 4 + rules_lines + 2 * (class_lines - 1)),
    ):
        sheet.put(sheet.row, 0, text, label | {"bold": True})
        sheet.put(sheet.row, 1, hint, aside)
        sheet.end_row(lines)
    sheet.header(["Scores", "Examples, worst to best", *[""] * _SLOTS], header)
    for title, reach in zip(titles, ranges, strict=True):
        sheet.line([title, reach], [label, aside])
    sheet.row += 1
    sheet.header(["Value that each score earns", "Out of", *[""] * _SLOTS], header)
    for title, weight in zip(titles, results.fit.model.weights.tolist(), strict=True):
        sheet.line([title, weight], [label, BODY | DISPLAYS["decimal"] | aside])
    return top


class _Card:
    """One alternative's column."""

    def __init__(
        self, sheet: SheetWriter, workings: Workings, results: Results, top: int, slot: int, rules: RuleRows | None
    ) -> None:
        self._rules = rules
        self._sheet, self._workings, self._results = sheet, workings, results
        self._criteria = results.fit.problem.criteria
        self._slot, self._column = slot, _FIRST_SLOT + slot
        self._name, self._class, self._value, self._remarks = range(top, top + 4)
        self._first_score = top + 5
        self._first_part = self._first_score + len(self._criteria) + 2

    def write(self, shown: int | None) -> None:
        """`shown` is the row of the results to fill in, if any."""
        sheet, results, n = self._sheet, self._results, len(self._criteria)
        name, assigned, value = "", "", ""
        scores: list[Content] = [None] * n
        parts: list[Content] = [""] * n
        if shown is not None:
            name, assigned = (
                results.problem.names[shown],
                results.problem.classes[min(results.assigned[shown], results.problem.ceilings[shown])],
            )
            scores = [contents_of(column)[0] for column in score_columns(results.problem.take(np.array([shown])))]
            value, parts = results.values[shown], results.fit.model.contributions(results.scores[[shown]])[0].tolist()
        sheet.put(self._name, self._column, name, INPUT | _CENTRED | AS_TYPED | WRAPPED | {"bold": True})
        for index, score in enumerate(scores):
            self._write_input(index, score)
        inputs = [sheet.address(self._first_score + index, self._column) for index in range(n)]
        scoring = self._workings.score(f"Alternative {self._slot + 1}", inputs)
        self._write_outcome(scoring, assigned, value)
        if self._rules:
            self._rules.write(self._column, shown)
            total = self._cell(self._value)
            rank = f'IF(ISNUMBER({total}),{self._rank_at(total)},"")'
            known = "" if shown is None else results.problem.classes.index(assigned) + 1
            sheet.formula(self._rules.rank_row, self._column, rank, BODY | _CENTRED, known)
        for index, part in enumerate(parts):
            formula = f'IF(ISNUMBER({self._cell(self._value)}),INDEX({scoring.values},{index + 1}),"")'
            sheet.formula(self._first_part + index, self._column, formula, _DECIMAL, part)

    def _write_input(self, index: int, score: Content) -> None:
        sheet, row, column = self._sheet, self._first_score + index, self._column
        if self._criteria[index].levels:
            sheet.put(row, column, score, INPUT | _CENTRED | AS_TYPED)
            sheet.drop_down(
                row,
                column,
                1,
                self._workings.levels[index],
                "" if self._criteria[index].kind.is_ordered else _ANY_LEVEL,
            )
        else:
            sheet.put(row, column, score, INPUT | _CENTRED)
            rule = {"validate": "custom", "value": f"=ISNUMBER({self._cell(row)})"}
            sheet.cells.data_validation(row, column, row, column, rule | {"error_message": "Type a number alone."})

    def _write_outcome(self, scoring: Scoring, assigned: str, known_value: Content) -> None:
        sheet, workings, column, value = self._sheet, self._workings, self._column, self._cell(self._value)
        blank, gap, unreadable, outside = (
            f'COUNTIF({scoring.states},"{state}")' for state in ("blank", "gap", "unreadable", "outside")
        )
        total = _clipped(f"SUM({scoring.values})")
        total = f'IF(OR({unreadable}>0,{blank}+{gap}={len(self._criteria)}),"",{total})'
        sheet.formula(self._value, column, total, _DECIMAL, known_value)

        verdict = f'IF({unreadable}>0,"{_CHECK}",IF(ISNUMBER({value}),{self._class_at(value)},""))'
        sheet.formula(self._class, column, verdict, BODY | _CENTRED | WRAPPED | {"bold": True}, assigned)
        self._colour_by_class()

        least = f'{value}-SUMIF({scoring.states},"blank",{scoring.values})'
        most = f'{least}+SUMIF({scoring.states},"blank",{workings.weights})'
        worst, best = (self._class_at(_clipped(end)) for end in (least, most))
        gaps = f'"{_GAPS}"&IF(EXACT({worst},{best}),{worst}&" in any case.","could be "&{worst}&" to "&{best}&".")'
        ruled = f"{self._rules.remarks(column)}&" if self._rules else ""
        remarks = f'TRIM({ruled}IF({outside}>0,"{_OUTSIDE}","")&IF({blank}>0,{gaps},""))'
        formula = f'IF({unreadable}>0,"{_UNREADABLE}",IF(ISNUMBER({value}),{remarks},""))'
        sheet.formula(self._remarks, column, formula, BODY | _CENTRED | WRAPPED | NOTE | {"font_size": 9})

    def _colour_by_class(self) -> None:
        # Conditional formats may not look at another sheet, so the cut-offs are written into them.
        sheet, value = self._sheet, self._cell(self._value)
        starts = np.append(0, self._results.fit.model.thresholds)
        if self._rules:
            value, starts = self._cell(self._rules.rank_row), np.arange(1.0, len(starts) + 1)
        for start, style in reversed(list(zip(starts, sheet.book.class_styles.values(), strict=True))):
            if np.isfinite(start):
                rule: Style = {"type": "formula", "criteria": f"=AND(ISNUMBER({value}),{value}>={start:.16G})"}
                rule |= {"format": sheet.book.workbook.add_format(style), "stop_if_true": True}
                sheet.cells.conditional_format(self._class, self._column, self._class, self._column, rule)

    def _rank_at(self, value: str) -> str:
        rank = self._workings.rank_at(value)
        return self._rules.capped(rank, self._column) if self._rules else rank

    def _class_at(self, value: str) -> str:
        return f"INDEX({self._workings.classes},{self._rank_at(value)})"

    def _cell(self, row: int) -> str:
        return str(xl_rowcol_to_cell(row, self._column, row_abs=True, col_abs=True))


def _clipped(value: str) -> str:
    return f"MAX(0,MIN(1,{value}))"
