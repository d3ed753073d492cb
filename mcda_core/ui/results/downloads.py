"""The results as files. Each is written only when its button is pressed, and always holds every row."""

import streamlit as st

from mcda_core.files.csv_writer import results_csv
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.ui import downloading, frame, state
from mcda_core.ui.text import file_stem
from mcda_core.workspace.scratch import Downloads

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def show(project: Project, results: Results, of: str = "") -> None:
    """`of` tells these buttons from those of another round on the same page."""
    stem = f"{file_stem(project.name)} results"
    wish = state.scratch().downloads.model_copy(update={"by": outcome_columns(project.problem)})
    downloading.button("CSV", lambda: results_csv(results), f"{stem}.csv", "text/csv", of)
    hint = "A page to sign, then every decision with its reason, and an appendix. It opens offline, and prints well."
    downloading.button("Report", lambda: _report(project, wish), f"{stem}.html", "text/html", of, help=hint)
    downloading.button(
        "Download workbook",
        lambda: _workbook(project, wish),
        f"{stem}.xlsx",
        _XLSX,
        of,
        type="secondary" if project.is_outdated or of else "primary",
        icon=":material/download:",
    )


def outcome_columns(problem: Problem) -> tuple[str, ...]:
    """The columns by which the report and the workbook show who does well."""
    return tuple(name for name in state.scratch().downloads.by if name in problem.column_names)


def include_outcome(column: str, is_included: bool) -> None:
    others = tuple(name for name in state.scratch().downloads.by if name != column)
    _wish(by=(*others, column) if is_included else others)


def choose_names(project: Project) -> None:
    """What the downloads of every round say about the people who voted or reviewed."""
    problems = [project.problem, *(earlier.project.problem for earlier in project.rounds)]
    if any(problem.ballots or problem.reviews for problem in problems):
        frame.menu("Names", _names, key="download-names", icon=":material/badge:")


def _names() -> None:
    _checkbox(
        "No names", "anonymous", "Number the participants in the report and the workbook, instead of naming them."
    )
    hint = "How strict each voter or reviewer is, and what they seem to care about. A few votes say little of a person."
    _checkbox("Describe each voter in the report", "profile_voters", hint)


def _checkbox(label: str, field: str, hint: str) -> None:
    st.session_state[field] = getattr(state.scratch().downloads, field)
    st.checkbox(label, key=field, help=hint, on_change=lambda: _wish(**{field: st.session_state[field]}))


def _wish(**changes: object) -> None:
    """Kept beside the project, so that a refresh does not bring the names back."""
    state.jot(downloads=state.scratch().downloads.model_copy(update=changes))


def _report(project: Project, wish: Downloads) -> bytes:
    from mcda_core.files.report import html_report

    return html_report(project, anonymous=wish.anonymous, by=wish.by, profile_voters=wish.profile_voters).encode()


def _workbook(project: Project, wish: Downloads) -> bytes:
    from mcda_core.files.workbook import results_workbook

    return results_workbook(project, anonymous=wish.anonymous, by=wish.by)
