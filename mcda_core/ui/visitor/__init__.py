"""Whose projects a session may see, and which of them its browser tab had open.

At a desk, the projects belong to whoever sits there. On a shared server, they belong to a random token that one
browser made and keeps. docs/hosting.md has the details.
"""

import os
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.ui.components import component
from mcda_core.workspace.store import ProjectStore, is_token, new_token

SHARED_VARIABLE = "CREDISORT_SHARED"
DESK = "0" * 32
"""The owner of the projects made at a desk. It is no secret, so no visitor may present it."""

_LOOPBACK = ("127.0.0.1", "localhost", "::1")
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip")
_USUAL_WIDTH = 1366
_SCRIPT = Path(__file__).with_name("visitor.js")


def is_at_desk(address: str | None, headers: Mapping[str, str]) -> bool:
    """The server listens on this computer alone, and nothing suggests that the request came from further away."""
    if os.environ.get(SHARED_VARIABLE) or any(name in headers for name in _PROXY_HEADERS):
        return False
    hosts = (urlsplit(f"//{headers.get('Host', '')}").hostname, urlsplit(headers.get("Origin", "")).hostname)
    return all(host in _LOOPBACK for host in (address, *hosts))


def store() -> ProjectStore:
    return ProjectStore(owner())


def owner() -> str:
    return st.session_state["_owner"]


def is_known() -> bool:
    return "_owner" in st.session_state


def greet() -> str | None:
    """Learn who a new session belongs to, and return the id of the project that its tab had open, if any.

    The first call asks the browser and ends the run; the answer starts the next one.
    """
    if st.context.url is None:  # There is no browser to ask, as in a test.
        st.session_state["_owner"] = DESK if not os.environ.get(SHARED_VARIABLE) else new_token()
        return None
    at_desk = is_at_desk(st.get_option("server.address"), st.context.headers)
    # A browser that reconnects to a restarted server repeats its old answer, which the question tells from a new one.
    question = st.session_state.setdefault("_question", new_token())
    answer = _mount({"question": question, "needsToken": not at_desk}).get("answer")
    if not isinstance(answer, dict) or answer.get("question") != question:
        st.stop()
    token = answer.get("token")
    if not at_desk and (token == DESK or not is_token(token)):
        raise InputError("This browser's key to its projects is damaged. Clear this site's data, and reload the page.")
    st.session_state["_owner"] = DESK if at_desk else token
    if isinstance(width := answer.get("width"), int):
        st.session_state["_window_width"] = width
    return answer.get("project")


def window_width() -> int:
    """In pixels, as it was when the page was loaded."""
    return st.session_state.get("_window_width", _USUAL_WIDTH)


def remember(project_id: str | None) -> None:
    """Have the tab keep the id of its project, for after a refresh or a restart of the server."""
    _mount({"project": project_id})


def _mount(data: Mapping[str, object]) -> Mapping[str, object]:
    return component(_SCRIPT)(key="visitor", data=data, on_answer_change=lambda: None)
