"""The session's project. Every change to it goes through `change`, which is what gives undo and autosave.

Call `start` and `change` in a widget's callback, or follow them with `st.rerun()`, so that the whole page shows them.
"""

import streamlit as st

from mcda_core.problem import Problem
from mcda_core.project import Project
from mcda_core.ui import jobs, notices, visitor
from mcda_core.workspace import edits
from mcda_core.workspace.autosave import Workspace
from mcda_core.workspace.scratch import Scratch

_KEY = "_workspace"


def workspace() -> Workspace | None:
    return st.session_state.get(_KEY)


def project() -> Project | None:
    """The open project, if there is one."""
    return open_one.project if (open_one := workspace()) else None


def project_id() -> str | None:
    return open_one.id if (open_one := workspace()) else None


def current() -> Project:
    """The open project, for code that runs behind a guard."""
    return st.session_state[_KEY].project


def start(new: Project) -> None:
    """Begin a new project. The one that was open stays among the saved projects."""
    begun = Workspace(visitor.store(), new)
    _switch(begun)
    begun.save()


def open_file(opened: Project) -> None:
    """A project from a file. If it is among the saved ones just as it is, that one opens, and no twin is made."""
    if saved_id := visitor.store().find(opened):
        open_saved(saved_id)
    else:
        start(opened)


def open_saved(saved_id: str) -> None:
    _switch(Workspace.load(visitor.store(), saved_id))


def close() -> None:
    _switch(None)


def change(new: Project, label: str) -> None:
    """Make `new` the present project. `label` names the change on the undo button, as in "Edit examples"."""
    st.session_state[_KEY].change(new, label)


def change_problem(problem: Problem, label: str) -> None:
    """Make an edited table the project's, and say what that has cost."""
    old = current()
    new = old.with_problem(problem)
    change(new, label)
    for loss in edits.losses(old, new):
        notices.warn(f"{loss} Undo brings it back.")


def scratch() -> Scratch:
    return st.session_state[_KEY].scratch


def jot(**parts: object) -> None:
    """Keep unfinished work through a refresh. It is no change to the project, so undo passes it by."""
    st.session_state[_KEY].jot(**parts)


def undo() -> None:
    if (open_one := workspace()) and (label := open_one.undo()):
        notices.toast(f"Undone: {label}")


def redo() -> None:
    if (open_one := workspace()) and (label := open_one.redo()):
        notices.toast(f"Redone: {label}")


def key(name: str) -> str:
    """A widget key that is new after undo, redo or opening a project, so that the widget forgets what it held."""
    return f"{name}@{_counts()[1]}"


def fresh_key(name: str) -> str:
    """A key for a widget that shows part of the project, and so must start afresh after every change to it."""
    return f"{name}#{revision()}"


def revision() -> int:
    """A number that rises with every change, for the keys of widgets that must start afresh after each."""
    return _counts()[0]


def _counts() -> tuple[int, int]:
    """The session's changes and jumps, over all the projects that it has had open."""
    changes, jumps = st.session_state.get("_earlier_counts", (0, 0))
    open_one = workspace()
    return (changes + open_one.changes, jumps + open_one.jumps) if open_one else (changes, jumps)


def _switch(other: Workspace | None) -> None:
    jobs.cancel_all()
    st.session_state["_earlier_counts"] = tuple(count + 1 for count in _counts())
    st.session_state[_KEY] = other
