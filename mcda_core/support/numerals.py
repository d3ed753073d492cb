"""One number as people write it: 1 234,5 or $1,234.50 or (12) or 25% or 3 days."""

import math
import re
import unicodedata
from typing import NamedTuple

SHORT_CLOCK, LAP_TIME = "h or min", "min:s"
"""The units of 1:30 and of 1:30.5."""
MULTIPLES = {"k": 1e3, "K": 1e3, "M": 1e6, "m": 1e6, "mn": 1e6, "bn": 1e9, "B": 1e9}

_CURRENCY = r"(?:[A-Z]{0,2}\$|[€£¥₹₩₽₺₪₫฿]|(?:USD|EUR|GBP|CHF|JPY|CNY|RMB|INR|CAD|AUD|SEK|NOK|DKK|PLN|BRL|Rs\.?|kr\.?))"
_WRITTEN = re.compile(
    rf"(?P<sign>[-+]?) ?(?P<currency>{_CURRENCY})? ?(?P<inner_sign>[-+]?)"
    r"(?P<digits>\d(?:[\d.,' ]*\d)?\.?|[.,]\d+)(?P<exponent>[eE][-+]?\d{1,3})?"
    r" ?(?P<unit>/ ?\d{1,3}|(?:[^\W\d_]|[%‰°€£$¥₹₩₽/])(?:[^\d,;:()]{0,14}[23]?|/100 ?km))?"
)
_WHOLE = r"(?:\d*|[1-9]\d{{0,2}}(?:[{0}]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
_WITH_POINT = re.compile(_WHOLE.format(",' ") + r"(?:\.\d*)?")
_WITH_COMMA = re.compile(_WHOLE.format(".' ") + r"(?:,\d+)?")
_OPEN_ENDED = re.compile(r"(or |and )?(more|less|plus|over|under|above|below|up|fewer)|st|nd|rd|th", re.IGNORECASE)
_LOOK_ALIKES = str.maketrans("−–‒’`", "---''")
_BOUND = re.compile(r"([<>≤≥＜＞])=? *(.+)")
_CLOCK = re.compile(r"(-?)(\d+):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d+))?")


class Numeral(NamedTuple):
    with_point: float | None
    """Its value if the decimal mark is a point; None if it cannot be read so."""
    with_comma: float | None
    unit: str = ""

    @property
    def value(self) -> float:
        """Its value, with a decimal point where both marks would do."""
        return self.with_point if self.with_point is not None else self.with_comma or 0.0

    def with_mark(self, mark: str | None) -> float:
        """Its value with this decimal mark, or with the other if only that will do."""
        return self.with_comma if mark == "," and self.with_comma is not None else self.value

    @property
    def is_ambiguous(self) -> bool:
        return None not in self[:2] and self.with_point != self.with_comma

    @property
    def mark(self) -> str:
        """The decimal mark that it proves, if any."""
        return "," if self.with_point is None else "." if self.with_comma is None else ""


def scaled(value: float, factor: float) -> float:
    """As a float, 16.1 times 1000 is not quite 16100, which a rule on "at most 16,100" would notice."""
    return value if factor == 1 else float(f"{value * factor:.15g}")


def numeral_in(text: str) -> Numeral | None:
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_LOOK_ALIKES)
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1].strip()
    written = _WRITTEN.fullmatch(text) if len(text) < 60 else None
    if not written:
        return _duration(text)
    suffix = (written["unit"] or "").strip()
    if _OPEN_ENDED.fullmatch(suffix) or (written["sign"] and written["inner_sign"]):
        return None
    sign, digits, exponent = written["sign"] + written["inner_sign"], written["digits"], written["exponent"] or ""
    with_point = with_comma = None
    if _WITH_POINT.fullmatch(digits):
        with_point = float(sign + re.sub("[,' ]", "", digits) + exponent)
    if _WITH_COMMA.fullmatch(digits) and digits.count(",") <= 1:
        with_comma = float(sign + re.sub("[.' ]", "", digits).replace(",", ".") + exponent)
    if exponent and with_point is not None and with_comma is not None and with_point != with_comma:
        # Nobody groups thousands in front of an exponent.
        with_point, with_comma = (with_point, None) if "." in digits else (None, with_comma)
    values = [value for value in (with_point, with_comma) if value is not None]
    if not values or not all(map(math.isfinite, values)):
        return None
    return Numeral(with_point, with_comma, f"{written['currency'] or ''} {suffix}".strip())


def bound_in(text: str) -> tuple[bool, Numeral] | None:
    """For "<0.01" or "> 200": whether the value lies below the limit, and the limit."""
    found = _BOUND.fullmatch(text)
    limit = numeral_in(found[2]) if found else None
    return (found[1] in "<≤＜", limit) if found and limit else None


def _duration(text: str) -> Numeral | None:
    """1:30:00 is an hour and a half; 1:30 may be that or a minute and a half, so its unit is left unsaid."""
    clock = _CLOCK.fullmatch(text) if len(text) < 24 else None
    if not clock:
        return None
    sign, first, second, third, decimals = clock.groups()
    fraction = float(f"0.{decimals or 0}")
    value = int(first) + (int(second) / 60 + (int(third) + fraction) / 3600 if third else (int(second) + fraction) / 60)
    value *= -1 if sign else 1
    return Numeral(value, value, "h" if third else LAP_TIME if decimals else SHORT_CLOCK)
