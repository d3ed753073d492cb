"""Units: which are the same, which are money, and what takes a number from one to another."""

import re
from functools import lru_cache
from typing import NamedTuple

from mcda_core.support.numerals import MULTIPLES
from mcda_core.support.texts import text_key

_SYMBOLS = {
    "€": "EUR",
    "£": "GBP",
    "$": "USD CAD AUD NZD SGD HKD MXN",
    "US$": "USD",
    "C$": "CAD",
    "CA$": "CAD",
    "A$": "AUD",
    "AU$": "AUD",
    "NZ$": "NZD",
    "S$": "SGD",
    "HK$": "HKD",
    "R$": "BRL",
    "¥": "JPY CNY RMB",
    "₹": "INR",
    "RS": "INR",
    "KR": "SEK NOK DKK",
    "ZŁ": "PLN",
    "₩": "KRW",
    "₽": "RUB",
    "₺": "TRY",
    "₪": "ILS",
    "₫": "VND",
    "฿": "THB",
    "EURO": "EUR",
    "EUROS": "EUR",
}
"""The currencies that each may stand for."""
_CURRENCIES = {name: frozenset(codes.split()) for name, codes in _SYMBOLS.items()}
_CURRENCIES |= {code: frozenset({code}) for codes in (*_SYMBOLS.values(), "CHF") for code in codes.split()}
_FACTORS = MULTIPLES | {"": 1.0, "000": 1e3, "000s": 1e3, "'000": 1e3}
_MULTIPLE = "|".join(_FACTORS)
_CURRENCY = "|".join(map(re.escape, _CURRENCIES))
_MONEY = re.compile(rf"(?P<before>{_MULTIPLE}) ?(?P<currency>(?i:{_CURRENCY}))\.? ?(?P<after>{_MULTIPLE})")
_SAME_UNIT = {"hr": "h", "hour": "h", "yr": "year", "d": "day", "percent": "%", "pct": "%"}


class Money(NamedTuple):
    """A unit such as "£", "EUR" or "k€"."""

    currency: str
    """As written."""
    factor: float

    def is_like(self, other: "Money") -> bool:
        """They may be one currency, as "$" and "CAD" may."""
        return not _CURRENCIES[self.currency.upper()].isdisjoint(_CURRENCIES[other.currency.upper()])


@lru_cache(maxsize=1000)
def money_in(unit: str) -> Money | None:
    found = _MONEY.fullmatch(unit.strip())
    if not found or (found["before"] and found["after"]) or found["currency"].upper() not in _CURRENCIES:
        return None
    return Money(found["currency"], _FACTORS[found["before"] or found["after"]])


def conversion(unit: str, into: str) -> float | None:
    """The factor that takes a number in `unit` to the unit `into`. None if they measure different things.

    A number with no unit is taken to be in `into` already. Money fits where no unit is known, and so does "k".
    """
    if not unit or _unit_key(unit) == _unit_key(into):
        return 1.0
    money, target = money_in(unit), money_in(into)
    if into and target is None:
        return None
    if money and (target is None or money.is_like(target)):
        factor = money.factor
    elif unit in MULTIPLES:
        factor = MULTIPLES[unit]
    else:
        return None
    return factor / target.factor if target else factor


def _unit_key(unit: str) -> str:
    """What spellings of one unit share, such as "day" and "Days"."""
    key = text_key(unit)
    key = key.removesuffix("s") if len(key) > 2 else key
    return _SAME_UNIT.get(key, key)
