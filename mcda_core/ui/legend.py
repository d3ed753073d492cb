"""The key to the class colours."""

import html
from collections.abc import Sequence
from itertools import zip_longest

import streamlit as st

from mcda_core.charts.palette import class_colours


def class_legend(classes: Sequence[str], opening: str = "", remarks: Sequence[str] = ()) -> None:
    """Show each class's colour and name after `opening`, with its entry of `remarks`, if any. All text is plain."""
    entries = "".join(
        f'<span><i style="background:{colour}"></i>{html.escape(name)} <em>{html.escape(remark or "")}</em></span>'
        for name, colour, remark in zip_longest(classes, class_colours(len(classes)), remarks)
    )
    st.html(f'<div class="class-legend"><span>{html.escape(opening)}</span>{entries}</div>')
