"""Each place where a user sees the decisions, read back as a sorted list of (name, decision, reason)."""

import csv
import html
import io
import re
from unittest.mock import MagicMock, patch

import numpy as np
from python_calamine import CalamineWorkbook

from mcda_core.files.report import html_report
from mcda_core.ui.results.table import table_of

_ENTRY = re.compile(r'<tr data-class="(\d+)"[^>]*><td>(.*?)</td>.*?\n<td>(.*?)(?:<div|</td>)', re.DOTALL)


def on_the_page(decisions):
    problem = decisions.problem
    frame, _ = table_of(decisions, np.arange(len(problem)), with_others=True)
    reasons = frame.get("reason", decisions.reasons)
    return sorted(zip(problem.names, (cell[0] for cell in frame["class"]), reasons, strict=True))


def rows_of_csv(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


def rows_of_workbook(data, sheet="Decisions"):
    headings, *rows = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(sheet).to_python()
    return [dict(zip(headings, row, strict=True)) for row in rows]


def in_rows(rows):
    """A CSV puts an apostrophe before whatever a spreadsheet would take for a formula."""
    return sorted((row["alternative"].removeprefix("'"), row["decision"], row["reason"]) for row in rows)


def report_without_charts(project, anonymous=False):
    """The charts take most of a report's time, and decide nothing."""
    with patch.multiple("mcda_core.files.report", get_plotlyjs=str, model_figures=MagicMock(), background=MagicMock()):
        return html_report(project, anonymous=anonymous)


def in_the_report(page, problem):
    names = dict(zip(problem.labels, problem.names, strict=True))
    return sorted(
        (names[html.unescape(label)], problem.classes[int(decided)], html.unescape(reason))
        for decided, label, reason in _ENTRY.findall(page)
    )
