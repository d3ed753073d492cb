"""Dates as people write them, counted in days as a spreadsheet does."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import Literal

DateOrder = Literal["day-first", "month-first"]

_EPOCH = date(1899, 12, 30)
_LAYOUTS = (
    *("%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d.%m.%y"),
    *("%d/%m/%Y", "%m/%d/%Y", "%d/%m/%y", "%m/%d/%y", "%d-%m-%Y", "%m-%d-%Y"),
    *("%d %b %Y", "%d-%b-%Y", "%d-%b-%y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y"),
)
_TIME = re.compile(r",?[ T](\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))? ?([AaPp][Mm])?(?: ?(?:Z|[A-Z]{3,4})?(?:[-+][\d:]+)?)$")
_LONGEST = 48


def day_number(day: date) -> float:
    return float((day - _EPOCH).days)


def day_of(number: float) -> date:
    return _EPOCH + timedelta(days=int(number // 1))


def days_in(texts: Iterable[str], order: DateOrder | None = None) -> dict[str, float]:
    """The day, with the time as its fraction, of each text that is plainly one date.

    The texts are of one column, so 14/03/2026 settles what 03/04/2026 means. Failing that, `order` does.
    """
    parts = {text: _without_time(text) for text in texts if len(text) <= _LONGEST}
    readings = {day: found for day in {day for day, _ in parts.values()} if (found := _readings(day))}
    shared = [layout for layout in _LAYOUTS if all(layout in found for found in readings.values())]
    days = {}
    for day, found in readings.items():
        layouts = shared or list(found)
        preferred = [each for each in layouts if order and each.startswith("%m") == (order == "month-first")]
        if len(meant := {found[layout] for layout in preferred or layouts}) == 1:
            days[day] = day_number(meant.pop())
    return {text: days[day] + fraction for text, (day, fraction) in parts.items() if day in days}


def date_in(text: str) -> date | None:
    """None unless the text can be read in just one way."""
    number = days_in([text]).get(text)
    return None if number is None else day_of(number)


def _without_time(text: str) -> tuple[str, float]:
    time = _TIME.search(text)
    if not time:
        return text, 0.0
    hours = int(time[1]) % 12 + (12 if time[4].lower() == "pm" else 0) if time[4] else int(time[1])
    return text[: time.start()], (3600 * hours + 60 * int(time[2]) + float(time[3] or 0)) / 86_400


@lru_cache(maxsize=10_000)
def _readings(text: str) -> dict[str, date]:
    readings = {}
    for layout in _LAYOUTS:
        with suppress(ValueError):
            readings[layout] = datetime.strptime(text, layout).date()
    return readings
