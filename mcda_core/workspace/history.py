"""Undo and redo. Projects are immutable, so a step of history is only a reference."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from mcda_core.project import Project

MOST_STEPS = 50


@dataclass(frozen=True)
class Entry:
    project: Project
    label: str
    """The change that separates this project from the next one towards the present."""


class History:
    def __init__(self, project: Project) -> None:
        self.present = project
        self.past: deque[Entry] = deque(maxlen=MOST_STEPS)
        self.future: deque[Entry] = deque()

    def record(self, project: Project, label: str) -> None:
        self.past.append(Entry(self.present, label))
        self.future.clear()
        self.present = project

    def undo(self) -> str | None:
        """The label of the change undone, if there was one."""
        return self._move(self.past, self.future)

    def redo(self) -> str | None:
        return self._move(self.future, self.past)

    def rewrite(self, edit: Callable[[Project], Project]) -> None:
        """Apply an edit to every step, so that undo does not take it back."""
        self.present = edit(self.present)
        for entries in (self.past, self.future):
            for index, entry in enumerate(list(entries)):
                entries[index] = Entry(edit(entry.project), entry.label)

    def _move(self, source: deque[Entry], target: deque[Entry]) -> str | None:
        if not source:
            return None
        entry = source.pop()
        target.append(Entry(self.present, entry.label))
        self.present = entry.project
        return entry.label
