"""The sheets that make an uploaded workbook give the same decisions: Columns, Rules and Setup."""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from datetime import date

import numpy as np

from mcda_core.files.reading.layout import own_sheets
from mcda_core.files.reading.layout.own_sheets import COLUMNS, RULES, SETUP, OwnSheet
from mcda_core.files.score_columns import Content
from mcda_core.files.sheets.book import AS_TYPED, LEFT, Book, SheetWriter, width_for
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.settings import Settings
from mcda_core.statements import NewNames
from mcda_core.support.phrases import counted, listed, quoted

Headers = Mapping[str, str]
"""Each column's heading on the sheet Data, by its name in the problem."""


def write_columns(book: Book, problem: Problem, headers: Headers) -> None:
    rows = [[headers[each.name], each.holds, each.unit, *each.levels] for each in problem.others]
    _write(book, COLUMNS, rows)


def write_rules(book: Book, problem: Problem, headers: Headers) -> None:
    rows: list[list[Content]] = []
    for rule in problem.knock_outs:
        value = rule.value.isoformat() if isinstance(rule.value, date) else rule.value
        rows.append(["knock-out", problem.classes[rule.at_best], headers[rule.column], rule.test, value])
    for limit in problem.limits:
        most = f"{100 * limit.most:.12g}%" if limit.of == "share" else limit.most
        rows.append(["limit", problem.classes[limit.on], headers.get(limit.column), "<=", most])
    _write(book, RULES, rows)


def write_setup(book: Book, project: Project, results: Results, headers: Headers) -> None:
    problem, settings = project.problem, project.settings
    rows: list[list[Content]] = [[own_sheets.ROWS_WRITTEN, len(problem)], [own_sheets.GAPS, problem.missing]]
    if problem.period_column:
        rows.append([own_sheets.PERIODS, headers[problem.period_column.name]])
    for criterion in problem.criteria:
        if criterion.missing:
            rows.append([own_sheets.GAPS_ON, headers[criterion.name], criterion.missing])
        if not criterion.changeable:
            rows.append([own_sheets.UNCHANGEABLE, headers[criterion.name]])
    for name in (each.name for each in fields(Settings) if each.name != "statements"):
        if (value := getattr(settings, name)) != getattr(Settings(), name):
            rows.append([name, ("yes" if value else "no") if isinstance(value, bool) else value])
    names = NewNames({name: headers[name] for name in problem.criterion_names})
    rows += [[each.label, *each.renamed(names).cells()] for each in settings.statements]
    rows += [[own_sheets.NOT_KEPT, sentence] for sentence in _not_kept(project, results)]
    _write(book, SETUP, rows)


def _not_kept(project: Project, results: Results) -> list[str]:
    """The reader shows these sentences as they stand."""
    fit, problem, sentences = results.fit, project.problem, []
    if fit.adjustment:
        order = listed(quoted(fit.problem.classes[index]) for index in fit.adjustment.priorities.order)
        sentences.append(
            f"The decisions in this workbook were made with priorities for {order}, which it does not bring back. "
            "Set them again, or open the project file."
        )
    if not fit.is_current(problem, project.settings):
        sentences.append("The model behind this workbook was out of date, so learning again may give other decisions.")
    if len(results.problem) < np.count_nonzero(~problem.earlier) and problem.limits:
        sentences.append(
            f"The limits in this workbook covered {len(results.problem):,} of its {len(problem):,} rows. "
            "They now cover all, so the decisions may differ."
        )
    lost = [counted(len(project.snapshots), "snapshot")] if project.snapshots else []
    if any(votes.any() for ballot in problem.ballots for votes in ballot.earlier):
        lost.append("the earlier rounds of votes")
    if problem.reviews:
        lost.append("the single reviews behind the combined scores")
    if project.rounds:
        lost.append("the decisions of earlier rounds")
    if problem.rescored.any() or len(problem.rescored_overrides):
        lost.append("the flags on votes and overrides whose scores have changed")
    if lost:
        sentences.append(f"This workbook does not bring back {listed(lost)}. The project file keeps everything.")
    return sentences


def _write(book: Book, layout: OwnSheet, rows: Sequence[Sequence[Content]]) -> None:
    if not rows:
        return
    width = max(len(layout.headings), *map(len, rows))
    headings = [*layout.headings, *[""] * (width - len(layout.headings))]
    columns = [[row[at] if at < len(row) else None for row in rows] for at in range(width)]
    widths = [width_for([heading, *column]) for heading, column in zip(headings, columns, strict=True)]
    styles = [LEFT if any(isinstance(cell, float | int) for cell in column) else LEFT | AS_TYPED for column in columns]
    SheetWriter(book, layout.name, widths, landscape=True).listing(headings, columns, styles)
