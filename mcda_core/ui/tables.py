"""Parts of the tables that list alternatives.

Columns go by keys of our own and carry users' names only as labels, so no name can clash with another column.
"""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from mcda_core.charts.palette import class_colours, text_colour, tint
from mcda_core.problem import Problem
from mcda_core.support.arrays import Integers, Mask
from mcda_core.ui import visitor
from mcda_core.ui.text import plain

NO_GROUP = "Other criteria"
_ROW_PIXELS, _LETTER_PIXELS = 35, 7
_LEAST_TO_WRAP, _MOST_LINES = 65, 6
"""The grid wraps text only in rows that are over 64 pixels high."""
_LEAST_ROWS = 11
_WIDEST_PAGE, _SCROLL_BAR, _NARROWEST = 1504, 16, 84


def sections(problem: Problem) -> dict[str, tuple[int, ...]]:
    """Each group's criteria by position, and last, under "", those that are in none."""
    rest = tuple(index for index, criterion in enumerate(problem.criteria) if not criterion.group)
    return {**problem.groups, **({"": rest} if rest else {})}


def choose_group(problem: Problem, key: str) -> str | None:
    """A box that narrows a grid to one of the `sections`; None for all. A table with no groups gets no box."""
    if not problem.groups:
        return None
    return st.selectbox(
        "Criteria shown",
        list(sections(problem)),
        None,
        lambda group: group or NO_GROUP,
        key=f"{key}-{hash(tuple(sections(problem)))}",
        placeholder="All groups",
        label_visibility="collapsed",
        width=170,
        persist_state="session",
    )


def score_headings(problem: Problem, group: str | None = None) -> dict[int, str]:
    """The criteria of one section by position, or all of them, group by group and with their group's name."""
    return {
        index: f"{name}: {problem.criteria[index].title}" if name and group is None else problem.criteria[index].title
        for name, members in sections(problem).items()
        if group in (None, name)
        for index in members
    }


def score_columns(problem: Problem, rows: Integers, group: str | None = None) -> tuple[dict[str, Any], dict[str, Any]]:
    """The criteria's cells for these rows, and their column settings."""
    cells: dict[str, Any] = {}
    settings: dict[str, Any] = {}
    for index, heading in score_headings(problem, group).items():
        key, criterion, scores = f"score-{index}", problem.criteria[index], problem.scores[rows, index]
        if criterion.levels:
            cells[key] = np.array([*criterion.levels, ""])[np.nan_to_num(scores, nan=-1).astype(int)]
        else:
            cells[key] = scores
        settings[key] = st.column_config.Column(heading, disabled=True)
    return cells, settings


def narrowed(settings: dict[str, Any], cells: dict[str, Any], taken: int) -> dict[str, Any]:
    """Columns made to fit the page beside `taken` pixels, as far as their cells allow. A cut heading gets a tooltip."""
    room = min(0.94 * visitor.window_width(), _WIDEST_PAGE) - taken - _SCROLL_BAR
    headings = np.array([text_width([each["label"]], 0, 260) for each in settings.values()])
    least = np.array([text_width([*map(str, cells[key][:200])], _NARROWEST, 200) - 16 for key in settings])
    for cap in range(260, _NARROWEST - 16, -2):
        if (widths := np.maximum(np.minimum(headings, cap), least)).sum() <= room:
            break
    return {
        key: each | {"width": int(width), "help": plain(each["label"]) if width < heading else None}
        for (key, each), width, heading in zip(settings.items(), widths, headings, strict=True)
    }


def other_columns(problem: Problem, rows: Integers) -> tuple[dict[str, Any], dict[str, Any]]:
    """The same for the columns that are no criteria. They are text, since one may hold both £33,500 and "tbc"."""
    keyed = {f"other-{index}": column for index, column in enumerate(problem.others)}
    cells = {key: [column.show(row) for row in rows] for key, column in keyed.items()}
    return cells, {
        key: st.column_config.TextColumn(column.name, alignment="right" if column.is_numeric else None)
        for key, column in keyed.items()
    }


def name_column(names: Sequence[str], pinned: bool = False) -> Any:
    """Pinned names stay in view while the table scrolls sideways, but the grid draws them fainter."""
    width = text_width(names, 110, 560)
    # Long names often differ only at their end, so they are shown whole; pinned, they would fill a small screen.
    return st.column_config.TextColumn("Alternative", width=width, pinned=pinned and width <= 340, disabled=True)


def class_column(label: str, classes: Sequence[str]) -> Any:
    """Shows a class as a chip in its colour. Its cells come from `class_cells`."""
    # The grid writes in white on all but pale colours, so those in between are made pale.
    colours = [each if text_colour(each) == "#ffffff" else tint(each) for each in class_colours(len(classes))]
    return st.column_config.MultiselectColumn(label, options=classes, color=colours, width=text_width(classes, 90, 320))


def class_cells(classes: Sequence[str], assigned: Integers) -> list[list[str]]:
    return [[classes[index]] for index in assigned]


def text_width(texts: Sequence[str], least: int, most: int) -> int:
    """Pixels that fit the longest of these texts, within limits."""
    return min(max(36 + _LETTER_PIXELS * max(map(len, texts), default=0), least), most)


def height(n_rows: int, most_rows: int = 12) -> int:
    return _ROW_PIXELS * (min(n_rows, most_rows) + 1) + 3


def height_to_wrap(texts: Iterable[str], width: int) -> int | None:
    """The height of a row that shows each of these texts whole in a column so wide. None if one line will do."""
    longest = max(texts, key=len, default="")
    lines = len(textwrap.wrap(longest, (width - 36) // _LETTER_PIXELS))
    return None if lines <= 1 else max(_LEAST_TO_WRAP, 20 * min(lines, _MOST_LINES) + 8)


def room(n_rows: int, key: str, row_height: int | None = None) -> DeltaGenerator:
    """The place for a page's main table, which takes `height="stretch"`. A long one grows with the window."""
    if (needed := height(0) + n_rows * (row_height or _ROW_PIXELS)) <= height(_LEAST_ROWS):
        return st.container(key=f"short-{key}", height=needed, border=False)
    return st.container(key=f"tall-{key}", height=height(_LEAST_ROWS), border=False)


def search_box(key: str) -> str:
    return st.text_input(
        "Search by name",
        key=key,
        type="search",
        placeholder="Search by name",
        label_visibility="collapsed",
        width=220,
        persist_state="session",
    )


def this_round_first(problem: Problem, wanted: Mask) -> Integers:
    """The wanted rows, with the examples of earlier rounds at the end."""
    return np.append(np.flatnonzero(wanted & ~problem.earlier), np.flatnonzero(wanted & problem.earlier))


def matching(problem: Problem, search: str) -> Mask:
    """The rows whose names hold every word of the search, in any letter case."""
    words = search.casefold().split()
    if not words:
        return np.ones(len(problem), dtype=bool)
    return np.array([all(word in name for word in words) for name in map(str.casefold, problem.names)], dtype=bool)
