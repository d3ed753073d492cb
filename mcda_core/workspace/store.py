"""Autosaved projects: one folder for each owner, one ordinary project file for each project."""

import hashlib
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from platformdirs import user_data_path

from mcda_core.errors import InputError
from mcda_core.files.project_file import PROJECT_SUFFIX, project_bytes, read_project
from mcda_core.project import Project
from mcda_core.support.durable import contents, patiently, replace_durably, sync_folder
from mcda_core.workspace.scratch import Scratch, read_scratch

HOME_VARIABLE = "CREDISORT_HOME"

_TOKEN = re.compile(r"[0-9a-f]{32}")
_LOCK_SECONDS = 20
_SCRATCH_SUFFIX = ".scratch.json"


class SaveConflict(InputError):
    """The saved project is no longer the one that this copy came from. Nothing was written."""


class ProjectNotFound(InputError):
    """This owner has no such project."""


class StoreUnavailable(InputError):
    """The data folder cannot be used. Whatever was saved before is untouched."""


@dataclass(frozen=True)
class SavedProject:
    """One line in the list of an owner's projects."""

    id: str
    name: str
    saved_at: datetime
    n_alternatives: int = 0
    has_model: bool = False
    damage: str = ""
    """Why it cannot be opened; empty if it can."""
    may_pass: bool = False
    """The file could not be read just now, and may be sound."""


def new_token() -> str:
    """An owner token or a project id: 128 random bits."""
    return secrets.token_hex(16)


def is_token(text: object) -> bool:
    return isinstance(text, str) and _TOKEN.fullmatch(text) is not None


def data_folder() -> Path:
    chosen = os.environ.get(HOME_VARIABLE)
    return Path(chosen).expanduser() if chosen else user_data_path("credisort", appauthor=False)


class ProjectStore:
    """The projects of whoever holds the `owner` token.

    A revision is a digest of a project's file. `load` and `save` return it, and the next `save` must present it.
    """

    def __init__(self, owner: str, home: Path | None = None) -> None:
        if not is_token(owner):
            raise InputError("This is not a key to any saved projects. Open the app again from its start page.")
        # The token is the only secret, so it is kept out of paths, which turn up in listings, backups and logs.
        self.folder = (home or data_folder()) / "projects" / _digest(owner.encode())

    def list(self) -> list[SavedProject]:
        """The latest first. A file that cannot be opened is listed with its `damage`."""
        projects = []
        for path in self.folder.glob(f"*{PROJECT_SUFFIX}"):
            if is_token(path.name.removesuffix(PROJECT_SUFFIX)):
                with suppress(FileNotFoundError):  # Another tab has just deleted it.
                    projects.append(_listed(path))
        return sorted(projects, key=lambda project: project.saved_at, reverse=True)

    def load(self, project_id: str) -> tuple[Project, str]:
        """The project and its revision."""
        with _explained("read"):
            data = contents(self._path(project_id))
        if data is None:
            raise ProjectNotFound("This project is not among your saved ones. It may have been deleted.")
        return read_project(data, "The saved file"), _digest(data)

    def revision(self, project_id: str) -> str | None:
        """The revision now saved; None if there is no such project."""
        with _explained("read"):
            data = contents(self._path(project_id))
        return None if data is None else _digest(data)

    def save(self, project_id: str, project: Project, revision: str | None) -> str:
        """Replace `revision` (None for a new project) and return the new one, or raise `SaveConflict`."""
        path, data = self._path(project_id), project_bytes(project)
        written = _digest(data)
        with _explained("saved"), self._lock():
            found = self.revision(project_id)
            if found == written:
                return written
            if found != revision:
                what, cure = ("changed", "Load that version, or keep") if found else ("deleted", "Keep")
                raise SaveConflict(
                    f"This project was {what} in another tab or window, so your latest change is not saved. "
                    f"{cure} yours as a copy."
                )
            replace_durably(path, data)
        return written

    def delete(self, project_id: str) -> None:
        """Deleting a project that is already gone does nothing."""
        path = self._path(project_id)
        with _explained("deleted"), self._lock():
            for each in self.folder.glob(f"{path.name.removesuffix(PROJECT_SUFFIX)}.*"):
                patiently(each.unlink)
            sync_folder(self.folder)

    def beside(self, project_id: str, suffix: str) -> Path:
        """The place for a file that belongs to a project, and is deleted with it."""
        return self._path(project_id).with_name(f"{project_id}{suffix}")

    def load_scratch(self, project_id: str) -> Scratch:
        with _explained("read"):
            return read_scratch(contents(self.beside(project_id, _SCRATCH_SUFFIX)))

    def save_scratch(self, project_id: str, scratch: Scratch) -> None:
        with _explained("saved"), self._lock():
            replace_durably(self.beside(project_id, _SCRATCH_SUFFIX), scratch.model_dump_json().encode())

    def find(self, project: Project) -> str | None:
        """The id under which this very project is saved, if it is."""
        namesakes = [saved.id for saved in self.list() if saved.name == project.name]
        revision = namesakes and _digest(project_bytes(project))
        return next((each for each in namesakes if self.revision(each) == revision), None)

    def _path(self, project_id: str) -> Path:
        if not is_token(project_id):
            raise ProjectNotFound("This is not the address of a saved project. Choose one from the list.")
        return self.folder / f"{project_id}{PROJECT_SUFFIX}"

    def _lock(self) -> FileLock:
        for folder in (self.folder.parent, self.folder):
            if not folder.is_dir():
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                sync_folder(folder.parent)
        return FileLock(self.folder / "lock", timeout=_LOCK_SECONDS)


@contextmanager
def _explained(action: str) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cause = "another window keeps the folder busy" if isinstance(error, Timeout) else error.strerror
        raise StoreUnavailable(
            f"The project could not be {action} ({cause}). Download any open project to keep it. "
            f"Then free some space, or set {HOME_VARIABLE} to a folder that Credisort may use."
        ) from error


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _listed(path: Path) -> SavedProject:
    status, project_id = path.stat(), path.name.removesuffix(PROJECT_SUFFIX)
    saved_at = datetime.fromtimestamp(status.st_mtime_ns / 1e9, UTC)
    try:
        with _explained("read"):
            return SavedProject(
                project_id, saved_at=saved_at, **_facts(path, status.st_mtime_ns, status.st_size, status.st_ino)
            )
    except StoreUnavailable as failure:
        return SavedProject(project_id, "Project out of reach", saved_at, damage=str(failure), may_pass=True)
    except InputError as error:
        return SavedProject(project_id, "Unreadable project", saved_at, damage=str(error))


@lru_cache(maxsize=1024)
def _facts(path: Path, *_identity: int) -> dict[str, Any]:
    """Cached for as long as the file stays the same, since a list is drawn far more often than it changes.

    A failure is raised, and so never cached.
    """
    project = read_project(patiently(path.read_bytes), "The saved file")
    return {"name": project.name, "n_alternatives": len(project.problem), "has_model": project.fit is not None}
