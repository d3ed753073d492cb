"""The sheets that a panel takes away: the decisions, and the points table."""

import numpy as np

from mcda_core.decision import Decisions, points_table
from mcda_core.files.score_columns import Cells, Content, other_cells, other_headers
from mcda_core.files.sheets.book import (
    BODY,
    DISPLAYS,
    HEADER,
    LEFT,
    MOST_ROWS_SIZED,
    NOTE,
    RIGHT,
    WRAPPED,
    Book,
    SheetWriter,
    lines_needed,
    width_for,
)
from mcda_core.files.sheets.column_styles import column_style
from mcda_core.insight import decision_sentences
from mcda_core.results import Results

_REASON_WIDTH = 70
_POINTS_COLUMNS = 3


def write_decisions(book: Book, decisions: Decisions) -> None:
    """The best first, with the header in the first row so that the sheet filters and imports cleanly."""
    results, problem = decisions.results, decisions.problem
    classes = np.array(problem.classes, dtype=object)
    columns: dict[str, Cells] = {"alternative": problem.names, **decisions.columns()}
    columns |= {
        "model's class": classes[results.assigned].tolist(),
        "its credibility": results.credibilities.max(axis=1),
    }
    shown = [*problem.summed_criteria, *problem.others]
    others = dict(zip(other_headers(shown, columns), shown, strict=True))
    columns |= {name: other_cells(column) for name, column in others.items()}
    order = decisions.listing_order
    cells: list[Cells] = [
        column[order] if isinstance(column, np.ndarray) else np.array(column, dtype=object)[order].tolist()
        for column in columns.values()
    ]
    widths = [
        _REASON_WIDTH if name == "reason" else width_for([name, *column[:1000]], most=32)
        for name, column in zip(columns, cells, strict=True)
    ]
    own_styles = {name: column_style(column) | WRAPPED for name, column in others.items()}
    own_styles["its credibility"] = DISPLAYS["percent"] | {"num_format": "0%"}
    styles = [own_styles.get(name, LEFT | WRAPPED) for name in columns]
    lines = [
        max(lines_needed(cell, width - 2) for cell, width in zip(line, widths, strict=True))
        for line in zip(*(column[:MOST_ROWS_SIZED] for column in cells), strict=True)
    ]
    sheet = SheetWriter(book, "Decisions", widths, landscape=True)
    sheet.listing(list(columns), cells, styles, of_classes=1, lines=lines)
    sheet.cells.autofilter(0, 0, len(problem), len(columns) - 1)


def write_points(book: Book, results: Results) -> None:
    """On one page: the criteria's bands stand in three columns."""
    problem = results.problem
    if not len(problem):
        return
    table, sheet = points_table(results), SheetWriter(book, "Points", [27, 8, 2] * _POINTS_COLUMNS)
    sheet.cells.fit_to_pages(1, 1)
    sheet.title("Points table")
    sheet.paragraph("Find each score's band, add up the points, and read off the class.")
    sheet.paragraph(decision_sentences.points_agreement(table, problem), NOTE)
    for rule in problem.knock_outs:
        sheet.paragraph(f"Whatever the total: {problem.words(rule)}.")
    sheet.row += 1
    for name, totals in decision_sentences.points_totals(table, problem):
        sheet.put(sheet.row, 0, name, LEFT | book.class_styles[name])
        sheet.put(sheet.row, 1, totals, LEFT)
        sheet.end_row()
    ends = [sheet.row + 1] * _POINTS_COLUMNS
    for bands in sorted(table.bands, key=lambda each: -len(each.points)):
        place = ends.index(min(ends))
        lines: list[tuple[str, Content]] = [(bands.criterion.title, "Points"), *bands.rows(), ("missing", bands.gap)]
        for row, (label, points) in enumerate(lines, ends[place]):
            style = HEADER if row == ends[place] else BODY
            sheet.put(row, 3 * place, label, LEFT | style | {"text_wrap": False, "shrink": True})
            sheet.put(row, 3 * place + 1, points, RIGHT | style)
        ends[place] += len(lines) + 1
