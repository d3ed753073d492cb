"""The dialog that lists the saved projects, and opens a project file."""

import math
from datetime import UTC, datetime, timedelta, timezone

import streamlit as st

from mcda_core.files.project_file import read_project
from mcda_core.support.phrases import counted
from mcda_core.ui import notices, recent_files, state, visitor
from mcda_core.ui.phones import rooms
from mcda_core.ui.text import plain, strong
from mcda_core.voting import hall
from mcda_core.workspace.store import SavedProject

_TO_DELETE = "_project_to_delete"
_PAGE_SIZE = 20


@st.dialog("Your projects", width="medium", on_dismiss="rerun")
def show() -> None:
    with notices.caught():
        notices.show()
        projects = visitor.store().list()
        if not projects:
            st.markdown("Nothing is saved yet. Once you open a table, every change is saved here.")
        page = st.pagination(math.ceil(len(projects) / _PAGE_SIZE)) if len(projects) > _PAGE_SIZE else 1
        for saved in projects[(page - 1) * _PAGE_SIZE : page * _PAGE_SIZE]:
            with st.container(border=True, horizontal=True, vertical_alignment="center"):
                if st.session_state.get(_TO_DELETE) == saved.id:
                    _confirmation(saved)
                else:
                    _row(saved)
        if upload := st.file_uploader("Or open a project file", type="json", key=state.key("project-file")):
            state.open_file(read_project(upload.getvalue(), f'"{upload.name}"'))
            st.rerun()


def short_name(name: str) -> str:
    return name if len(name) <= 32 else f"{name[:31].rstrip()}…"


def when(saved: SavedProject) -> str:
    """The time of saving, on the visitor's own clock."""
    zone = timezone(timedelta(minutes=-(st.context.timezone_offset or 0)))
    moment = saved.saved_at.astimezone(zone)
    today = moment.date() == datetime.now(UTC).astimezone(zone).date()
    return f"today {moment:%H:%M}" if today else f"{moment.day} {moment:%b %Y}"


def _row(saved: SavedProject) -> None:
    is_open = saved.id == state.project_id()
    facts = f"{counted(saved.n_alternatives, 'alternative')} · {'with a' if saved.has_model else 'no'} model"
    with st.container(gap=None):
        badge = " :blue-badge[Open]" if is_open else ""
        st.markdown(strong(saved.name) + badge)
        st.caption(f"{plain(saved.damage) or facts} · saved {when(saved)}")
    if st.button("Open", key=f"open-{saved.id}", disabled=is_open or (bool(saved.damage) and not saved.may_pass)):
        state.open_saved(saved.id)
        st.rerun()
    st.button("Delete", key=f"delete-{saved.id}", type="tertiary", on_click=_ask_to_delete, args=(saved.id,))


def _confirmation(saved: SavedProject) -> None:
    st.markdown(f"Delete {strong(saved.name)} for good? This cannot be undone.", width="stretch")
    st.button("Delete for good", type="primary", on_click=_delete, args=(saved.id,))
    st.button("Cancel", on_click=_ask_to_delete, args=(None,))


def _ask_to_delete(project_id: str | None) -> None:
    st.session_state[_TO_DELETE] = project_id


@notices.callback
def _delete(project_id: str) -> None:
    hall.end(rooms.file_of(project_id))
    visitor.store().delete(project_id)
    recent_files.remember(project_id, None)
    if project_id == state.project_id():
        state.close()
