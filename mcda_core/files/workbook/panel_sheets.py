"""The sheets that only some tables have: who moved between periods, and every review."""

from mcda_core.decision import Decisions
from mcda_core.files.panel_tables import moves_table
from mcda_core.files.score_columns import Cells, other_cells, other_headers
from mcda_core.files.sheets.book import LEFT, Book, SheetWriter, width_for
from mcda_core.files.sheets.column_styles import column_style
from mcda_core.insight.reviewers import review_list
from mcda_core.problem import Problem


def write_moves(book: Book, decisions: Decisions) -> None:
    if decisions.periods is None:
        return
    table = moves_table(decisions)
    headers = [name for name, _ in table.columns]
    columns = [[row[at] for row in table.rows] for at in range(len(headers))]
    sheet = SheetWriter(book, "Moves", [width_for(column) for column in columns])
    sheet.listing(headers, columns, [LEFT] * len(headers), of_classes=headers.index("Is"))


def write_reviews(book: Book, problem: Problem) -> None:
    if (reviews := problem.reviews) is None:
        return
    own: dict[str, Cells] = dict(review_list(problem, reviews))
    headers = [*own, *other_headers(reviews.columns, own)]
    columns = [*own.values(), *map(other_cells, reviews.columns)]
    widths = [width_for([header[:24], *column[:1000]]) for header, column in zip(headers, columns, strict=True)]
    sheet = SheetWriter(book, "Reviews", widths, landscape=True)
    sheet.listing(headers, columns, [LEFT] * len(own) + [column_style(column) for column in reviews.columns])
    sheet.cells.autofilter(0, 0, len(reviews), len(headers) - 1)
