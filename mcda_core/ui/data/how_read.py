"""What the reader understood of a file: the sheet in colour, the few settings that it cannot show, and the notes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from mcda_core.files.reading.formats.delimited import DELIMITERS
from mcda_core.insight.notes import present_notes
from mcda_core.project import Project
from mcda_core.ui import frame, state
from mcda_core.ui.data import intake, sheet
from mcda_core.ui.data.intake import Intake
from mcda_core.ui.data.sheet.choices import without_layout
from mcda_core.ui.data.sheet.excerpt import Excerpt
from mcda_core.ui.text import listed, plain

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
_RESHAPING = ("sheet", "criteria_in_rows", "delimiter", "encoding")


def show(project: Project) -> None:
    source = intake.behind(project)
    if source is None or source.reading is None:
        bullets(present_notes(project) or ("Nothing is on record about where this table came from.",))
        st.caption(f"To read the file in another way, send it again under **{intake.ANOTHER_TAB}**, as a correction.")
        return
    if source.purpose == "again":
        show_sheet(source, "If a row or a column is misread, choose what it holds. Your other work is kept.")
    elif source.result and source.result.names == project.problem.names:
        show_sheet(source, "This is the corrected file. If a row is misread, choose what it holds.")
    else:
        # Reading a correction again would take away the rows that have been added since.
        st.markdown("This is the corrected file. The table has changed since, so edit its rows under **Table**.")
        sheet.show(source, can_change=False)
    with st.container(border=True):
        st.markdown("**What was assumed**")
        bullets(present_notes(project))


def bullets(texts: tuple[str, ...]) -> None:
    st.markdown("\n".join(f"- {plain(text)}" for text in texts))


def show_sheet(source: Intake, advice: str) -> None:
    """Each control shows the reader's guess until the user sets it."""
    sheets, excerpt = sheet.opened(source)
    if excerpt is None and not (source.options.encoding or source.options.delimiter):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            f"{advice} {_where_the_classes_are(excerpt) if excerpt and source.reading else ''}", width="stretch"
        )
        if len(sheets) > 1:
            _select(source, "Sheet", "sheet", {name: name for name in sheets})
        frame.menu("More settings", lambda: _settings(source, not sheets), "reading-settings", ":material/tune:")
    sheet.show(source)


def _where_the_classes_are(excerpt: Excerpt) -> str:
    """In a wide sheet they are often out of sight."""
    line = "row" if excerpt.is_turned else "column"
    places = [each.label for each in excerpt.columns if each.role in ("class", "credibility")]
    return (
        f"The classes are in {line}{'s' if places[1:] else ''} {listed(places, 6)}."
        if places
        else f"No {line} holds classes."
    )


def _settings(source: Intake, is_text: bool) -> None:
    reading = source.reading
    with st.container(horizontal=True, width=340):
        _select(source, "Each alternative is", "criteria_in_rows", {False: "a row", True: "a column"})
        _select(source, "1,234 means", "decimal", {".": "1234", ",": "1.234"})
        if is_text:
            _select(source, "Encoding", "encoding", _ENCODINGS)
            _select(source, "Separated by", "delimiter", DELIMITERS)
        if source.options.dates or (reading and any(each.holds == "dates" for each in reading.problem.others)):
            _select(source, "01/02 means", "dates", {"day-first": "1 February", "month-first": "2 January"})
        if reading and any(column.role == "credibility" for column in reading.layout.columns):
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


def _set(source: Intake, option: str, key: str) -> None:
    options = without_layout(source.options) if option in _RESHAPING else source.options
    intake.read(source, replace(options, **{option: st.session_state[key]}))
