"""The points table, on one page."""

from mcda_core.decision import points_table
from mcda_core.decision.points import Bands
from mcda_core.files.score_columns import Content
from mcda_core.files.scorecard_tables import points_grid
from mcda_core.files.sheets.book import BODY, HEADER, HEADING, LEFT, NOTE, RIGHT, Book, SheetWriter, width_for
from mcda_core.insight import decision_sentences
from mcda_core.results import Results

_COLUMNS = 3


def write_points(book: Book, results: Results) -> None:
    """One grid if all criteria are marked alike. Otherwise their bands stand in three columns, group by group."""
    problem = results.problem
    if not len(problem):
        return
    table = points_table(results)
    grid, widths = points_grid(table, problem), [27.0, 8, 2] * _COLUMNS
    if grid:
        widths = [width_for([row[0] for row in grid.rows], least=30)]
        widths += [width_for([header], least=9, most=18) for header, _ in grid.columns[1:]]
    sheet = SheetWriter(book, "Points", widths)
    sheet.cells.fit_to_pages(1, 1)
    sheet.title("Points table")
    sought = "score" if grid else "score's band"
    sheet.paragraph(f"Find each {sought}, add up the points, and read off the class.")
    sheet.paragraph(decision_sentences.points_agreement(table, problem), NOTE)
    for rule in problem.knock_outs:
        sheet.paragraph(f"Whatever the total: {problem.words(rule)}.")
    sheet.row += 1
    for name, totals in decision_sentences.points_totals(table, problem):
        sheet.put(sheet.row, 0, name, LEFT | book.class_styles[name])
        sheet.put(sheet.row, 1, totals, LEFT)
        sheet.end_row()
    sheet.row += 1
    if grid:
        sheet.table(grid)
        return
    for heading, criteria in decision_sentences.points_sections(table, problem):
        if heading:
            sheet.paragraph(heading, HEADING)
        _write_bands(sheet, criteria)


def _write_bands(sheet: SheetWriter, criteria: list[Bands]) -> None:
    ends = [sheet.row] * _COLUMNS
    for bands in sorted(criteria, key=lambda each: -len(each.points)):
        place = ends.index(min(ends))
        lines: list[tuple[str, Content]] = [(bands.criterion.title, "Points"), *bands.rows(), ("missing", bands.gap)]
        for row, (label, points) in enumerate(lines, ends[place]):
            style = HEADER if row == ends[place] else BODY
            sheet.put(row, 3 * place, label, LEFT | style | {"text_wrap": False, "shrink": True})
            sheet.put(row, 3 * place + 1, points, RIGHT | style)
        ends[place] += len(lines) + 1
    sheet.row = max(ends)
