"""Adding and removing statements. The model is learned again in the same step of undo.

A `place` names the part of a page where that was asked for, so that a refusal or the outcome shows there.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.project import Project
from mcda_core.statements import Better, Earns, Flat, Shape, Statement, WeightBound
from mcda_core.ui import learning, notices, state
from mcda_core.ui.text import plain
from mcda_core.workspace.statement_troubles import with_one_more
from mcda_core.workspace.statements import without_statement

LIST = "list"
"""The place of the list of all statements."""
_LAST, _REFUSAL = "_last-statement", "_statement-refusal"


@dataclass(frozen=True)
class Change:
    place: str
    statement: Statement
    is_added: bool
    before: Project
    stated: Project
    """The project right after the change, before any learning."""
    replaced: tuple[Statement, ...] = ()


def last_change(place: str) -> Change | None:
    """The statement that was last added or removed at this place, until it is undone or the work goes on."""
    change, project = st.session_state.get(_LAST), state.current()
    if change and change.place == place and change.stated.problem is project.problem:
        return change if change.stated.settings == project.settings else None
    return None


def fold(label: str, view: Callable[[], object], key: str) -> None:
    """A form that stays out of sight until it is wanted, and closes once it has been used."""
    box = st.expander(label, key=state.fresh_key(key), on_change="rerun")
    if box.open:
        with box, st.container(gap="xsmall"), notices.caught():
            view()


@contextmanager
def form(place: str, make: Callable[[], Statement]) -> Iterator[None]:
    """Put a button under the block's widgets. `make` reads them when it is pressed, so nothing typed is missed."""
    with st.form(f"statement-form-{place}", border=False), st.container(gap="xsmall"):
        yield
        label = "Add and learn again" if state.current().fit else "Add the statement"
        st.form_submit_button(label, icon=":material/add:", on_click=add, args=(make, place))
    show_refusal(place)


def show_refusal(place: str) -> None:
    """Beside the form, since the top of the page may be out of sight."""
    if message := st.session_state.pop(f"{_REFUSAL}-{place}", ""):
        st.error(plain(message), icon=":material/error:")


def removable(statement: Statement, place: str, key: str, words: str = "") -> None:
    """A statement with its button. `words` is Markdown to show in place of its own sentence."""
    with st.container(key=f"statement-{key}", horizontal=True, vertical_alignment="center", wrap=False):
        st.markdown(words or plain(statement), width="stretch")
        st.button("Remove", key=f"remove-statement-{key}", type="tertiary", on_click=remove, args=(statement, place))


@notices.callback
def add(make: Callable[[], Statement], place: str) -> None:
    stated = before = state.current()
    try:
        statement = make()
        replaced = tuple(old for old in before.settings.statements if _is_corrected_by(old, statement))
        for old in replaced:
            stated = without_statement(stated, old)
        stated = with_one_more(stated, statement)
    except InputError as error:
        st.session_state[f"{_REFUSAL}-{place}"] = str(error)
        st.session_state.pop(_LAST, None)
        return
    _make(Change(place, stated.settings.statements[-1], True, before, stated, replaced), "Add a statement")


@notices.callback
def remove(statement: Statement, place: str) -> None:
    before = state.current()
    if statement in before.settings.statements:
        _make(Change(place, statement, False, before, without_statement(before, statement)), "Remove a statement")


def _is_corrected_by(old: Statement, new: Statement) -> bool:
    """The two give different answers to one question."""
    match old, new:
        case Flat(), Flat():
            return (old.criterion, old.side) == (new.criterion, new.side) and old.score != new.score
        case Earns(), Earns():
            return (old.criterion, old.score) == (new.criterion, new.score) and old.share != new.share
        case Shape(), Shape():
            return old.criterion == new.criterion and old.shape != new.shape
        case WeightBound(), WeightBound():
            return old.criterion == new.criterion and (old.at_least > new.at_most or new.at_least > old.at_most)
        case Better(), Better():
            return (old.better.id, old.worse.id) == (new.worse.id, new.better.id)
    return False


def _make(change: Change, label: str) -> None:
    state.change(change.stated, label)
    st.session_state[_LAST] = change
    learning.follow_change()
