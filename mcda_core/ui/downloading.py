"""A download that is made when it is asked for, and whose failure is explained like any other."""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any

import streamlit as st

from mcda_core.ui import jobs


def button(label: str, make: Callable[[], bytes], filename: str, mime: str, **options: Any) -> None:
    """Streamlit calls `make` outside the session, and only says that it failed. So a job waits for the same outcome."""
    outcome: Future[bytes] = Future()
    begun, failures = threading.Lock(), st.session_state.setdefault("_failed_downloads", [])

    def made() -> bytes:
        if begun.acquire(blocking=False):
            try:
                outcome.set_result(make())
            except Exception as failure:
                failures.append(label)
                outcome.set_exception(failure)
        return outcome.result()

    def watch() -> None:
        jobs.start(f"download {label}", f"Making {filename}", lambda _: len(made()))

    # A new key takes Streamlit's own remark away.
    key = f"download-{label}-{failures.count(label)}"
    st.download_button(label, made, filename, mime, key=key, on_click=watch, **options)
