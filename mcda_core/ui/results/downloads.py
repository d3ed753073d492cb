"""The results as files. Each is written only when its button is pressed, and always holds every row."""

from functools import partial

import streamlit as st

from mcda_core.files.csv_writer import results_csv
from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.results import Results
from mcda_core.ui import downloading, frame, state
from mcda_core.ui.text import file_stem

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
_BY, _ANONYMOUS, _PROFILES = "_outcome-columns", "anonymous", "voter-profiles"


def show(project: Project, results: Results, of: str = "") -> None:
    """`of` tells these buttons from those of another round on the same page."""
    stem = f"{file_stem(project.name)} results"
    anonymous, by = bool(st.session_state.get(_ANONYMOUS)), outcome_columns(project.problem)
    profiles = bool(st.session_state.get(f"{_PROFILES}-{state.project_id()}"))
    downloading.button("CSV", lambda: results_csv(results), f"{stem}.csv", "text/csv", of)
    hint = "A page to sign, then every decision with its reason, and an appendix. It opens offline, and prints well."
    report = partial(_report, project, anonymous, by, profiles)
    downloading.button("Report", report, f"{stem}.html", "text/html", of, help=hint)
    downloading.button(
        "Download workbook",
        lambda: _workbook(project, anonymous, by),
        f"{stem}.xlsx",
        _XLSX,
        of,
        type="secondary" if project.is_outdated or of else "primary",
        icon=":material/download:",
    )


def outcome_columns(problem: Problem) -> list[str]:
    """The columns by which the report and the workbook show who does well."""
    return [name for name in st.session_state.get(f"{_BY}-{state.project_id()}", ()) if name in problem.column_names]


def include_outcome(column: str, is_included: bool) -> None:
    others = [name for name in st.session_state.get(f"{_BY}-{state.project_id()}", ()) if name != column]
    st.session_state[f"{_BY}-{state.project_id()}"] = [*others, column] if is_included else others


def choose_names(project: Project) -> None:
    """What the downloads of every round say about the people who voted or reviewed."""
    problems = [project.problem, *(earlier.project.problem for earlier in project.rounds)]
    if any(problem.ballots or problem.reviews for problem in problems):
        has_votes = any(problem.ballots for problem in problems)
        frame.menu("Names", partial(_names, has_votes), key="download-names", icon=":material/badge:")


def _names(has_votes: bool) -> None:
    hint = "Number the participants in the report and the workbook, instead of naming them."
    st.checkbox("No names", key=_ANONYMOUS, help=hint, persist_state="session")
    if has_votes:
        st.checkbox(
            "Describe each voter in the report",
            key=f"{_PROFILES}-{state.project_id()}",
            help="How strict each voter is, and what they seem to care about. A few votes say little about a person.",
            persist_state="session",
        )


def _report(project: Project, anonymous: bool, by: list[str], profiles: bool) -> bytes:
    from mcda_core.files.report import html_report

    return html_report(project, anonymous=anonymous, by=by, profile_voters=profiles).encode()


def _workbook(project: Project, anonymous: bool, by: list[str]) -> bytes:
    from mcda_core.files.workbook import results_workbook

    return results_workbook(project, anonymous=anonymous, by=by)
