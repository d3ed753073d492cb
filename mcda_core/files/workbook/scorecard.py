"""The live scorecard: type an alternative's scores, and formulas give its value and class."""

from dataclasses import dataclass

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
    SUBTOTAL,
    WRAPPED,
    SheetWriter,
    Style,
    indented,
    lines_needed,
    width_for,
)
from mcda_core.files.summaries import indents
from mcda_core.files.workbook.scorecard_rules import RuleRows
from mcda_core.files.workbook.workings import Scoring, Workings
from mcda_core.insight.sentences import range_words
from mcda_core.insight.subtotals import Subtotal, table_outline
from mcda_core.insight.value_scale import ValueScale
from mcda_core.results import Results

_SLOTS = 4
_FIRST_SLOT = 2
_MOST_IN_LANDSCAPE = 8
_CENTRED: Style = {"align": "center"}
_DECIMAL = BODY | _CENTRED | {"num_format": "0.000"}
_CHECK = "Check the scores"
_UNREADABLE = "A score is not a number or a listed level."
_ANY_LEVEL = "Choose from the list. Any other category earns the neutral value."
_GAPS = "Scores are missing: "


@dataclass(frozen=True)
class _Rows:
    """Where each part of a card stands."""

    name: int
    verdict: int
    points: int | None
    value: int
    remarks: int
    scores: dict[int, int]
    """By criterion."""
    parts: dict[int, Subtotal]
    """By row: the group or the criterion whose earned value it shows."""


def write_scorecard(sheet: SheetWriter, workings: Workings, results: Results) -> None:
    problem = results.fit.problem
    titles = [criterion.title for criterion in problem.criteria]
    ranges = [
        " to ".join(map(criterion.show, results.fit.model.extremes(index)))
        + (" (assumed)" if criterion.scale and criterion.scale.assumed else "")
        for index, criterion in enumerate(problem.criteria)
    ]
    slot_width = width_for(problem.classes, least=22, most=32)
    sheet.set_widths(
        [
            width_for([*titles, *problem.groups], least=28) + (2 if problem.groups else 0),
            width_for(ranges, least=24, most=34),
            *[slot_width] * _SLOTS,
        ]
    )
    if len(titles) <= _MOST_IN_LANDSCAPE:
        sheet.cells.set_landscape()
    sheet.title("Scorecard")
    sheet.paragraph(
        "Type an alternative's scores in the yellow cells, and its class appears above them. "
        "Type plain numbers in the unit shown: 92 for a score of 92 %.",
        NOTE,
    )
    sheet.row += 1
    rows = _write_labels(sheet, titles, ranges, results)
    shown = _shown_row(results)
    rules = RuleRows(sheet, workings, results.problem, rows.scores, _SLOTS) if results.problem.knock_outs else None
    for slot in range(_SLOTS):
        card = _Card(sheet, workings, results, rows, slot, rules)
        card.write(shown if slot == 0 else None)
    sheet.cells.set_selection(rows.name, _FIRST_SLOT + 1, rows.name, _FIRST_SLOT + 1)
    if len(titles) > _MOST_IN_LANDSCAPE:  # The class stays in view while the last scores are typed.
        sheet.cells.freeze_panes(rows.remarks, 0)
    # There is no password: this only keeps a slip from overwriting a formula.
    for each in (sheet, workings.sheet):
        each.cells.protect("", {"format_columns": True, "format_rows": True})


def _shown_row(results: Results) -> int | None:
    """The alternative that fills the first column as an illustration: one with nothing to remark, new if possible."""
    plain = np.flatnonzero(~results.problem.has_gaps & ~results.outside.any(axis=1))
    return int(plain[results.problem.is_example[plain].argmin()]) if len(plain) else None


def _write_labels(sheet: SheetWriter, titles: list[str], ranges: list[str], results: Results) -> _Rows:
    """The two columns on the left."""
    fit, scale, label, aside = results.fit, ValueScale.of(results.fit), BODY | LEFT, BODY | LEFT | NOTE
    header = [LEFT, LEFT, *[_CENTRED] * _SLOTS]
    class_lines = max(lines_needed(name, sheet.widths[-1] - 2) for name in results.problem.classes)
    rules_hint, rules_lines = ("after the knock-outs", 2) if results.problem.knock_outs else ("", 0)

    def outcome(text: str, hint: str, lines: float) -> int:
        sheet.put(sheet.row, 0, text, label | {"bold": True})
        sheet.put(sheet.row, 1, hint, aside)
        sheet.end_row(lines)
        return sheet.row - 1

    name, verdict = outcome("Alternative", "any name", 2), outcome("Class", rules_hint, min(class_lines, 3) + 0.4)
    points = outcome(scale.title, scale.reach, 1) if scale.points else None
    value = outcome("Value", ValueScale().reach, 1)
    remarks = outcome("Remarks", "", 4 + rules_lines + 2 * (class_lines - 1))
    lines, scores, parts = table_outline(fit.problem, fit.model.weights), {}, {}
    spanned = "Examples" if fit.problem.stated_weights is None else "Scale"
    sheet.header(["Scores", f"{spanned}, worst to best", *[""] * _SLOTS], header)
    for line, indent in zip(lines, indents(lines), strict=True):
        if line.is_group:
            sheet.line([line.name, *[""] * (1 + _SLOTS)], indented([label] * (2 + _SLOTS), indent))
        else:
            scores[line.members[0]] = sheet.row
            sheet.line([titles[line.members[0]], ranges[line.members[0]]], indented([label, aside], indent))
    sheet.row += 1
    sheet.header(["Value that each score earns", "Out of", *[""] * _SLOTS], header)
    for line, indent in zip(lines, indents(lines), strict=True):
        parts[sheet.row] = line
        title = line.name if line.is_group else titles[line.members[0]]
        sheet.line([title, line.amount], indented([label, BODY | DISPLAYS["decimal"] | aside], indent))
    return _Rows(name, verdict, points, value, remarks, scores, parts)


class _Card:
    """One alternative's column."""

    def __init__(
        self, sheet: SheetWriter, workings: Workings, results: Results, rows: _Rows, slot: int, rules: RuleRows | None
    ) -> None:
        self._rules = rules
        self._sheet, self._workings, self._results = sheet, workings, results
        self._criteria = results.fit.problem.criteria
        self._slot, self._column = slot, _FIRST_SLOT + slot
        self._rows, self._class, self._value = rows, rows.verdict, rows.value

    def write(self, shown: int | None) -> None:
        """`shown` is the row of the results to fill in, if any."""
        sheet, results, n = self._sheet, self._results, len(self._criteria)
        name, assigned, value = "", "", ""
        scores: list[Content] = [None] * n
        parts = None
        if shown is not None:
            name, assigned = (
                results.problem.names[shown],
                results.problem.classes[min(results.assigned[shown], results.problem.ceilings[shown])],
            )
            scores = [contents_of(column)[0] for column in score_columns(results.problem.take(np.array([shown])))]
            value, parts = results.values[shown], results.fit.model.contributions(results.scores[[shown]])[0]
        sheet.put(self._rows.name, self._column, name, INPUT | _CENTRED | AS_TYPED | WRAPPED | {"bold": True})
        for index, score in enumerate(scores):
            self._write_input(index, score)
        inputs = [sheet.address(self._rows.scores[index], self._column) for index in range(n)]
        scoring = self._workings.score(f"Alternative {self._slot + 1}", inputs)
        self._write_outcome(scoring, assigned, value)
        if self._rules:
            self._rules.write(self._column, shown)
            total = self._cell(self._value)
            rank = f'IF(ISNUMBER({total}),{self._rank_at(total)},"")'
            known = "" if shown is None else results.problem.classes.index(assigned) + 1
            sheet.formula(self._rules.rank_row, self._column, rank, BODY | _CENTRED, known)
        for row, line in self._rows.parts.items():
            # A group's criteria stand right below it.
            below = f"SUM({self._cell(row + 1)}:{self._cell(row + len(line.members))})"
            earned = below if line.is_group else f"INDEX({scoring.values},{line.members[0] + 1})"
            style = _DECIMAL | SUBTOTAL if line.is_group else _DECIMAL
            self._write_if_scored(row, earned, style, "" if parts is None else line.of(parts))
        if self._rows.points is not None:
            scale = ValueScale.of(results.fit)
            points = "" if shown is None else float(scale.numbers(results.values[shown]))
            formula = f"{scale.ends[0]:.16G}+{scale.width:.16G}*{self._cell(self._value)}"
            self._write_if_scored(self._rows.points, formula, _DECIMAL | {"bold": True}, points)

    def _write_if_scored(self, row: int, formula: str, style: Style, known: Content) -> None:
        self._sheet.formula(row, self._column, f'IF(ISNUMBER({self._cell(self._value)}),{formula},"")', style, known)

    def _write_input(self, index: int, score: Content) -> None:
        sheet, row, column = self._sheet, self._rows.scores[index], self._column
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
        beyond = f"A score is beyond {range_words(self._results.fit)}. "
        remarks = f'TRIM({ruled}IF({outside}>0,"{beyond}","")&IF({blank}>0,{gaps},""))'
        formula = f'IF({unreadable}>0,"{_UNREADABLE}",IF(ISNUMBER({value}),{remarks},""))'
        sheet.formula(self._rows.remarks, column, formula, BODY | _CENTRED | WRAPPED | NOTE | {"font_size": 9})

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
