"""The one unit of a column whose cells carry units, as "$900", "$1.2k" and "3 days" do."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from mcda_core.files.reading.cells.cells import Cell
from mcda_core.files.reading.cells.columns import Column
from mcda_core.support.numerals import LAP_TIME, MULTIPLES, SHORT_CLOCK, Numeral
from mcda_core.support.phrases import quoted
from mcda_core.support.units import conversion, money_in

SECONDS_IN = {"": 1.0, "s": 1.0, LAP_TIME: 60.0, SHORT_CLOCK: 60.0, "h": 3600.0}
"""Beside a time such as 1:02.5, a bare 58.7 is seconds, and 1:30 is minutes and seconds."""
_PLAIN_MULTIPLES = ("k", "mn", "bn")
"""Without a currency, the others may be units: metres, kelvins or bytes."""


@dataclass(frozen=True)
class CellUnits:
    unit: str
    factors: Mapping[str, float]
    """For each unit as written."""
    faults: dict[Cell, str] = field(default_factory=dict)
    """The cells that are in another unit."""
    has_multiples: bool = False
    alone_with_a_unit: Cell = ""
    """A cell whose unit was passed over, since the heading and most other cells have none."""


def units_of(column: Column, numerals: Mapping[Cell, Numeral], stated: str) -> CellUnits:
    """`stated` is the unit that the heading, the workbook or a first table gives the column."""
    written: Counter[str] = Counter()
    for cell, numeral in numerals.items():
        written[numeral.unit] += column.counts[cell]
    if LAP_TIME in written and set(written) <= set(SECONDS_IN):
        return CellUnits("s", SECONDS_IN)
    faults = {}
    if SHORT_CLOCK in written:
        bare = (cell for cell, each in numerals.items() if not each.unit and each.value)
        faults = dict.fromkeys(bare, "has no colon, unlike the times in its column")
    money = money_in(stated)
    parts = {unit: _base_and_factor(unit, written, money is not None) for unit in written}
    usual = (
        money.currency if money else next((parts[unit][0] for unit, _ in written.most_common() if parts[unit][0]), "")
    )
    alien = {unit for unit, (base, _) in parts.items() if not _is_in(base, usual)}
    for cell, numeral in numerals.items():
        if numeral.unit in alien:
            faults[cell] = f"is not in {quoted(usual)}, like others in its column"
    # Under the heading "£k", a bare 33 and a written £33k are the same.
    per = money.factor if money else 1.0
    if per > 1 and len(written) > 1:
        unscaled = (cell for cell, each in numerals.items() if parts[each.unit][0] and parts[each.unit][1] == 1)
        faults = dict.fromkeys(unscaled, f"may or may not be in {quoted(stated)}, as its heading says") | faults
    factors = {unit: factor / per if factor > 1 else 1.0 for unit, (_, factor) in parts.items()}
    has_multiples = any(factor > 1 for unit, (_, factor) in parts.items() if unit not in alien)
    marked = [cell for cell, each in numerals.items() if parts[each.unit][0] and cell not in faults]
    if usual not in ("", "%", stated) and not money and sum(map(column.counts.__getitem__, marked)) < column.filled / 2:
        return (
            CellUnits("", factors, faults, has_multiples, marked[0]) if not alien else CellUnits(usual, factors, faults)
        )
    return CellUnits((stated if money else usual) if marked else "", factors, faults, has_multiples)


def _base_and_factor(unit: str, written: Counter[str], is_money: bool) -> tuple[str, float]:
    if money := money_in(unit):
        return money.currency, money.factor
    base, _, multiple = unit.rpartition(" ")
    is_beside_others = len(written) > 1 and (bool(base) or multiple != "m" or "k" in written)
    if multiple in MULTIPLES and (is_money or is_beside_others or unit in _PLAIN_MULTIPLES):
        return base, MULTIPLES[multiple]
    return unit, 1.0


def _is_in(base: str, usual: str) -> bool:
    """A price such as "€13 /month" is in euros too."""
    first = base.split()[0] if base and money_in(usual) else base
    return conversion(first, usual) is not None
