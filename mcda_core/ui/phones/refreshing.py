"""A part of the page that refreshes itself, and never spoils the rest.

Under load, a refresh that the browser asked for just as a click began a run of the whole page can do two kinds of harm:

- It starts before that run's output has been passed on, and Streamlit discards the output. A menu then opens empty.
- It follows straight on that run, and Streamlit discards only the fragment's output. The browser closes the gap, and
  the refresh writes over whatever stood next, such as a button.

Streamlit ignores a refresh of a fragment that the latest run did not draw. So each run draws one under a new name.
"""

import secrets
from collections.abc import Callable

import streamlit as st
from streamlit.delta_generator import DeltaGenerator


def keep_fresh(place: DeltaGenerator, draw: Callable[[], object], seconds: float) -> None:
    """Draw in `place` now, and again every so often.

    `place` is a container that holds nothing else. Call this last, so the run is over before the first refresh is due.
    """

    def fragment() -> None:
        draw()

    fragment.__qualname__ = f"fragment_{secrets.token_hex(8)}"
    with place:
        st.fragment(fragment, run_every=seconds)()
