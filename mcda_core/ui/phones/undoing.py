"""Undo for what happens to votes that are not in the project yet, such as a skip or the end of voting."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import streamlit as st

from mcda_core.errors import InputError
from mcda_core.ui import notices, state
from mcda_core.voting import hall
from mcda_core.voting.room import Room
from mcda_core.voting.state import State

_KEY = "_voting_steps"


class _Label(str):
    """The history holds this very object, by which two steps with the same words are told apart."""


@dataclass
class _Step:
    label: str
    take_back: Callable[[], object]
    do_again: Callable[[], object]
    is_undone: bool = False


def add_step(
    label: str, take_back: Callable[[], object] = lambda: None, do_again: Callable[[], object] = lambda: None
) -> None:
    """Put a step that has been taken, and that leaves the project as it is, into the project's history."""
    state.change(replace(state.current()), label)
    join_last_step(take_back, do_again)


def join_last_step(take_back: Callable[[], object], do_again: Callable[[], object]) -> None:
    """Have these run whenever the change to the project that was just made is undone, or redone."""
    if workspace := state.workspace():
        past = workspace.history.past
        past[-1] = replace(past[-1], label=_Label(past[-1].label))
        st.session_state.setdefault(_KEY, []).append(_Step(past[-1].label, take_back, do_again))


def follow() -> None:
    """Take back each step that has been undone since the last call, and take each again that has been redone."""
    steps: list[_Step] = st.session_state.get(_KEY, [])
    if not steps or (workspace := state.workspace()) is None:
        return
    past, future = ({id(entry.label) for entry in each} for each in (workspace.history.past, workspace.history.future))
    steps[:] = [step for step in steps if id(step.label) in past | future]
    undone = [step for step in reversed(steps) if id(step.label) in future and not step.is_undone]
    redone = [step for step in steps if id(step.label) in past and step.is_undone]
    for step in (*undone, *redone):
        action, refuse = (step.do_again, workspace.undo) if step.is_undone else (step.take_back, workspace.redo)
        try:
            action()
        except InputError as failure:
            # The history returns to where it was, so the same button works once the obstacle has gone.
            refuse()
            notices.error(str(failure))
            return
        step.is_undone = not step.is_undone


def in_room(path: Path, then: State, action: Callable[[Room], object]) -> Callable[[], None]:
    """An action on the room of that time, which may have been ended and reopened since. Without it, nothing is done."""

    def act() -> None:
        room = hall.room_at(path)
        if room and room.state.key == then.key:
            action(room)

    return act
