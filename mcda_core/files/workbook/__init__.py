"""The results workbook: formatted for forwarding, with a live scorecard, and fit to upload again."""

from collections.abc import Sequence

from mcda_core.decision import Decisions
from mcda_core.files.ballots.writing import write_ballots
from mcda_core.files.outcome_tables import outcome_tables
from mcda_core.files.sheets.book import Book, SheetWriter
from mcda_core.files.sheets.input_sheets import write_input_sheets
from mcda_core.files.sheets.setup_sheets import write_columns, write_rules, write_setup
from mcda_core.files.workbook import result_sheets
from mcda_core.files.workbook.chart_sheets import write_curves, write_weights
from mcda_core.files.workbook.decision_sheets import write_decisions, write_outcomes, write_subtotals
from mcda_core.files.workbook.panel_sheets import write_moves, write_reviews
from mcda_core.files.workbook.points_sheet import write_points
from mcda_core.files.workbook.scorecard import write_scorecard
from mcda_core.files.workbook.workings import Workings
from mcda_core.insight.sentences import anonymised, results_of
from mcda_core.project import Project
from mcda_core.results import Results

__all__ = ["results_workbook"]


def results_workbook(
    project: Project, results: Results | None = None, anonymous: bool = False, *, by: str | Sequence[str] = ()
) -> bytes:
    """Write the decisions, the results, the model and a live scorecard.

    Parameters
    ----------
    project : with a model that can sort its table
    results : only some rows to list; the examples, the group and the data are still the project's
    anonymous : number the participants instead of naming them
    by : the columns, such as region or gender, for each of whose values the outcome is shown

    Returns
    -------
    An xlsx file.
    """
    results = (results or results_of(project)).of_this_round
    project, decisions = anonymised(project) if anonymous else project, Decisions(results)
    fit, book = results.fit, Book(results.problem.classes)
    write_decisions(book, decisions)
    summary = SheetWriter(book, "Summary")
    write_moves(book, decisions)
    write_outcomes(book, outcome_tables(project.problem, results, by))
    result_sheets.write_assignments(book, results)
    write_subtotals(book, decisions)
    scorecard = SheetWriter(book, "Scorecard")
    write_points(book, results)
    write_weights(book, fit)
    result_sheets.write_stated_weights(book, Results(fit, project.problem))
    write_curves(book, fit)
    result_sheets.write_quality(book, fit)
    result_sheets.write_priorities(book, results)
    result_sheets.write_settings(book, project, fit)
    headers = write_input_sheets(book, project.problem)
    write_columns(book, project.problem, headers)
    write_rules(book, project.problem, headers)
    write_setup(book, project, results, headers)
    write_reviews(book, project.problem)
    write_ballots(book, project.problem)
    write_scorecard(scorecard, Workings(book, fit), results)
    result_sheets.write_summary(summary, project, decisions)
    return book.finish()
