"""Files that survive a crash, and a virus scanner's brief hold on them."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4)
"""Seconds. On Windows, a scanner or an indexer opens each new file for a moment, and others are refused meanwhile."""

_Result = TypeVar("_Result")


def patiently(action: Callable[[], _Result]) -> _Result:
    """Try again for under a second, unless the file is simply not there."""
    for pause in _PAUSES:
        try:
            return action()
        except (FileNotFoundError, IsADirectoryError, NotADirectoryError):
            raise
        except OSError:
            time.sleep(pause)
    return action()


def contents(path: Path) -> bytes | None:
    """None if there is no such file."""
    try:
        return patiently(path.read_bytes)
    except FileNotFoundError:
        return None


def replace_durably(path: Path, data: bytes) -> None:
    """After a crash at any point, `path` holds all of the old data or all of the new."""
    draft = path.with_suffix(".draft")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        patiently(lambda: draft.replace(path))
    finally:
        draft.unlink(missing_ok=True)
    sync_folder(path.parent)


def sync_folder(folder: Path) -> None:
    # Windows and some network drives cannot flush a folder.
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
