"""The results as files. Each is written only when its button is pressed, and always holds every row."""

import streamlit as st

from mcda_core.files.csv_writer import results_csv
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.ui import downloading
from mcda_core.ui.text import file_stem

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show(project: Project, results: Results, of: str = "") -> None:
    """`of` tells these buttons from those of another round on the same page."""
    stem = f"{file_stem(project.name)} results"
    anonymous = bool(project.problem.ballots or project.problem.reviews) and st.toggle(
        "No names",
        key=f"anonymous{of}",
        help="Number the participants in the report and the workbook, instead of naming them.",
        persist_state="session",
    )
    downloading.button("CSV", lambda: results_csv(results), f"{stem}.csv", "text/csv", of)
    hint = "The decisions, their reasons, the model and its caveats. It opens offline, and prints well."
    downloading.button("Report", lambda: _report(project, anonymous), f"{stem}.html", "text/html", of, help=hint)
    downloading.button(
        "Download workbook",
        lambda: _workbook(project, anonymous),
        f"{stem}.xlsx",
        _XLSX,
        of,
        type="secondary" if project.is_outdated or of else "primary",
        icon=":material/download:",
    )


def _report(project: Project, anonymous: bool) -> bytes:
    from mcda_core.files.report import html_report

    return html_report(project, anonymous=anonymous).encode()


def _workbook(project: Project, anonymous: bool) -> bytes:
    from mcda_core.files.workbook import results_workbook

    return results_workbook(project, anonymous=anonymous)
