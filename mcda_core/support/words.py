"""The words that the reader knows, which words.toml lists by language."""

import re
import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any

from mcda_core.support.texts import text_key, words_key

_LATIN_ACCENT = re.compile("(?<=[a-z])[\u0300-\u036f]+")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_SHORTEST_PART = 3
"""Of a compound. Anything shorter is an ending."""


@cache
def languages() -> dict[str, dict[str, Any]]:
    return tomllib.loads(files("mcda_core.support").joinpath("words.toml").read_text(encoding="utf-8"))


@cache
def words(*lists: str) -> frozenset[str]:
    """The entries of these lists in all languages, as `words_key` writes them, with and without their accents."""
    if unknown := [name for name in lists if name not in languages()["en"]]:
        raise KeyError(f"words.toml has no list {unknown[0]!r} under [en].")
    return spellings(",".join(language.get(name, "") for language in languages().values() for name in lists))


def any_of(*lists: str) -> str:
    """A regular expression for the same entries."""
    return f"(?:{'|'.join(map(re.escape, sorted(words(*lists), key=lambda word: (-len(word), word))))})"


def spellings(entries: str) -> frozenset[str]:
    """Each way to type the entries of one list. An entry with no letters, such as a coloured dot, stands as it is."""
    keys = {words_key(entry) or text_key(entry) for entry in entries.split(",")} - {""}
    return frozenset(form for key in keys for form in (key, without_accents(key), key.translate(_UMLAUTS)))


def without_accents(key: str) -> str:
    """Only Latin letters lose them, since in other scripts a mark often makes another letter."""
    return (
        key if key.isascii() else unicodedata.normalize("NFC", _LATIN_ACCENT.sub("", unicodedata.normalize("NFD", key)))
    )


def words_in(heading: str) -> list[str]:
    """Without accents. "unitPrice" and "Stückpreis" are two words each."""
    spaced = without_accents(words_key(re.sub("(?<=[a-z])(?=[A-Z])", " ", heading)))
    return _compound_parts().sub(r" \g<0> ", spaced).split()


@cache
def _compound_parts() -> re.Pattern[str]:
    part, rest = any_of("compounding"), rf"[^\W\d]{{{_SHORTEST_PART}}}"
    return re.compile(rf"\b{part}(?={rest})|(?<={rest}){part}\b")
