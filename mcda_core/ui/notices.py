"""Messages that outlive a rerun, and the handlers that turn every exception into such a message."""

import functools
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import ParamSpec

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.ui.text import plain

UNEXPECTED = (
    "Something went wrong in Credisort, and your work is as it was. Try again, or undo your last change. "
    "The details are in the window from which Credisort was started."
)

_Arguments = ParamSpec("_Arguments")


def toast(message: str) -> None:
    """A passing confirmation, in plain text."""
    st.session_state.setdefault("_toasts", []).append(message)


def warn(message: str) -> None:
    """A warning in plain text, shown at the top of the page until the user's next action."""
    st.session_state.setdefault("_warnings", []).append(message)


def error(message: str) -> None:
    """An error in plain text, shown at the top of the page until the user's next action."""
    mailbox().append(message)


def mailbox() -> list[str]:
    """The errors that are waiting to be shown. Another thread may add to it."""
    return st.session_state.setdefault("_errors", [])


def show() -> None:
    for message in st.session_state.pop("_toasts", []):
        st.toast(plain(message))
    for message in st.session_state.pop("_warnings", []):
        st.warning(plain(message), icon=":material/warning:")
    while mailbox():
        st.error(plain(mailbox().pop(0)), icon=":material/error:")


def explain(failure: Exception) -> str:
    """What to tell the user. A fault of ours goes to the log instead."""
    if isinstance(failure, InputError):
        return str(failure)
    logging.getLogger("credisort").error("Unexpected failure", exc_info=failure)
    return UNEXPECTED


@contextmanager
def caught() -> Iterator[None]:
    """Show a failure of the block in its place. The shell covers pages; fragments and dialogs need their own."""
    try:
        yield
    except Exception as failure:
        st.error(plain(explain(failure)), icon=":material/error:")


def callback(action: Callable[_Arguments, object]) -> Callable[_Arguments, None]:
    """Decorate a widget's callback, which runs before the shell does, so that its failure becomes a message."""

    @functools.wraps(action)
    def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> None:
        try:
            action(*args, **kwargs)
        except Exception as failure:
            error(explain(failure))

    return guarded
