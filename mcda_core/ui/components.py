"""Our own browser components."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


def component(script: Path) -> Callable[..., Any]:
    """The component made of this script, and of the .html and .css files of the same name, where they exist."""
    # Registered on every use, because the registry belongs to the runtime, which this module can outlive.
    html, css, js = (_source(script.with_suffix(suffix)) for suffix in (".html", ".css", ".js"))
    return st.components.v2.component(script.stem, html=html, css=css, js=js)


@cache
def _source(path: Path) -> str | None:
    return path.read_text(encoding="utf-8") if path.is_file() else None
