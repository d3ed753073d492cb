"""The tables that the report has too, as the app draws them."""

import pandas as pd
import streamlit as st

from mcda_core.files.summaries import Summary, shown
from mcda_core.ui import tables


def table(summary: Summary, classes: tuple[str, ...], most_rows: int = 8) -> None:
    cells: dict[str, list[str] | list[list[str]]] = {}
    settings = {}
    for at, (title, kind) in enumerate(summary.columns):
        texts = [shown(row[at], kind) for row in summary.rows]
        if kind == "class":
            cells[str(at)], settings[str(at)] = [[text] for text in texts], tables.class_column(title, classes)
        elif any(texts):
            cells[str(at)], settings[str(at)] = texts, st.column_config.TextColumn(title)
    if summary.rows:
        st.dataframe(
            pd.DataFrame(cells),
            column_config=settings,
            hide_index=True,
            height=tables.height(len(summary.rows), most_rows),
        )
