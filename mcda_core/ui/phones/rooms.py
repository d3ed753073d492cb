"""The open project's vote by phone, and the reminder that a port is open."""

from pathlib import Path

import streamlit as st

from mcda_core.ui import state, visitor
from mcda_core.voting import hall
from mcda_core.voting.room import Room

_SUFFIX = ".voting.jsonl"


def file_of(project_id: str) -> Path:
    return visitor.store().beside(project_id, _SUFFIX)


def current() -> Room | None:
    """The open project's room, if it has one. After a restart of the server, this call reopens it."""
    project_id = state.project_id()
    return hall.room_at(file_of(project_id)) if project_id else None


def remind() -> None:
    room = current()
    if room and not room.trouble:
        st.badge("Voting is open", icon=":material/wifi:", color="green", help="End it under Examples › Discuss.")
    elif not room and hall.open_in(visitor.store().folder):
        hint = "Open that project, and end it under Examples › Discuss."
        st.badge("Voting is open in another project", icon=":material/wifi:", color="orange", help=hint)
