"""How a column's numbers are written, on the page and in a spreadsheet."""

import unicodedata
from dataclasses import dataclass

import numpy as np

from mcda_core.support.units import money_in

_MULTIPLES = {1.0: "", 1e3: "k", 1e6: "m", 1e9: "bn"}
_DIGITS = 14
"""Enough for the cents of any budget, and too few to show the dust that adding leaves."""
MOST_DECIMALS = 12


@dataclass(frozen=True)
class NumberStyle:
    """The looks of the user's own column. It never changes what a number means."""

    decimals: int = 0
    """At least so many are shown."""
    grouped: bool = False
    """Thousands are set apart."""
    currency: str = ""
    """A workbook may name it in the cells' format alone, where it is no part of the heading."""

    def show(self, number: float, unit: str = "") -> str:
        """Such as "£33,500", "1372.50" or "25%". No digit that counts is rounded away."""
        unit = unit or self.currency
        is_money = money_in(unit) is not None
        digits = np.format_float_positional(abs(number), _DIGITS, fractional=False, trim="-")
        whole, _, decimals = digits.partition(".")
        if self.grouped or is_money:
            whole = f"{int(whole):,}"
        decimals = decimals.ljust(max(self.decimals, 2 if decimals and _has_cents(unit) else 0), "0")
        before, after = _affixes(unit)
        return f"{'-' if number < 0 else ''}{before}{whole}{'.' if decimals else ''}{decimals}{after}"

    def cell_format(self, numbers: np.ndarray, unit: str = "") -> str:
        """The same as a spreadsheet's number format, for a column of these numbers."""
        unit = unit or self.currency
        known = numbers[~np.isnan(numbers)]
        least = max(self.decimals, 2 if _has_cents(unit) and (known % 1).any() else 0)
        needed = next((count for count in range(least, MOST_DECIMALS) if _fits(known, count)), None)
        grouped = self.grouped or money_in(unit) is not None
        if not grouped and (needed is None or not self.decimals):
            digits = "General"
        else:
            decimals = max(least, 2) if needed is None else needed
            digits = ("#,##0" if grouped else "0") + (f".{'0' * decimals}" if decimals else "")
        before, after = ("" if not text else f'"{text.replace(chr(34), "")}"' for text in _affixes(unit))
        return f"{before}{digits}{after}"


def _fits(numbers: np.ndarray, decimals: int) -> bool:
    return bool(np.allclose(numbers.round(decimals), numbers, rtol=1e-14, atol=0))


def _has_cents(unit: str) -> bool:
    money = money_in(unit)
    return money is not None and money.factor == 1


def _affixes(unit: str) -> tuple[str, str]:
    """What stands before the digits, and what after them."""
    money = money_in(unit)
    if money and unicodedata.category(money.currency[-1]) == "Sc":
        return money.currency, _MULTIPLES[money.factor]
    return "", unit if unit in ("", "%") or unit.startswith("/") else f" {unit}"
