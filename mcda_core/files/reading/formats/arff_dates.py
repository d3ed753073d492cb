"""Dates in the patterns of Java's SimpleDateFormat, which an ARFF file declares."""

import re
from datetime import datetime
from functools import lru_cache

from mcda_core.errors import InputError
from mcda_core.support.phrases import quoted

_PART = re.compile(r"(([A-Za-z])\2*)|'((?:[^']|'')*)'|(.)")
_BY_LETTER = dict(zip("yYMdDHhmsSaEX", "YYmdjHIMSfpaz", strict=True))
"""Beside a month and a day, Y (the year of the week) is a common slip for y."""
_BY_FIELD = {"yy": "y", "YY": "y", "MMM": "b", "MMMM": "B", "EEEE": "A"}


def names_a_day(pattern: str) -> bool:
    """It gives a year and a day, and nothing that `strptime` cannot read, such as a week or the name of a zone."""
    if not pattern:
        return True
    fields = [part[1][0] for part in _PART.finditer(pattern.replace("Y", "y")) if part[1]]
    letters = set(fields)
    return len(letters) == len(fields) and letters <= set(_BY_LETTER) and (letters >= {*"yMd"} or letters >= {*"yD"})


def has_short_years(pattern: str) -> bool:
    return "%y" in _for_strptime(pattern)


@lru_cache(maxsize=20_000)
def iso_text(text: str, pattern: str) -> str:
    """As the reader's later stages know dates: the day, and then any time as it was written. No pattern means ISO."""
    try:
        # Without separators, strptime would take 2026131 for the last of January.
        if re.fullmatch("(yyyy|yy|MM|dd|HH|mm|ss)+", pattern) and text.isdecimal() and len(text) != len(pattern):
            raise ValueError(text)
        moment = datetime.strptime(text, _for_strptime(pattern)) if pattern else datetime.fromisoformat(text)
    except ValueError:
        raise InputError(
            f"has {quoted(text)}, which is no date in the format {quoted(pattern or 'yyyy-MM-dd')}. Correct it, with "
            "any month's name in English, or put ? for a gap."
        ) from None
    return moment.replace(tzinfo=None).isoformat(" ").removesuffix(" 00:00:00")


@lru_cache
def _for_strptime(pattern: str) -> str:
    def translated(part: re.Match[str]) -> str:
        if part[1]:
            return "%" + (_BY_FIELD.get(part[1]) or _BY_LETTER[part[2]])
        return (part[4] or part[3].replace("''", "'") or "'").replace("%", "%%")

    return _PART.sub(translated, pattern)
