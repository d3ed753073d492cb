"""The results as files. Each is written only when its button is pressed, and always holds every row."""

import streamlit as st

from mcda_core.files.csv_writer import results_csv
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.ui.text import file_stem

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show(project: Project, results: Results) -> None:
    stem = f"{file_stem(project.name)} results"
    st.download_button("CSV", lambda: results_csv(results), f"{stem}.csv", "text/csv", on_click="ignore")
    hint = "One page with the data, the model, the results and their caveats. It opens offline, and prints well."
    st.download_button("Report", lambda: _report(project), f"{stem}.html", "text/html", help=hint, on_click="ignore")
    st.download_button(
        "Download workbook",
        lambda: _workbook(project),
        f"{stem}.xlsx",
        _XLSX,
        type="secondary" if project.is_outdated else "primary",
        icon=":material/download:",
        on_click="ignore",
    )


def _report(project: Project) -> bytes:
    from mcda_core.files.report import html_report

    return html_report(project).encode()


def _workbook(project: Project) -> bytes:
    from mcda_core.files.workbook import results_workbook

    return results_workbook(project)
