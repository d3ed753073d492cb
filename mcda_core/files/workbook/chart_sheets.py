"""The weights and the marginal value functions, with native charts that stay editable."""

import math
from typing import Any

import numpy as np
from xlsxwriter.chart import Chart

from mcda_core.charts.palette import ACCENT, tint
from mcda_core.files.score_columns import Content
from mcda_core.files.sheets.book import (
    BODY,
    DISPLAYS,
    FAINT_INK,
    HEADING,
    INK,
    NOTE,
    RULE,
    Book,
    SheetWriter,
    width_for,
)
from mcda_core.files.summaries import Summary, weight_table
from mcda_core.fit import Fit
from mcda_core.insight import scorecard_sentences, sentences
from mcda_core.insight.subtotals import outline, sections

_FONT = {"size": 9, "color": FAINT_INK}
_AXIS: dict[str, Any] = {"num_font": _FONT, "name_font": _FONT | {"bold": False}, "line": {"color": RULE}}
_GRID = {"major_gridlines": {"visible": True, "line": {"color": RULE}}}
_MOST_BARS_BELOW_TABLE = 12
_ROW_PIXELS = 20
_CURVE_ROWS = 13
_CURVE_PIXELS = 350
_CURVE_ROWS_A_PAGE = 3
_SPLINE_POINTS = 25


def write_weights(book: Book, fit: Fit) -> None:
    table = weight_table(fit)
    widths = [width_for(column, least=17) for column in zip(*table.rows, strict=True)]
    widths = [12 if kind == "percent" else width for width, (_, kind) in zip(widths, table.columns, strict=True)]
    sheet = SheetWriter(book, "Weights", [max(widths[0] + 2, 24), *widths[1:]])
    sheet.title("How much each criterion counts")
    sheet.paragraph(sentences.leading_criteria(fit))
    for note in (sentences.weight_meaning(fit), *scorecard_sentences.assumed_scales(fit)):
        sheet.paragraph(note, NOTE)
    sheet.row += 1
    first, n = sheet.table(table), len(table.rows)
    chart = _chart(book, {"type": "bar"})
    series = {"categories": f"={sheet.address(first, 0, n)}", "values": f"={sheet.address(first, 1, n)}"}
    labels = {"value": True, "num_format": "0%", "font": _FONT}
    paler = [{"fill": {"color": tint(ACCENT)}} if indent == "member" else None for indent in table.indents]
    chart.add_series(series | {"fill": {"color": ACCENT}, "gap": 50, "data_labels": labels, "points": paler})
    chart.set_title({"none": True})
    chart.set_y_axis(_AXIS | {"reverse": True, "interval_unit": 1})
    chart.set_x_axis({"visible": False, "min": 0, "major_gridlines": {"visible": False}})
    chart.set_size({"width": 7 * sum(sheet.widths), "height": 50 + (30 if n <= _MOST_BARS_BELOW_TABLE else 24) * n})
    if n > _MOST_BARS_BELOW_TABLE:
        sheet.cells.set_h_pagebreaks([sheet.row])
    sheet.cells.insert_chart(sheet.row + 1, 0, chart, {"description": "The weight of each criterion"})


def write_curves(book: Book, fit: Fit) -> None:
    """The charts first, two abreast, and the points that they are drawn from below them."""
    sheet = SheetWriter(book, "Curves", [50, 16, 34])
    sheet.title("What each score is worth")
    sheet.paragraph(f"{sentences.CURVE_MEANING} The points are listed below the charts.", NOTE)
    places, criteria = _lay_out(sheet, fit), fit.problem.criteria
    for index, (chart_row, side) in places.items():
        sheet.heading(criteria[index].name)
        title, points = sheet.address(sheet.row - 1, 0), _points(fit, index)
        axis_name = sheet.address(sheet.row, 0)
        first = sheet.table(points)
        if fit.model.basis.marginals[index].own_gap:
            gap = float(fit.model.marginal_value(index, np.array([np.nan]))[0])
            sheet.line(["if missing", gap], [BODY | DISPLAYS["text"], BODY | DISPLAYS["decimal"]])
        series = {"categories": f"={sheet.address(first, 0, len(points.rows))}"}
        series["values"] = f"={sheet.address(first, 1, len(points.rows))}"
        chart = _curve_chart(book, fit, index, series, axis_name)
        # Titles refer to cells, since a name given directly would be read as a formula if it looked like one.
        chart.set_title({"name": f"={title}", "name_font": {"size": 11, "color": INK}})
        position = {"x_offset": (_CURVE_PIXELS + 6) * side, "description": "The value that each score earns"}
        position["y_offset"] = 4
        sheet.cells.insert_chart(chart_row, 0, chart, position)


def _lay_out(sheet: SheetWriter, fit: Fit) -> dict[int, tuple[int, int]]:
    """Write the groups' headings and the page breaks, and leave room. Returns each criterion's row and side."""
    problem, breaks, on_page = fit.problem, [], 0
    places: dict[int, tuple[int, int]] = {}
    sheet.row += 1
    for section in sections(outline(problem.criterion_names, problem.groups, fit.model.weights)):
        for first in range(0, len(section.members), 2):
            # A group begins a page unless it fits on this one.
            needed = 1 if first else math.ceil(len(section.members) / 2)
            if on_page and on_page + needed > _CURVE_ROWS_A_PAGE:
                breaks.append(sheet.row)
                on_page = 0
            if section.name and not first:
                sheet.paragraph(f"{section.name}: {section.amount:.0%} together", HEADING)
            places |= {index: (sheet.row, side) for side, index in enumerate(section.members[first : first + 2])}
            sheet.row += _CURVE_ROWS
            on_page += 1
    sheet.cells.set_h_pagebreaks(breaks)
    sheet.cells.print_area(0, 0, sheet.row - 1, len(sheet.widths) - 1)
    return places


def _points(fit: Fit, index: int) -> Summary:
    criterion, marginal = fit.problem.criteria[index], fit.model.basis.marginals[index]
    if criterion.levels:
        scores = np.arange(len(criterion.levels), dtype=float)
    else:
        exact = marginal.outline(_SPLINE_POINTS if marginal.is_curved else 2)
        # Enough digits to tell the points apart, even where the range is narrow beside the scores themselves.
        digits = 5 + (int(np.log10(np.abs(exact).max()) - np.log10(np.ptp(exact / 2))) if marginal.curve_size else 10)
        scores = np.unique([float(f"{score:.{digits}g}") for score in exact])
    shown: list[Content] = list(criterion.levels) or scores.tolist()
    end = "worst to best" if criterion.levels and criterion.kind.sign else criterion.scale_words
    header = f"{criterion.unit or 'score'} ({end})"
    rows = list(zip(shown, fit.model.marginal_value(index, scores).tolist(), strict=True))
    return Summary([(header, "text"), ("value", "decimal")], rows)


def _curve_chart(book: Book, fit: Fit, index: int, series: dict[str, str], axis_name: str) -> Chart:
    marginal, axis = fit.model.basis.marginals[index], _AXIS | {"name": f"={axis_name}"}
    if fit.problem.criteria[index].levels or not marginal.curve_size:
        chart = _chart(book, {"type": "column"})
        chart.add_series(series | {"fill": {"color": ACCENT}, "gap": 80})
    else:
        chart = _chart(book, {"type": "scatter", "subtype": "straight"})
        chart.add_series(series | {"line": {"color": ACCENT, "width": 2.25}})
        axis |= _round_axis(*marginal.span) | {"num_format": "General"}
    chart.set_x_axis(axis)
    # One scale for all, so that a criterion that counts for little looks flat.
    scale = _round_axis(0, float(fit.model.weights.max()))
    chart.set_y_axis(_AXIS | _GRID | scale | {"name": "value", "num_format": "0.00"})
    chart.set_size({"width": _CURVE_PIXELS, "height": _CURVE_ROWS * _ROW_PIXELS - 8})
    return chart


def _round_axis(low: float, high: float) -> dict[str, Any]:
    """Ends and ticks at round numbers. Left alone, a spreadsheet often starts at 0 and squeezes the curve."""
    rough = high / 5 - low / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    start = math.floor(low / step) * step
    return {"min": start, "max": math.ceil(high / step) * step, "major_unit": step, "crossing": "min"}


def _chart(book: Book, kind: dict[str, str]) -> Chart:
    chart = book.workbook.add_chart(kind)
    chart.set_legend({"none": True})
    chart.set_chartarea({"border": {"color": RULE}})
    return chart
