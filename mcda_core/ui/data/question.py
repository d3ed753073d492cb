"""A file that could not be read as it stands: why, and the ways on."""

import streamlit as st

from mcda_core.files.reading import AmbiguityError
from mcda_core.ui import frame, state
from mcda_core.ui.data import another_file, guesses, intake, sources
from mcda_core.ui.data.intake import Intake
from mcda_core.ui.text import plain, strong


def show(stuck: Intake) -> None:
    choices = stuck.error.choices if isinstance(stuck.error, AmbiguityError) else ()
    verdict = "needs an answer from you." if choices else "could not be read."
    with frame.lead(f"{strong(stuck.filename)} {verdict}", "Your work is as it was." if state.project() else ""):
        st.button("Cancel", icon=":material/close:", on_click=intake.dismiss)
    if stuck.suggestion:
        another_file.choose_use(stuck)
    if choices:
        st.warning(plain(stuck.error), icon=":material/help:")
        with st.container(horizontal=True):
            for index, choice in enumerate(choices):
                options = stuck.options.choose(choice)
                st.button(plain(choice.label), key=f"choice-{index}", on_click=intake.read, args=(stuck, options))
    else:
        st.error(plain(stuck.error), icon=":material/error:")
    st.markdown("**Or mend the file, and send it again**" if choices else "**Mend the file, and send it again**")
    sources.uploader(None if state.project() else "new")
    if guesses.corner(stuck):
        with st.expander("Change how the file is read"):
            guesses.layout_controls(stuck)
            guesses.show_corner(stuck)
