"""What the reader understood of a file, with a control for each of its guesses."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd
import streamlit as st

from mcda_core.files.reading import ReadOptions
from mcda_core.files.reading.cells.cells import column_letter
from mcda_core.files.reading.formats.delimited import DELIMITERS
from mcda_core.files.reading.outcome import ColumnUse, Role
from mcda_core.insight.notes import present_notes
from mcda_core.project import Project
from mcda_core.ui import notices, state, tables
from mcda_core.ui.data import intake
from mcda_core.ui.data.intake import Intake
from mcda_core.ui.memo import memo
from mcda_core.ui.text import plain

_ROLES: dict[Role, str] = {
    "names": "Names",
    "criterion": "Criterion",
    "class": "Class",
    "raters": "Reviewer",
    "periods": "Period",
    "ignored": "Left out",
}
_FIXED_ROLES: dict[Role, str] = {
    "credibility": "Credibility",
    "weight": "Example weight",
    "excluded": "Excluded",
    "override": "Override",
    "earlier": "Earlier round",
}
_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
_WAYS = {False: "rows", True: "columns"}
_RESHAPING = ("sheet", "criteria_in_rows", "header_row", "delimiter", "encoding")


def show(project: Project) -> None:
    source = intake.behind(project)
    if source is None or source.reading is None:
        bullets(present_notes(project) or ("Nothing is on record about where this table came from.",))
        st.caption(f"To read the file in another way, send it again under **{intake.ANOTHER_TAB}**, as a correction.")
        return
    st.caption("A change here reads the file again. Your votes, examples, rules and other edits are kept.")
    layout_controls(source)
    left, right = st.columns([3, 2], gap="medium")
    with left:
        _roles(source, source.reading.layout.columns, can_change=source.purpose == "again")
        with st.expander("The file's first rows"):
            show_corner(source)
    with right, st.container(border=True):
        st.markdown("**What was assumed**")
        bullets(present_notes(project))


def bullets(texts: tuple[str, ...]) -> None:
    st.markdown("\n".join(f"- {plain(text)}" for text in texts))


def corner(source: Intake) -> dict[str, list[list[str]]]:
    return memo("data-corner", source.data, lambda: intake.first_cells(source))


def show_corner(source: Intake) -> None:
    sheets = corner(source)
    name = source.reading.layout.sheet if source.reading else source.options.sheet
    rows = sheets.get(name or "") or next(iter(sheets.values()), [])
    if rows:
        letters = [column_letter(index) for index in range(len(rows[0]))]
        st.dataframe(
            pd.DataFrame(rows, index=range(1, len(rows) + 1), columns=letters), height=tables.height(len(rows))
        )


def layout_controls(source: Intake) -> None:
    """Each control shows the reader's guess until the user sets it."""
    layout = source.reading.layout if source.reading else None
    sheets = layout.sheets if layout else tuple(filter(None, corner(source)))
    with st.container(horizontal=True):
        if len(sheets) > 1:
            _select(source, "Sheet", "sheet", {name: name for name in sheets})
        if not sheets:
            _select(source, "Encoding", "encoding", _ENCODINGS)
            _select(source, "Separated by", "delimiter", DELIMITERS)
        _select(source, "Alternatives are in", "criteria_in_rows", _WAYS)
        line = _WAYS[bool(_present(source, "criteria_in_rows"))][:-1]
        _number(source, f"Headings in {line}", "header_row", "0 if there are no headings.")
        _number(source, f"Last {line}", "last_row", "Whatever follows it, such as totals, is left out.")
        _select(source, "1,234 means", "decimal", {".": "1234", ",": "1.234"})
        if source.options.dates or (
            source.reading and any(each.holds == "dates" for each in source.reading.problem.others)
        ):
            _select(source, "01/02 means", "dates", {"day-first": "1 February", "month-first": "2 January"})
        if layout and any(column.role == "credibility" for column in layout.columns):
            _select(source, "Credibilities are", "credibilities", {"votes": "votes", "shares": "shares"})


def _present(source: Intake, option: str) -> Any:
    given = getattr(source.options, option)
    return getattr(source.reading.layout, option, None) if given is None and source.reading else given


def _select(source: Intake, label: str, option: str, names: Mapping[Any, str]) -> None:
    present, key = _present(source, option), state.fresh_key(f"{option}-{id(source)}")
    values = list(names) if present in (None, *names) else [*names, present]
    st.selectbox(
        label,
        values,
        index=None if present is None else values.index(present),
        format_func=lambda value: names.get(value, value),
        placeholder="automatic",
        key=key,
        width=160,
        on_change=_set,
        args=(source, option, key),
    )


def _number(source: Intake, label: str, option: str, hint: str) -> None:
    key = state.fresh_key(f"{option}-{id(source)}")
    st.number_input(
        label,
        min_value=0,
        value=_present(source, option),
        step=1,
        placeholder="automatic",
        help=hint,
        key=key,
        width=160,
        on_change=_set,
        args=(source, option, key),
    )


def _set(source: Intake, option: str, key: str) -> None:
    options = source.options
    if option in _RESHAPING:
        # What was said about columns and rows was said of another table.
        options = replace(options, names_column=None, class_column=None, raters=None, periods=None, use=(), ignore=())
    if option in ("sheet", "criteria_in_rows"):
        options = replace(options, header_row=None, last_row=None)
    intake.read(source, replace(options, **{option: st.session_state[key]}))


def _roles(source: Intake, columns: tuple[ColumnUse, ...], can_change: bool) -> None:
    labels, key = _ROLES | _FIXED_ROLES, state.fresh_key("data-roles")
    shown = {
        "name": [column.name for column in columns],
        "role": [labels[column.role] for column in columns],
        "cells": [" · ".join(cell or "–" for cell in column.examples) for column in columns],
    }
    options = list(dict.fromkeys([*_ROLES.values(), *shown["role"]]))
    st.data_editor(
        pd.DataFrame(shown),
        key=key,
        column_config={
            "name": st.column_config.TextColumn(
                "Column", disabled=True, width=tables.text_width(shown["name"], 120, 240)
            ),
            "role": st.column_config.SelectboxColumn("Used as (click to change)", options=options, required=True),
            "cells": st.column_config.TextColumn("First cells", disabled=True, width=300),
        },
        hide_index=True,
        disabled=not can_change,
        height=tables.height(len(columns)),
        on_change=_change_roles,
        args=(source, columns, key),
    )


@notices.callback
def _change_roles(source: Intake, columns: tuple[ColumnUse, ...], key: str) -> None:
    options, role_of = source.options, {label: role for role, label in _ROLES.items()}
    for position, edit in st.session_state[key]["edited_rows"].items():
        options = with_role(options, columns[int(position)], role_of.get(edit["role"]))
    intake.read(source, options)


def with_role(options: ReadOptions, column: ColumnUse, role: Role | None) -> ReadOptions:
    """None leaves the column to its heading, which is all that can make it a credibility or a weight."""

    def single(own: Role, present: str | None) -> str | None:
        return column.name if role == own else "" if column.role == own else present

    def several(own: Role, present: tuple[str, ...]) -> tuple[str, ...]:
        rest = tuple(name for name in present if name != column.name)
        return (*rest, column.name) if role == own else rest

    return replace(
        options,
        names_column=single("names", options.names_column),
        class_column=single("class", options.class_column),
        raters=single("raters", options.raters),
        periods=single("periods", options.periods),
        use=several("criterion", options.use),
        ignore=several("ignored", options.ignore),
    )
