"""The open project's vote by phone, which is kept in step with it, and the reminder that voting is open."""

from contextlib import suppress
from functools import partial
from pathlib import Path

import streamlit as st

from mcda_core.ui import state, visitor
from mcda_core.ui.memo import memo
from mcda_core.ui.phones import undoing
from mcda_core.ui.text import plain
from mcda_core.voting import hall
from mcda_core.voting.recording import card_now
from mcda_core.voting.room import NotSaved, Room

_SUFFIX = ".voting.jsonl"


def file_of(project_id: str) -> Path:
    return visitor.store().beside(project_id, _SUFFIX)


def current() -> Room | None:
    """The open project's room, if it has one. After a restart of the server, this call reopens it."""
    project_id = state.project_id()
    return hall.room_at(file_of(project_id)) if project_id else None


def remind() -> None:
    """Every page calls this before it draws, so Undo and a correction reach the phones from wherever they are made."""
    undoing.follow()
    room = current()
    if room:
        _follow_table(room)
    if room and (trouble := room.trouble or room.saving_trouble):
        st.badge("Phones cannot vote", icon=":material/wifi_off:", color="red", help=plain(trouble))
    elif room:
        st.badge("Voting is open", icon=":material/wifi:", color="green", help="End it under Examples › Discuss.")
    elif hall.open_in(visitor.store().folder):
        hint = "Open that project, and end it under Examples › Discuss."
        st.badge("Voting is open in another project", icon=":material/wifi:", color="orange", help=hint)


def _follow_table(room: Room) -> None:
    problem = state.current().problem
    # Only after a change here, or a second tab with an older table would keep putting the old scores back.
    # A failure to save shows as the room's trouble, and the next run tries again.
    with suppress(NotSaved):
        memo("cards-on-phones", (room, problem, state.revision()), lambda: room.correct(partial(card_now, problem)))
