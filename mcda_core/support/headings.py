"""The one rule for whether two headings name the same column, whatever its role, letter case or unit."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from mcda_core.support.texts import text_key, words_key


class Spellings(NamedTuple):
    """The ways to write one column's heading."""

    whole: tuple[str, ...]
    """With its unit."""
    bare: tuple[str, ...] = ()
    """Without it."""


def candidates(wanted: Spellings, offered: Sequence[Spellings]) -> list[int]:
    """The positions of the offered headings that fit the wanted one best."""
    for keys_of in _comparisons():
        keys = keys_of(wanted)
        if found := [at for at, each in enumerate(offered) if keys & keys_of(each)]:
            return found
    return []


def pair_up(wanted: Sequence[Spellings], offered: Sequence[Spellings]) -> dict[int, int]:
    """From each wanted heading's position to that of its offered one. Where two fit equally well, neither is taken."""
    pairs: dict[int, int] = {}
    for keys_of in _comparisons():
        taken = set(pairs.values())
        free = {at: keys_of(each) for at, each in enumerate(offered) if at not in taken}
        open_ones = {at: keys_of(each) for at, each in enumerate(wanted) if at not in pairs}
        fitting = {at: [other for other, its in free.items() if keys & its] for at, keys in open_ones.items()}
        claims = [other for found in fitting.values() for other in found]
        pairs |= {at: found[0] for at, found in fitting.items() if len(found) == 1 and claims.count(found[0]) == 1}
    return pairs


def _comparisons() -> Iterator[Callable[[Spellings], set[str]]]:
    """The strictest first, so that "Weight (kg)" cannot take the column of "Weight (lb)"."""
    yield lambda each: set(each.whole)
    yield lambda each: set(map(text_key, each.whole))
    yield lambda each: set(map(text_key, each.whole + each.bare))
    yield lambda each: set(map(words_key, each.whole)) - {""}
    yield lambda each: set(map(words_key, each.whole + each.bare)) - {""}
