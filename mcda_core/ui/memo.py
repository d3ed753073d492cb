"""Derived results, kept for one session. Unlike Streamlit's caches, this hashes nothing and shares nothing."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

_Result = TypeVar("_Result")


def memo(name: str, inputs: object, compute: Callable[[], _Result]) -> _Result:
    """The last result under this name, computed again if `inputs` differ.

    `inputs` is a value or a tuple, without arrays. Projects, problems, fits and models compare by identity.
    """
    kept = st.session_state.setdefault("_memo", {})
    if name not in kept or kept[name][0] != inputs:
        kept[name] = (inputs, compute())
    return kept[name][1]
