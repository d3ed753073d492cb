"""Each alternative has an id, which stays with it when it is renamed or moved, and is saved with the project.

The rows of a table that was just read are numbered from 0. Rows that come later get a run of numbers from a far-off
start, so that none takes over the id of one that was deleted or undone.
"""

import hashlib
import secrets
from collections.abc import Sequence

import numpy as np

from mcda_core.support.arrays import Floats, Integers

_BITS = 52
"""Whole numbers of this size survive any JSON reader."""


def new_ids(count: int) -> Integers:
    return secrets.randbits(_BITS) + np.arange(count)


def without_repeats(ids: Integers) -> Integers:
    """A second copy of a row is another alternative, so it gets an id of its own."""
    if (np.diff(ids) > 0).all():
        return ids
    is_copy = np.ones(len(ids), dtype=bool)
    is_copy[np.unique(ids, return_index=True)[1]] = False
    return np.where(is_copy, new_ids(len(ids)), ids)


def ids_for(names: Sequence[str], scores: Floats, beside: Integers) -> Integers:
    """For rows from a file: joining the same two tables always gives the same ids, and so the same project file."""
    digest = hashlib.sha256("\n".join(names).encode(errors="replace") + scores.tobytes() + beside.tobytes())
    return int.from_bytes(digest.digest()) % 2**_BITS + np.arange(len(names))
