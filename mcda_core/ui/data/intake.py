"""A file on its way in. It touches the open project only once it has been read without fault."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Literal

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.files.project_file import is_project_file, read_project
from mcda_core.files.reading import Reading, ReadOptions, load_sheets, read_new_alternatives, read_table
from mcda_core.files.reading.cells.cells import text_of
from mcda_core.project import Project
from mcda_core.ui import notices, state
from mcda_core.workspace import edits

Purpose = Literal["new", "again", "more"]
"""To start a project, to read the project's own file in another way, or to add alternatives to it."""

TAB = "data-tab"
FIRST_TAB, MORE_TAB = "Criteria and classes", "Add alternatives"
_WAITING, _ACCEPTED = "_intake-waiting", "_intake-accepted"
_KEPT_READINGS = 10


@dataclass(frozen=True, eq=False)
class Intake:
    filename: str
    data: bytes
    purpose: Purpose
    options: ReadOptions
    reading: Reading | None = None
    error: InputError | None = None
    notes: tuple[str, ...] = ()
    """The sentences on this reading that went into the project's notes. `behind` finds the reading by them."""


def waiting() -> Intake | None:
    """A file that needs an answer from the user, or their go-ahead."""
    return st.session_state.get(_WAITING)


def dismiss() -> None:
    st.session_state.pop(_WAITING, None)


def behind(project: Project) -> Intake | None:
    """The reading that this project came from, if that was in this session."""
    # Edits, undo and redo all pass on the very same notes, while another project's may merely be equal.
    accepted = st.session_state.get(_ACCEPTED, [])
    return next((each for each in accepted if project.notes and each.notes[0] is project.notes[0]), None)


def receive(filename: str, data: bytes, purpose: Purpose = "new") -> None:
    """Take in a table or a saved project."""
    if purpose == "new" and is_project_file(data):
        begin(read_project(data, f'"{filename}"'), state.open_file)
    else:
        read(Intake(filename, data, purpose, ReadOptions()))


def begin(project: Project, opening: Callable[[Project], None] = state.start) -> None:
    dismiss()
    st.session_state[_ACCEPTED] = []
    st.session_state[TAB] = FIRST_TAB
    opening(project)


@notices.callback
def read(intake: Intake, options: ReadOptions | None = None) -> None:
    intake = replace(intake, options=options or intake.options, reading=None, error=None)
    try:
        if intake.purpose == "more":
            like = state.current().problem
            reading = read_new_alternatives(intake.data, like, intake.filename, intake.options, len(like) + 1)
        else:
            reading = read_table(intake.data, intake.filename, intake.options)
    except InputError as error:
        st.session_state[_WAITING] = replace(intake, error=error.with_traceback(None))
        return
    intake = replace(intake, reading=reading, notes=reading.notes(intake.filename))
    if intake.purpose == "more":
        st.session_state[_WAITING], st.session_state[TAB] = intake, MORE_TAB
        return
    if intake.purpose == "new":
        begin(
            Project(PurePath(intake.filename).stem or "Untitled", reading.problem, reading.settings, notes=intake.notes)
        )
    else:
        problem = edits.with_decisions_of(reading.problem, state.current().problem)
        state.change_problem(problem, "Read the file again", intake.notes)
        dismiss()
    earlier = st.session_state.get(_ACCEPTED, [])
    st.session_state[_ACCEPTED] = [replace(intake, purpose="again"), *earlier[: _KEPT_READINGS - 1]]


@notices.callback
def add_waiting_rows() -> None:
    if (intake := waiting()) is None:
        return
    # The criteria may have been edited since the preview.
    read(intake)
    if (intake := waiting()) and intake.reading:
        project, new = state.current(), intake.reading.problem
        problem = project.problem.with_alternatives(new)
        state.change_problem(problem, "Add alternatives", (*project.notes, *intake.notes))
        notices.toast(intake.notes[0])
        dismiss()


def first_cells(intake: Intake, most_rows: int = 12, most_columns: int = 20) -> dict[str, list[list[str]]]:
    """The top left corner of each sheet as the file has it; nothing if the file does not even open."""
    try:
        sheets = load_sheets(intake.data, intake.filename)
    except InputError:
        return {}
    return {sheet.name: [[*map(text_of, row[:most_columns])] for row in sheet.rows[:most_rows]] for sheet in sheets}
