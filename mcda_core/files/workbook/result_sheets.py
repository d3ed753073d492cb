"""The sheets of words and tables: summary, assignments, quality, priorities and settings."""

from datetime import date

from xlsxwriter.utility import quote_sheetname

from mcda_core.charts.palette import class_colours
from mcda_core.decision import Decisions
from mcda_core.files import summaries
from mcda_core.files.scorecard_tables import weights_against_examples
from mcda_core.files.sheets.book import (
    BODY,
    DISPLAYS,
    LEFT,
    MOST_ROWS_SIZED,
    NOTE,
    SUBTOTAL,
    WARNING,
    WRAPPED,
    Book,
    SheetWriter,
    lines_needed,
    width_for,
)
from mcda_core.fit import Fit
from mcda_core.insight import decision_sentences, sentences
from mcda_core.insight.notes import present_notes
from mcda_core.insight.panel_sentences import panel_sentences
from mcda_core.insight.value_scale import gives_credibilities
from mcda_core.project import Project
from mcda_core.results import Results

_CONTENTS = {
    "Decisions": "Every alternative's decision, its source and its reason.",
    "Assignments": "The model's own class, which is not always the decision; its value and credibilities.",
    "Who does well": "The outcome for each value of a column, such as a region.",
    "Subtotals": "What each alternative earns in each group of criteria.",
    "Scorecard": "Type a new alternative's scores to get its class.",
    "Points": "Whole points, for scoring by hand.",
    "Weights": "How much each criterion counts.",
    "Second opinion": "What the examples make of the stated weights.",
    "Curves": "What each score is worth.",
    "Quality": "How well the model sorts examples that it has not seen.",
    "Priorities": "What putting some classes first has changed.",
    "Settings": "How the model was made.",
    "Moves": "Who moved between classes from one period to the next.",
    "Reviews": "Every review, and whether it counts.",
    "Ballots": "Each participant's votes.",
    "Data": "The table as given. Upload this workbook to Credisort to carry on from it.",
}
_WITHOUT_CREDIBILITIES = {
    "Assignments": "The scorecard's own class and value.",
    "Quality": "What a test of the scorecard needs.",
}
_TOO_LARGE = "The table as given. This workbook is too large to upload again, so keep the project file."


def write_summary(sheet: SheetWriter, project: Project, decisions: Decisions) -> None:
    """Call it last: it links to the sheets that exist by then."""
    results = decisions.results
    sheet.set_widths(
        [
            width_for(results.problem.classes, least=24),
            *([16] * 6 if results.fit.problem.stated_weights is not None else [18, 20, 22, 18]),
        ]
    )
    sheet.title(project.name)
    sheet.paragraph(f"Sorted with Credisort on {date.today().isoformat()}", NOTE)
    sheet.paragraph(f"Fingerprint {decisions.fingerprint}, as on the report that goes with it", NOTE)
    sheet.row += 1
    if project.is_outdated:
        sheet.paragraph(sentences.outdated(results.fit), WARNING)
    fit = results.fit
    sheet.paragraph(f"{decision_sentences.outcome(decisions)} {decision_sentences.sources(decisions)}", {"bold": True})
    for warning in decisions.warnings:
        sheet.paragraph(warning, WARNING)
    for line in (
        *decision_sentences.rules_and_limits(decisions),
        *decision_sentences.overrides(decisions),
        *panel_sentences(project),
    ):
        sheet.paragraph(f"• {line}")

    sheet.heading(f"The {sentences.subject(fit)}")
    counts = f"{sentences.outcome(results)} {decision_sentences.two_counts(decisions)}".strip()
    for sentence in (counts, sentences.leading_criteria(fit), sentences.quality_verdict(fit)):
        sheet.paragraph(sentence)
    sheet.heading(f"The {sentences.subject(fit)}'s classes")
    sheet.paragraph(f"{sentences.HOW_IT_WORKS} {sentences.class_meaning(fit)}", NOTE)
    sheet.table(summaries.class_table(decisions))
    sheet.heading("Before you act on it")
    for caveat in sentences.caveats(project, results):
        sheet.paragraph(f"• {caveat}")
    sheet.heading("In this workbook")
    link = sheet.book.format({"font_color": "#1d5fbf", "underline": 1})
    for name, purpose in (_CONTENTS if gives_credibilities(fit.model) else _CONTENTS | _WITHOUT_CREDIBILITIES).items():
        if sheet.book.workbook.get_worksheet_by_name(name):
            sheet.cells.write_url(sheet.row, 0, f"internal:{quote_sheetname(name)}!A1", link, name)
            sheet.put(sheet.row, 1, _TOO_LARGE if name == "Data" and not sheet.book.can_be_uploaded else purpose, {})
            sheet.end_row()


def write_assignments(book: Book, results: Results) -> None:
    """The columns of the CSV, with the header in the first row so that the sheet filters and imports cleanly."""
    by_heading, classes = results.columns(), results.problem.classes
    credible = classes if gives_credibilities(results.fit.model) else ()
    if not credible:
        by_heading = {name: cells for name, cells in by_heading.items() if not name.startswith("credibility: ")}
    headers, columns = list(by_heading), list(by_heading.values())
    names, *_, given, flags = columns
    widths = [width_for(names, least=16), width_for(classes, most=30), 11]
    widths += [width_for([name], least=15, most=22) for name in credible]
    sheet = SheetWriter(book, "Assignments", [*widths, width_for(given), width_for(flags, most=60)], landscape=True)
    shares = [DISPLAYS["percent"] | {"num_format": "0%"}] * len(credible)
    words = LEFT | WRAPPED
    lines = [lines_needed(flag, sheet.widths[-1] - 2) for flag in flags[:MOST_ROWS_SIZED]]
    sheet.listing(headers, columns, [words, words, DISPLAYS["decimal"], *shares, words, words], 1, lines)
    for column, colour in enumerate(class_colours(len(credible)), 3):
        sheet.bars(1, column, len(names), _lighter(colour))
    sheet.cells.autofilter(0, 0, len(names), len(headers) - 1)


def write_stated_weights(book: Book, results: Results) -> None:
    """`results` has all the project's examples."""
    if not (findings := weights_against_examples(results)):
        return
    names = [row[0] for finding in findings for row in finding.table.rows]
    sheet = SheetWriter(
        book, "Second opinion", [width_for(names, least=28), 22, width_for(results.problem.classes, 14), 16, 12]
    )
    sheet.title("The stated weights and the examples")
    for finding in findings:
        sheet.heading(finding.title)
        sheet.paragraph(finding.sentence)
        if finding.table.rows:
            sheet.table(finding.table)


def write_quality(book: Book, fit: Fit) -> None:
    classes = fit.problem.classes
    widths = [width_for(classes, least=24), *[width_for(classes, least=14, most=20)] * max(len(classes), 6)]
    sheet = SheetWriter(book, "Quality", widths, landscape=len(classes) > 6)
    sheet.title(f"How well the {sentences.subject(fit)} sorts")
    sheet.paragraph(sentences.quality_verdict(fit))
    if fit.quality is None:
        return
    sheet.paragraph(sentences.testing_method(fit.quality, fit), NOTE)
    sheet.heading("Measures")
    measures = summaries.quality_table(fit.quality)
    first = sheet.table(summaries.Summary(measures.columns[:2], [row[:2] for row in measures.rows]))
    # The meanings run on across the empty cells to their right, which keeps the columns even for the table below.
    for row, (*_, meaning) in enumerate(measures.rows, first):
        sheet.put(row, 2, meaning, LEFT | NOTE)
    sheet.heading("Where the examples landed")
    sheet.paragraph(sentences.confusion_meaning(fit), NOTE)
    first = sheet.table(summaries.confusion_table(fit.quality, classes))
    for index, count in enumerate(fit.quality.confusion.diagonal().round(1).tolist()):
        sheet.put(first + index, 1 + index, count, BODY | DISPLAYS["number"] | SUBTOTAL)
    if fit.quality.reliability:
        sheet.heading("Did the credibilities come true?")
        sheet.paragraph("In groups, from the examples that the model was least sure of to the surest.", NOTE)
        sheet.table(summaries.reliability_table(fit.quality))


def write_priorities(book: Book, results: Results) -> None:
    fit = results.fit
    if fit.adjustment is None:
        return
    classes = fit.problem.classes
    widths = [width_for(classes, least=16), *[width_for(classes, least=15, most=20)] * max(len(classes) + 2, 7)]
    sheet = SheetWriter(book, "Priorities", widths, landscape=True)
    sheet.title("Priorities among the classes")
    for sentence in sentences.priorities_outcome(results):
        sheet.paragraph(sentence)
    sheet.heading("Each class, before and after")
    sheet.table(summaries.priority_table(fit.adjustment, classes))
    sheet.heading("Details")
    sheet.paragraph(sentences.PRIORITY_MEASURES, NOTE)
    sheet.table(summaries.priority_details(fit.adjustment, classes))
    if fit.adjustment.changed:
        sheet.heading("Step by step, on the examples learned from")
        sheet.table(summaries.trace_table(fit.adjustment, classes))


def write_settings(book: Book, project: Project, fit: Fit) -> None:
    sheet = SheetWriter(book, "Settings", [36, 60, 14])
    sheet.title(f"How the {sentences.subject(fit)} was made")
    sheet.row += 1
    sheet.table(summaries.settings_table(fit))
    for heading, lines in (
        ("Statements that it obeys", fit.settings.statements),
        ("About the data", present_notes(project)),
    ):
        if lines:
            sheet.heading(heading)
            for line in lines:
                sheet.paragraph(f"• {line}")


def _lighter(colour: str) -> str:
    """Pale enough for black figures to be read on it."""
    return "#" + bytes(round(0.6 * channel + 0.4 * 255) for channel in bytes.fromhex(colour[1:])).hex()
