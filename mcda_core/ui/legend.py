"""The key to the class colours."""

import html
from collections.abc import Sequence

import streamlit as st

from mcda_core.charts.palette import class_colours


def class_legend(classes: Sequence[str], opening: str = "") -> None:
    entries = "".join(
        f'<span><i style="background:{colour}"></i>{html.escape(name)}</span>'
        for name, colour in zip(classes, class_colours(len(classes)), strict=True)
    )
    st.html(f'<div class="class-legend"><span>{html.escape(opening)}</span>{entries}</div>')
