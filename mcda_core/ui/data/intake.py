"""A file on its way in. It touches the open project only once it has been read without fault, and the user agrees."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import PurePath
from typing import Literal

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.files.project_file import is_project_file, read_project
from mcda_core.files.reading import Reading, ReadOptions, read_correction, read_table
from mcda_core.files.reading.new_alternatives import read_continuation
from mcda_core.fit import learn
from mcda_core.insight.changes import changes_between
from mcda_core.problem import Problem
from mcda_core.problem.carrying import with_batch
from mcda_core.project import Project
from mcda_core.ui import learning, notices, recent_files, state
from mcda_core.workspace import edits
from mcda_core.workspace.another_file import Suggestion, Use, suggest_use
from mcda_core.workspace.rereading import read_again
from mcda_core.workspace.rounds import with_next_round

Purpose = Use | Literal["again"]
""""again" reads the project's own file in another way."""

TAB, ROUND_NAME = "data-tab", "round-name"
CRITERIA_TAB, SHEET_TAB, ANOTHER_TAB = "Criteria and classes", "How it was read", "Another file"
_WAITING, _ACCEPTED = "_intake-waiting", "_intake-accepted"
PASTED = "Pasted cells"
_KEPT_READINGS = 10
_MOST_BYTES_SHOWN_AT_ONCE = 2_000_000
"""Drawing the sheet opens the file a second time, which a larger one does only when its tab is chosen."""
_MOST_EXAMPLES_AT_ONCE = 2000
_LABELS = {
    "again": "Read the file again",
    "correction": "Correct the table",
    "more": "Add alternatives",
    "round": "Start the next round",
}


@dataclass(frozen=True, eq=False)
class Intake:
    filename: str
    data: bytes
    purpose: Purpose
    options: ReadOptions
    suggestion: Suggestion | None = None
    """For a file that came while a project was open."""
    reading: Reading | None = None
    error: InputError | None = None
    notes: tuple[str, ...] = ()
    """The sentences on this reading that go into the project's notes. `behind` finds the reading by them."""
    before: Project | None = None
    after: Project | None = None
    """What the project `before` becomes by this file."""

    @property
    def result(self) -> Problem | None:
        return self.after.problem if self.after else None


def waiting() -> Intake | None:
    """A file that needs an answer from the user, or their go-ahead."""
    return st.session_state.get(_WAITING)


def dismiss() -> None:
    st.session_state.pop(_WAITING, None)


def behind(project: Project) -> Intake | None:
    """The reading that this project came from, if that was in this session or is still remembered."""
    # Edits, undo and redo all pass on the very same notes, while another project's may merely be equal.
    accepted = st.session_state.get(_ACCEPTED, [])
    if own := next((each for each in accepted if project.notes and each.notes[0] is project.notes[0]), None):
        return own
    kept = recent_files.recall(state.project_id())
    return kept if isinstance(kept, Intake) and project.notes[: len(kept.notes)] == kept.notes else None


def receive(filename: str, data: bytes, purpose: Purpose | None = "new") -> None:
    """Take in a table or a saved project. With no `purpose`, one is suggested."""
    if is_project_file(data):
        begin(read_project(data, f'"{filename}"'), state.open_file)
    elif purpose is None:
        suggestion = suggest_use(state.current(), data, filename)
        read(Intake(filename, data, suggestion.use, ReadOptions(), suggestion))
    else:
        read(Intake(filename, data, purpose, ReadOptions()))


def begin(project: Project, opening: Callable[[Project], None] = state.start) -> None:
    dismiss()
    st.session_state[_ACCEPTED] = []
    st.session_state[TAB] = CRITERIA_TAB
    opening(project)


def read_as(intake: Intake, purpose: Purpose) -> None:
    """Answers about columns and rows were given for another purpose."""
    read(replace(intake, purpose=purpose), replace(intake.options, matches={}, same_rows={}, class_column=None))


@notices.callback
def read(intake: Intake, options: ReadOptions | None = None, waits: bool = False) -> None:
    """A first file opens at once, and so does another way of reading it that costs nothing. Any other file waits."""
    waits = waits or intake.suggestion is not None or intake.purpose == "correction"
    intake = replace(
        intake, options=options or intake.options, reading=None, error=None, before=state.project(), after=None
    )
    try:
        intake = _with_outcome(intake)
    except InputError as error:
        st.session_state[_WAITING] = replace(intake, error=error.with_traceback(None))
        return
    st.session_state[_WAITING] = intake
    if not waits and not _costs_something(intake):
        accept_waiting()


def _costs_something(intake: Intake) -> bool:
    if intake.purpose == "new" or intake.before is None or intake.after is None:
        return False
    return changes_between(intake.before, intake.after).costs_something or bool(
        edits.losses(intake.before, intake.after)
    )


def _with_outcome(intake: Intake) -> Intake:
    data, filename, options = intake.data, intake.filename, intake.options
    if intake.purpose == "new":
        reading = read_table(data, filename, options)
        after = Project(
            PurePath(filename).stem or "Untitled", reading.problem, reading.settings, notes=reading.notes(filename)
        )
        return replace(intake, reading=reading, notes=after.notes, after=after)
    project = state.current()
    old, later_notes = project.problem, project.notes[:0]
    if intake.purpose == "again":
        if (source := behind(project)) is None or source.reading is None:
            raise InputError("The project no longer comes from this file. Cancel, and send it as a correction.")
        problem, reading = read_again(old, source.reading, read_table(data, filename, options))
        later_notes = project.notes[len(source.notes) :]
    elif intake.purpose == "correction":
        reading = read_correction(data, old, filename, options)
        problem = reading.problem
    else:
        reading = read_continuation(data, old, filename, options, "batch", old.next_number)
    notes = reading.notes(filename)
    if intake.purpose == "round":
        name = "" if filename == PASTED or PurePath(filename).stem == project.name else PurePath(filename).stem
        after = with_next_round(project, reading.problem, notes, name)
    elif intake.purpose == "more":
        after = replace(project.with_problem(with_batch(old, reading.problem)), notes=(*project.notes, *notes))
    else:
        after = replace(project.with_problem(problem), notes=(*notes, *later_notes))
        after = after if learning.is_needed(project) else _relearned(after)
    after.problem.size.check(old.size)
    return replace(intake, reading=reading, notes=notes, after=after)


def _relearned(project: Project) -> Project:
    """So that the preview shows the decisions that will stand. A large model is left to be learned afterwards."""
    if project.is_outdated and len(project.problem.examples) <= _MOST_EXAMPLES_AT_ONCE:
        # Whatever stops the learning is said when it is tried again afterwards.
        with suppress(InputError):
            return replace(project, fit=learn(project.problem, project.settings).with_priorities_of(project.fit))
    return project


@notices.callback
def accept_waiting() -> None:
    intake = waiting()
    if intake is None or intake.after is None or intake.before is not state.project():
        return
    after = intake.after
    if intake.purpose == "new":
        begin(after)
        if len(intake.data) <= _MOST_BYTES_SHOWN_AT_ONCE:
            st.session_state[TAB] = SHEET_TAB
    else:
        if intake.purpose == "round":
            after = replace(after, name=st.session_state.get(state.key(ROUND_NAME), "").strip() or after.name)
        was_current = intake.before is not None and not learning.is_needed(intake.before)
        state.change(after, _LABELS[intake.purpose])
        dismiss()
        # A batch is sorted with the model that it was promised, whatever examples it brings.
        if was_current and intake.purpose in ("again", "correction"):
            learning.follow_change()
        if intake.suggestion:
            st.session_state[TAB] = CRITERIA_TAB
            notices.toast(intake.notes[0])
    if intake.purpose in ("new", "again", "correction"):
        kept = replace(
            intake, purpose="correction" if intake.purpose == "correction" else "again", suggestion=None, before=None
        )
        st.session_state[_ACCEPTED] = [kept, *st.session_state.get(_ACCEPTED, [])[: _KEPT_READINGS - 1]]
        recent_files.remember(state.project_id(), kept if len(kept.data) <= _MOST_BYTES_SHOWN_AT_ONCE else None)
