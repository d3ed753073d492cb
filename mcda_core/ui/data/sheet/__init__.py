"""The user's own sheet, coloured by what was understood. Choosing another role for a row or column reads it again."""

import re
from dataclasses import asdict
from pathlib import Path
from typing import Any

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.files.reading import AmbiguityError
from mcda_core.files.reading.cells.cells import column_index
from mcda_core.files.reading.formats.loading import load
from mcda_core.files.reading.outcome import Notes
from mcda_core.support.phrases import counted
from mcda_core.ui import notices, state
from mcda_core.ui.components import component
from mcda_core.ui.data import intake
from mcda_core.ui.data.intake import Intake
from mcda_core.ui.data.sheet import choices
from mcda_core.ui.data.sheet.excerpt import Excerpt, excerpt_of, role_of_row
from mcda_core.ui.memo import memo

_KEY, _WANTED, _ANSWERS = "sheet", "_sheet-rows-wanted", "_sheet-answers"
_UNFOLDED_AT_ONCE = 100
_CELL = re.compile(r"\b[Cc]ell ([A-Z]{1,3})(\d+)\b")


def opened(source: Intake) -> tuple[tuple[str, ...], Excerpt | None]:
    """The names of the file's sheets, and an excerpt of the one that is read. Nothing if the file does not open."""

    def compute() -> tuple[tuple[str, ...], Excerpt | None]:
        try:
            sheets = load(source.data, source.filename, source.options, Notes())
        except InputError:
            return (), None
        layout = source.reading.layout if source.reading else None
        name = layout.sheet if layout else source.options.sheet
        fullest = max(sheets, key=lambda each: (not each.hidden, len(each.rows)))
        sheet = next((each for each in sheets if each.name == name), fullest)
        names = tuple(each.name for each in sheets if each.name)
        is_turned = layout.criteria_in_rows if layout else source.options.criteria_in_rows
        asked = {column_index(letters) + 1 if is_turned else int(row) for letters, row in _cells_in_question(source)}
        return names, excerpt_of(sheet, layout, source.options, _wanted(source) | asked)

    # Only the excerpt is kept, since a large file's cells take many times its size.
    return memo("sheet-excerpt", (source, _wanted(source)), compute)


def _cells_in_question(source: Intake) -> list[tuple[str, str]]:
    """The letters and the number of each cell that the reader's questions, or its refusal, name."""
    errors = source.error.questions if isinstance(source.error, AmbiguityError) else filter(None, [source.error])
    return [found for error in errors for found in _CELL.findall(str(error))]


def show(source: Intake, can_change: bool = True) -> None:
    if (excerpt := opened(source)[1]) is None or not excerpt.rows:
        return
    # Any other file takes the roles of its columns from the project's table.
    has_own_columns = can_change and source.purpose in ("new", "again")
    names = choices.ROW_ROLES | choices.COLUMN_ROLES | choices.FIXED_ROLES
    data = asdict(excerpt) | {
        "names": names | {"ignored": "Other row"} if excerpt.is_turned else names,
        "at_once": _UNFOLDED_AT_ONCE,
        "asked": list(map("".join, _cells_in_question(source))),
        "row_choices": list(choices.ROW_ROLES) if can_change else [],
        "column_choices": list(choices.COLUMN_ROLES) if has_own_columns else [],
        # Counting the answers makes a refused one redraw the sheet too.
        "answers": st.session_state.get(_ANSWERS, 0),
    }
    component(Path(__file__).with_name("sheet.js"))(
        key=_KEY, data=data, on_answer_change=lambda: answer(source, st.session_state[_KEY].get("answer"))
    )
    if excerpt.n_columns_not_drawn:
        st.caption(f"Not drawn, for want of room: {counted(excerpt.n_columns_not_drawn, 'further column')}.")
    if sum(row.skipped_before for row in excerpt.rows) > _UNFOLDED_AT_ONCE and not excerpt.is_turned:
        key = "sheet-row"
        st.number_input(
            "Go to row number", 1, excerpt.n_rows, None, key=key, width=160, on_change=_show_row, args=(source, key)
        )


def _wanted(source: Intake) -> frozenset[int]:
    data, numbers = st.session_state.get(_WANTED, (None, frozenset()))
    return numbers if data is source.data else frozenset()


def _unfold(source: Intake, numbers: range) -> None:
    st.session_state[_WANTED] = (source.data, _wanted(source).union(numbers))


def _show_row(source: Intake, key: str) -> None:
    if number := st.session_state[key]:
        _unfold(source, range(number - 1, number + 2))


@notices.callback
def answer(source: Intake, said: dict[str, Any] | None) -> None:
    """What was chosen on the sheet: a new role for a row or a column, or to see the rows after one."""
    st.session_state[_ANSWERS] = st.session_state.get(_ANSWERS, 0) + 1
    if not said:
        return
    if "after" in said:
        _unfold(source, range(said["after"] + 1, min(said["before"], said["after"] + 1 + _UNFOLDED_AT_ONCE)))
    elif "row" in said:
        _give_row_role(source, said["row"], said["was"], said["role"])
    else:
        intake.read(source, choices.with_column_role(source.options, said["column"], said["was"], said["role"]))


def _give_row_role(source: Intake, number: int, was: str, role: str) -> None:
    options = choices.with_row_role(source.options, number, was, role)
    intake.read(source, options)
    stuck = intake.waiting()
    if "headings" in (was, role) and stuck and stuck.error and options != choices.without_columns(options):
        # The columns that were given roles went by the old headings.
        intake.read(source, choices.without_columns(options))
        notices.warn("The columns have other headings now, so the roles that you gave them were dropped.")
    outcome = intake.waiting() or intake.behind(state.current())
    if outcome and outcome.reading and role != "end":
        found, names = role_of_row(number, outcome.reading.layout, options), choices.ROW_ROLES | choices.FIXED_ROLES
        if found != role:
            notices.warn(f'That was read as "{names[found]}", since "{names[role]}" does not fit the cells around it.')
