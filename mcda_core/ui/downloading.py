"""A download that is made when it is asked for, and whose failure is explained like any other."""

import logging
from collections.abc import Callable
from typing import Any

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.ui import notices


def _is_a_fault(record: logging.LogRecord) -> bool:
    failure = record.exc_info[1] if record.exc_info else None
    return failure is None or not isinstance(failure.__cause__, InputError)


# A refusal is explained on the page, and needs no traceback in the window from which Credisort was started.
logging.getLogger("streamlit.runtime.backend_operation_handler").addFilter(_is_a_fault)


def button(label: str, make: Callable[[], bytes], filename: str, mime: str, place: str = "", **options: Any) -> None:
    """A button that downloads the bytes that `make` returns. `place` tells it from another with the same label.

    Streamlit calls `make` outside the session, and only says that it failed. So the reason is left in
    `notices.mailbox`, and visitor.js has the page drawn again. The click itself must not do that, since a new run can
    withdraw the file before it has been fetched.
    """
    mailbox, failures = notices.mailbox(), st.session_state.setdefault("_failed_downloads", [])

    def made() -> bytes:
        try:
            return make()
        except Exception as failure:
            failures.append(label)
            mailbox.append(notices.explain(failure))
            raise

    # A new key takes Streamlit's own remark away.
    key = f"download{place}-{label}-{failures.count(label)}"
    st.download_button(label, made, filename, mime, key=key, on_click="ignore", **options)
