"""The session's project. Every change to it goes through `change`, which is what gives undo and autosave.

Call `start` and `change` in a widget's callback, or follow them with `st.rerun()`, so that the whole page shows them.
"""

import streamlit as st

from mcda_core.project import Project
from mcda_core.ui import jobs, notices
from mcda_core.ui.history import History


def history() -> History | None:
    return st.session_state.get("_history")


def project() -> Project | None:
    """The open project, if there is one."""
    return past.present if (past := history()) else None


def current() -> Project:
    """The open project, for code that runs behind a guard."""
    return st.session_state["_history"].present


def start(new: Project) -> None:
    """Begin a new project. The one that was open stays among the saved projects."""
    jobs.cancel_all()
    st.session_state["_history"] = History(new)
    _moved(jumped=True)


def change(new: Project, label: str) -> None:
    """Make `new` the present project. `label` names the change on the undo button, as in "Edit examples"."""
    st.session_state["_history"].record(new, label)
    _moved(jumped=False)


def undo() -> None:
    if (past := history()) and (label := past.undo()):
        notices.toast(f"Undone: {label}")
        _moved(jumped=True)


def redo() -> None:
    if (past := history()) and (label := past.redo()):
        notices.toast(f"Redone: {label}")
        _moved(jumped=True)


def key(name: str) -> str:
    """A widget key that is new after undo, redo or opening a project, so that the widget forgets what it held."""
    return f"{name}@{st.session_state.get('_jumps', 0)}"


def revision() -> int:
    """A number that rises with every change, for the keys of widgets that must start afresh after each."""
    return st.session_state.get("_revision", 0)


def _moved(jumped: bool) -> None:
    st.session_state["_revision"] = revision() + 1
    st.session_state["_jumps"] = st.session_state.get("_jumps", 0) + jumped
