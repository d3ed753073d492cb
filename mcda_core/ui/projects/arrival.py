"""What a new session finds open."""

import os
from pathlib import Path

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.support.installation import OPEN_VARIABLE
from mcda_core.ui import notices, state, visitor
from mcda_core.ui.data import intake
from mcda_core.ui.priorities import trial
from mcda_core.ui.projects import library
from mcda_core.ui.text import plain

_RECENT = 3
_NAMESAKE_SUFFIXES = ("", " :gray[(earlier)]", " :gray[(earliest)]")
"""These tell apart projects of the same name that were saved in the same minute."""
_owners_served: set[str] = set()
"""The owners for whom the file on the command line has been opened. A second tab must not open it again."""


def arrive() -> None:
    """Open the file named at the start, or else the project that this tab had open. Once for each session."""
    if visitor.is_known():
        return
    _open(visitor.greet())
    if st.context.url is not None:
        st.rerun()  # This run has used the browser component for the greeting.


def offer_recent() -> None:
    if state.project() is not None:
        return
    if recent := [saved for saved in visitor.store().list() if not saved.damage][:_RECENT]:
        with st.container(key="recent", horizontal=True, vertical_alignment="center", border=True):
            st.markdown("**Continue where you left off**", width="content")
            labels = [f"{plain(library.short_name(saved.name))} :gray[· {library.when(saved)}]" for saved in recent]
            for place, (saved, label) in enumerate(zip(recent, labels, strict=True)):
                st.button(
                    label + _NAMESAKE_SUFFIXES[labels[:place].count(label)],
                    key=f"recent-{saved.id}",
                    icon=":material/history:",
                    on_click=notices.callback(state.open_saved),
                    args=(saved.id,),
                )


@notices.callback
def _open(project_id: str | None) -> None:
    named = os.environ.get(OPEN_VARIABLE)
    if project_id:
        state.open_saved(project_id)
        trial.resume()
    elif named and visitor.owner() not in _owners_served:
        _owners_served.add(visitor.owner())
        intake.receive(Path(named).name, _contents(Path(named)))


def _contents(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as failure:
        raise InputError(f'"{path.name}" could not be read ({failure.strerror}). Upload it below.') from None
