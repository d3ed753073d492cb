"""The sheets that a panel takes away: the decisions, who does well, and what each alternative earns in each group."""

import numpy as np

from mcda_core.charts.palette import ACCENT, tint
from mcda_core.decision import Decisions
from mcda_core.files import outcome_tables
from mcda_core.files.score_columns import Cells, other_cells, other_headers
from mcda_core.files.scorecard_tables import earned_by_group
from mcda_core.files.sheets.book import (
    DISPLAYS,
    LEFT,
    MOST_ROWS_SIZED,
    NOTE,
    WRAPPED,
    Book,
    SheetWriter,
    lines_needed,
    width_for,
)
from mcda_core.files.sheets.column_styles import column_style
from mcda_core.files.summaries import Finding
from mcda_core.insight.value_scale import ValueScale, gives_credibilities

_REASON_WIDTH = 70


def write_decisions(book: Book, decisions: Decisions) -> None:
    """The best first, with the header in the first row so that the sheet filters and imports cleanly."""
    results, problem = decisions.results, decisions.problem
    classes = np.array(problem.classes, dtype=object)
    columns: dict[str, Cells] = {"alternative": problem.names, **decisions.columns()}
    columns["model's class"] = classes[results.assigned].tolist()
    own_styles = {}
    if gives_credibilities(results.fit.model):
        columns["its credibility"] = results.credibilities.max(axis=1)
        own_styles["its credibility"] = DISPLAYS["percent"] | {"num_format": "0%"}
    if results.fit.is_scorecard:
        scale = ValueScale.of(results.fit)
        columns[scale.title.lower()] = scale.numbers(results.values)
        own_styles[scale.title.lower()] = DISPLAYS["decimal"]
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
    own_styles |= {name: column_style(column) | WRAPPED for name, column in others.items()}
    styles = [own_styles.get(name, LEFT | WRAPPED) for name in columns]
    lines = [
        max(lines_needed(cell, width - 2) for cell, width in zip(line, widths, strict=True))
        for line in zip(*(column[:MOST_ROWS_SIZED] for column in cells), strict=True)
    ]
    sheet = SheetWriter(book, "Decisions", widths, landscape=True)
    sheet.listing(list(columns), cells, styles, of_classes=1, lines=lines)
    sheet.cells.autofilter(0, 0, len(problem), len(columns) - 1)
    sheet.cells.set_header(f"&RFingerprint {decisions.fingerprint}")


def write_outcomes(book: Book, findings: list[Finding]) -> None:
    if not findings:
        return
    labels = [row[0] for finding in findings for row in finding.table.rows]
    sheet = SheetWriter(book, "Who does well", [width_for(labels, least=22), 32, 32, 32])
    sheet.title("Who does well")
    sheet.paragraph(outcome_tables.MEANING, NOTE)
    for finding in findings:
        sheet.heading(finding.title)
        sheet.paragraph(finding.sentence)
        sheet.table(finding.table)


def write_subtotals(book: Book, decisions: Decisions) -> None:
    """In the order of the decisions."""
    problem, order = decisions.problem, decisions.listing_order
    if not (groups := earned_by_group(decisions.results)):
        return
    headers = ["alternative", "decision", "value", *(f"{group.name}\n(of {group.amount:.3f})" for group, _ in groups)]
    names, decided = [problem.names[row] for row in order], [problem.classes[at] for at in decisions.decided[order]]
    numbers = [decisions.results.values[order], *(earned[order] for _, earned in groups)]
    widths = [width_for(names, least=16), width_for(problem.classes, most=30), 10]
    widths += [width_for([group.name], least=14, most=24) for group, _ in groups]
    sheet = SheetWriter(book, "Subtotals", widths, landscape=True)
    sheet.listing(
        headers, [names, decided, *numbers], [LEFT, LEFT, *[DISPLAYS["decimal"]] * len(numbers)], of_classes=1
    )
    for column, (group, _) in enumerate(groups, 3):
        sheet.bars(1, column, len(names), tint(tint(ACCENT)), group.amount or 1)
    sheet.cells.autofilter(0, 0, len(names), len(headers) - 1)
