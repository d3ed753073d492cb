"""The row above every page: its title, undo and redo, and the project's menu."""

from dataclasses import replace

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.files.project_file import PROJECT_SUFFIX, project_bytes
from mcda_core.project import Project
from mcda_core.ui import downloading, frame, notices, state
from mcda_core.ui.phones import rooms
from mcda_core.ui.projects import library
from mcda_core.ui.steps import STEPS
from mcda_core.ui.text import file_stem, plain, strong
from mcda_core.workspace.autosave import Workspace


def show(title: str) -> None:
    with st.container(key="project-bar", horizontal=True, vertical_alignment="center"):
        st.title(title, anchor=False)
        with notices.caught():
            rooms.remind()
        if workspace := state.workspace():
            workspace.save()
            st.caption(":red[Not saved]" if workspace.trouble else ":material/check: Saved", width="content")
            _undo_and_redo(workspace)
            project = workspace.project
            frame.menu(plain(library.short_name(project.name)), lambda: _menu(project), "project-menu")
        if st.button("Projects", key="projects", icon=":material/folder_open:", type="tertiary"):
            library.show()


def warn() -> None:
    """Say so if autosave failed, or had to make a copy."""
    if (workspace := state.workspace()) is None:
        return
    if workspace.trouble:
        st.error(plain(workspace.trouble), icon=":material/error:")
    if workspace.branched_from:
        with st.container(key="branched", horizontal=True, vertical_alignment="center"):
            st.warning(
                f"{strong(workspace.branched_from)} was changed or deleted in another tab. So that neither overwrites "
                f"the other, your work here continues as {strong(workspace.project.name)}.",
                icon=":material/call_split:",
            )
            st.button("Understood", on_click=setattr, args=(workspace, "branched_from", ""))


def _undo_and_redo(workspace: Workspace) -> None:
    history = workspace.history
    for label, entries, action in (("Undo", history.past, state.undo), ("Redo", history.future, state.redo)):
        st.button(
            label,
            key=label.lower(),
            icon=f":material/{label.lower()}:",
            type="tertiary",
            help=plain(entries[-1].label) if entries else None,
            disabled=not entries,
            on_click=notices.callback(action),
        )


def _menu(project: Project) -> None:
    st.session_state["project-name"] = project.name
    st.text_input("Project name", key="project-name", on_change=_rename)
    downloading.button(
        "Download the project file",
        lambda: project_bytes(project),
        file_stem(project.name) + PROJECT_SUFFIX,
        "application/json",
        icon=":material/download:",
        help="Everything in one file, to keep or to send to a colleague.",
        width="stretch",
    )
    if st.button("Close and start another", icon=":material/add:", width="stretch"):
        state.close()
        st.switch_page(STEPS["data"].path)


@notices.callback
def _rename() -> None:
    name = st.session_state["project-name"].strip()
    if not name:
        raise InputError("A project needs a name, so it keeps the one that it had.")
    state.change(replace(state.current(), name=name), "Rename the project")
