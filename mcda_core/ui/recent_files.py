"""The files behind the projects that were last read, so that a refresh does not take their sheets away.

They stay in the server's memory, each under its owner, and are never written to the disk.
"""

import threading

from mcda_core.ui import visitor

_MOST_KEPT = 20
_lock = threading.Lock()
_kept: dict[tuple[str, str | None], object] = {}


def remember(project_id: str | None, file: object | None) -> None:
    """None forgets the project's file."""
    key = (visitor.owner(), project_id)
    with _lock:
        _kept.pop(key, None)
        if file is not None:
            _kept[key] = file
        while len(_kept) > _MOST_KEPT:
            del _kept[next(iter(_kept))]


def recall(project_id: str | None) -> object | None:
    return _kept.get((visitor.owner(), project_id))
