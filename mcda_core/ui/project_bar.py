"""The row above every page: its title, undo and redo."""

import streamlit as st

from mcda_core.ui import state
from mcda_core.ui.text import plain


def show(title: str) -> None:
    with st.container(key="project-bar", horizontal=True, vertical_alignment="center"):
        st.title(title, anchor=False)
        if history := state.history():
            for label, entries, action in (("Undo", history.past, state.undo), ("Redo", history.future, state.redo)):
                st.button(
                    label,
                    key=label.lower(),
                    icon=f":material/{label.lower()}:",
                    type="tertiary",
                    help=plain(entries[-1].label) if entries else None,
                    disabled=not entries,
                    on_click=action,
                )
