"""What surrounds every page: navigation, the project bar, messages and running jobs."""

from contextvars import ContextVar
from pathlib import Path

import streamlit as st

from mcda_core.ui import jobs, notices, state, visitor
from mcda_core.ui.components import component
from mcda_core.ui.projects import arrival, bar
from mcda_core.ui.steps import STEPS

_ASSETS = Path(__file__).parent / "assets"
_inside = ContextVar("inside_shell", default=False)


def run() -> None:
    """Draw the shell, and in it the page that the visitor asked for."""
    st.set_page_config(page_icon=str(_ASSETS / "logo.svg"), layout="wide")
    pages = [st.Page(step.path, title=step.title, icon=step.icon) for step in STEPS.values()]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · Credisort")
    st.logo(str(_ASSETS / "wordmark.svg"), size="large")
    st.html(_ASSETS / "shell.css")
    token = _inside.set(True)
    try:
        with notices.caught():
            arrival.arrive()
            jobs.deliver()
            visitor.remember(state.project_id())
            component(_ASSETS / "focus.js")(key="focus-keeper")
            bar.show(page.title)
            # One container, whatever it holds, so that a message never moves the page's widgets and resets them.
            with st.container(key="messages"):
                notices.show()
                bar.warn()
                arrival.offer_recent()
            with st.container(key="running"):
                jobs.watch()
            page.run()
            _preload()
    finally:
        _inside.reset(token)


def ensure() -> None:
    """Every page's first call. Until a server has seen `st.navigation`, it runs pages/ directly, without app.py."""
    if not _inside.get():
        run()
        st.stop()


def _preload() -> None:
    """Have the browser load the large scripts for charts and grids while its user reads the first screen."""
    if st.context.url is None or "_preloaded" in st.session_state or state.project():
        return
    st.session_state["_preloaded"] = True
    with st.container(key="preload"):
        st.plotly_chart({"data": [{"type": "bar", "y": [0]}]})
        st.dataframe([0])
