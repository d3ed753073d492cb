"""Keys say that a class, a criterion or a level is still the same thing after it has been renamed.

They are never saved or compared: within a project, names agree between the table, its models and its statements, and
keys only serve to carry a new name from the table to the others.
"""

from collections.abc import Sequence
from itertools import count

_numbers = count(1)


def new_key() -> int:
    return next(_numbers)


def keys_for(names: Sequence[str], present: tuple[int, ...]) -> tuple[int, ...]:
    """The present keys if there is one for each name, and otherwise new ones."""
    return present if len(present) == len(names) else tuple(new_key() for _ in names)


def keys_by_name(names: Sequence[str], earlier: Sequence[str], keys: Sequence[int]) -> tuple[int, ...]:
    """For a list that was reordered, lengthened or shortened: a name from the `earlier` list keeps its key."""
    known = dict(zip(earlier, keys, strict=True))
    return tuple(known.get(name) or new_key() for name in names)
