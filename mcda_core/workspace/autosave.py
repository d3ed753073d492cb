"""An open project: its history, and its saved copy, which follows every change."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Self

from mcda_core.errors import InputError
from mcda_core.project import Project
from mcda_core.workspace.history import History
from mcda_core.workspace.scratch import Scratch
from mcda_core.workspace.store import ProjectStore, SaveConflict, new_token


class Workspace:
    """Safe to use from several threads, since an interrupted run of a page may overlap the next."""

    def __init__(self, store: ProjectStore, project: Project) -> None:
        """A project that has not been saved yet."""
        self.history = History(project)
        self.id = new_token()
        self.changes = 0
        self.jumps = 0
        """The changes that came from undo or redo."""
        self.trouble = ""
        """Why the present project is not saved; empty if it is."""
        self.branched_from = ""
        """The name of the project that was changed or deleted elsewhere, and of which this one is now a copy."""
        self.scratch = Scratch()
        self._store = store
        self._saved_scratch = self.scratch
        self._saved: Project | None = None
        self._revision: str | None = None
        self._lock = threading.RLock()

    @classmethod
    def load(cls, store: ProjectStore, project_id: str) -> Self:
        project, revision = store.load(project_id)
        workspace = cls(store, project)
        workspace.id, workspace._saved, workspace._revision = project_id, project, revision
        workspace.scratch = workspace._saved_scratch = store.load_scratch(project_id)
        return workspace

    @property
    def project(self) -> Project:
        return self.history.present

    def change(self, project: Project, label: str) -> None:
        """Make `project` the present one. Raises `InputError` if its table has grown beyond a limit."""
        with self._lock:
            project.problem.size.check(self.project.problem.size)
            self.history.record(project, label)
            self.changes += 1
            self.save()

    def amend(self, project: Project) -> None:
        """Make `project` the present one as part of the last change, so that one undo takes back both."""
        with self._lock:
            self.history.present = project
            self.changes += 1
            self.save()

    def jot(self, **parts: object) -> None:
        """Replace these parts of the unfinished work, and save it."""
        with self._lock:
            self.scratch = self.scratch.model_copy(update=parts)
            self.save()

    def undo(self) -> str | None:
        return self._jump(self.history.undo)

    def redo(self) -> str | None:
        return self._jump(self.history.redo)

    def save(self) -> None:
        """Bring the saved copy up to date. A failure is told in `trouble`, and the next call tries again."""
        with self._lock:
            try:
                if self._saved is not self.project:
                    self._write()
                if self._saved_scratch != self.scratch:
                    self._store.save_scratch(self.id, self.scratch)
                    self._saved_scratch = self.scratch
                self.trouble = ""
            except InputError as failure:
                self.trouble = str(failure)

    def _jump(self, move: Callable[[], str | None]) -> str | None:
        with self._lock:
            if label := move():
                self.changes += 1
                self.jumps += 1
                self.save()
            return label

    def _write(self) -> None:
        try:
            self._revision = self._store.save(self.id, self.project, self._revision)
        except SaveConflict:
            # Asking first would leave this version unsaved until somebody answers. As a copy, both are safe at once.
            self.branched_from, self.id, self._revision = self.project.name, new_token(), None
            self._saved_scratch = Scratch()
            self.history.rewrite(lambda project: replace(project, name=f"{project.name} (copy)"))
            self._revision = self._store.save(self.id, self.project, None)
        self._saved = self.project
