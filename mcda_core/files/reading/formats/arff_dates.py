"""Dates in the patterns of Java's SimpleDateFormat, which an ARFF file declares."""

import re
from collections.abc import Mapping
from datetime import date, datetime, timedelta

from mcda_core.errors import InputError
from mcda_core.support.phrases import quoted

_ISO = "yyyy-MM-dd'T'HH:mm:ss"
_PART = re.compile(r"(([A-Za-z])\2*)|'((?:[^']|'')*)'|([^A-Za-z']+)|'")
_NUMBERS = "yYMLwWDdFuHkKhmsS"
_ZONE = r"Z|(?:GMT|UTC)?[-+]\d\d?(?::?\d\d)?|[A-Z]{2,5}|(?:[A-Z]+ )+Time"
_WORDS = {"G": "AD", "E": r"[^\W\d]+\.?", "a": "[AP]M", "z": _ZONE, "Z": _ZONE, "X": _ZONE}
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_MONTH_NUMBERS = {name[:length]: number for number, name in enumerate(_MONTHS, 1) for length in (3, 4, None)}
_HOURS = {"H": range(24), "k": range(1, 25), "K": range(12), "h": range(1, 13)}
_YEARS_BACK = 80
"""Java puts a year of two digits in the century that began so long ago."""


class DateFormat:
    """Errors lack their subject, which is the line."""

    def __init__(self, pattern: str = "") -> None:
        self.pattern, self._is_default = pattern or _ISO, not pattern
        self._fields: list[str] = []
        parts, expression = list(_PART.finditer(self.pattern)), ""
        for part, following in zip(parts, [*parts[1:], None], strict=True):
            if part[1]:
                self._fields.append(part[1])
                abuts = following is not None and _is_number(following[1] or "")
                expression += f" *({self._expression(part[1], abuts)})"
            elif part[0] == "'":
                raise InputError(f"has a date format with an unclosed quotation, {quoted(self.pattern)}. Close it.")
            else:
                expression += re.escape(part[4] or part[3].replace("''", "'") or "'")
        self._letters = {field[0] for field in self._fields}
        # Like Weka, it lets more follow, such as a time. A further digit would belong to the last number.
        self._date = re.compile(rf"{expression}(?!\d)(.*)", re.IGNORECASE | re.DOTALL)
        self.has_cut_a_value = False
        """Some value went on beyond the format."""

    def _expression(self, field: str, abuts_a_number: bool) -> str:
        if _is_number(field):
            return rf"\d{{{len(field)}}}" if abuts_a_number else r"\d{1,9}"
        if field[0] in "ML":
            return r"[^\W\d]+"
        if field[0] not in _WORDS:
            raise InputError(
                f"has the date format {quoted(self.pattern)}, in which {quoted(field[0])} means nothing. Write it as "
                "Java does, such as yyyy-MM-dd."
            )
        return _WORDS[field[0]]

    @property
    def goes_by_weeks(self) -> bool:
        """Weeks are counted differently from country to country, and the file does not say how."""
        return not self._letters.isdisjoint("wWF") and self._letters.isdisjoint("dD")

    @property
    def conventions(self) -> list[str]:
        """What has to be assumed to make days of such values."""
        first_year = date.today().year - _YEARS_BACK
        applying = {
            f"years of two digits run from {first_year} to {first_year + 99}": any(map(_is_short_year, self._fields)),
            "the year is taken as 1970": self._letters.isdisjoint("yY"),
            "a month or a day that is not given is the first": "D" not in self._letters
            and ("d" not in self._letters or self._letters.isdisjoint("ML")),
            "times stay as written, without their zones": not self._letters.isdisjoint("zZX"),
            "whatever follows the format is left out": self.has_cut_a_value,
        }
        return [words for words, applies in applying.items() if applies]

    def iso_text(self, text: str) -> str:
        """As the reader's later stages know dates: the day, and then any time."""
        try:
            moment = self._moment(text)
        except (ValueError, KeyError, OverflowError):
            raise InputError(
                f"has {quoted(text)}, which is no date in the format {quoted(self.pattern)}. Correct it, with any "
                "month's name in English, or put ? for a gap."
            ) from None
        return moment.isoformat(" ").removesuffix(" 00:00:00")

    def _moment(self, text: str) -> datetime:
        found = self._date.fullmatch(text)
        if found is None and self._is_default:  # Many files give only the day.
            return datetime.fromisoformat(text).replace(tzinfo=None)
        if found is None:
            raise ValueError(text)
        *texts, rest = found.groups()
        self.has_cut_a_value |= bool(rest)
        numbers = {field[0]: _number(field, part) for field, part in zip(self._fields, texts, strict=True)}
        return _day(numbers).replace(
            hour=_hour(numbers),
            minute=numbers.get("m", 0),
            second=numbers.get("s", 0),
            microsecond=1000 * numbers.get("S", 0),
        )


def _is_number(field: str) -> bool:
    return bool(field) and field[0] in _NUMBERS and not (field[0] in "ML" and len(field) > 2)


def _is_short_year(field: str) -> bool:
    return field[0] in "yY" and len(field) <= 2


def _number(field: str, text: str) -> int:
    """The afternoon is 12. Other words that add nothing to a date, such as its weekday, are 0."""
    if _is_short_year(field) and len(text) == 2:
        first_year = date.today().year - _YEARS_BACK
        return first_year + (int(text) - first_year) % 100
    if _is_number(field):
        return int(text)
    if field[0] in "ML":
        return _MONTH_NUMBERS[text.lower()]
    return 12 if field[0] == "a" and text.upper() == "PM" else 0


def _day(numbers: Mapping[str, int]) -> datetime:
    # Beside a month and a day, Y (the year of the week) is a common slip for y.
    year = numbers.get("y", numbers.get("Y", 1970))
    if "D" not in numbers:
        return datetime(year, numbers.get("M", numbers.get("L", 1)), numbers.get("d", 1))
    day = datetime(year, 1, 1) + timedelta(numbers["D"] - 1)
    if day.year != year:
        raise ValueError(day)
    return day


def _hour(numbers: Mapping[str, int]) -> int:
    for letter, hours in _HOURS.items():
        if letter in numbers:
            if numbers[letter] not in hours:
                raise ValueError(numbers[letter])
            return numbers[letter] % len(hours) + (numbers.get("a", 0) if len(hours) == 12 else 0)
    return numbers.get("a", 0)
