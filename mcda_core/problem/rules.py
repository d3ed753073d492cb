"""What a panel lays down beside the model: knock-outs, limits and overrides. Classes go by position, 0 the worst."""

import math
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.columns import TableColumn
from mcda_core.support.arrays import Floats, Mask
from mcda_core.support.dates import day_number
from mcda_core.support.number_styles import NumberStyle
from mcda_core.support.phrases import amount
from mcda_core.support.units import money_in

Test = Literal["<", "<=", ">", ">=", "=", "!="]
TESTS: dict[Test, str] = {"<": "below", "<=": "at most", ">": "above", ">=": "at least", "=": "is", "!=": "is not"}
TESTS_OF_DATES = TESTS | {"<": "before", "<=": "on or before", ">": "after", ">=": "on or after"}
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


@dataclass(frozen=True)
class KnockOut:
    """An alternative that meets the test gets at best this class."""

    column: str
    test: Test
    value: float | str | date
    """A number or a date, or under "=" and "!=" also a level."""
    at_best: int

    def __post_init__(self) -> None:
        if self.test not in TESTS:
            raise InputError(f"A knock-out's test must be one of {', '.join(TESTS)}; found {self.test!r}.")
        if isinstance(self.value, str) and self.test not in ("=", "!="):
            raise InputError(
                f'"{self.value}" is no number, so "{self.column}" cannot be {TESTS[self.test]} it. Use = for a level.'
            )
        if not isinstance(self.value, str | date) and not math.isfinite(self.value):
            raise InputError(f'A knock-out on "{self.column}" needs a finite number; found {self.value}.')

    @property
    def condition(self) -> str:
        """Such as "Safety below 15"."""
        return self.condition_on(None)

    def condition_on(self, column: TableColumn | None) -> str:
        """The condition with its number written as the column's are: "Amount above £50,000"."""
        if isinstance(self.value, date):
            return f"{self.column} {TESTS_OF_DATES[self.test]} {self.value.isoformat()}"
        value = self.value if isinstance(self.value, str) else amount_in(column, self.value)
        return f"{self.column} {TESTS[self.test]} {value}"

    def words(self, classes: Sequence[str], column: TableColumn | None = None) -> str:
        return f"{self.condition_on(column)}: at best {classes[self.at_best]}"

    def on(self, column: TableColumn) -> tuple[Mask, Mask]:
        """The rows that meet the test, and those on which it cannot be made."""
        if not isinstance(self.value, str):
            return self.on_numbers(column.numbers)
        has_it = column.rows_with(self.value)
        unknown = ~column.is_filled & ~has_it
        return (has_it if self.test == "=" else ~has_it & ~unknown), unknown

    def on_numbers(self, numbers: Floats) -> tuple[Mask, Mask]:
        unknown, compare = np.isnan(numbers), _COMPARISONS[self.test]
        if isinstance(self.value, date):
            return compare(np.floor(numbers), day_number(self.value)) & ~unknown, unknown
        return compare(numbers, self.value) & ~unknown, unknown


@dataclass(frozen=True)
class Limit:
    """How much this class and all better ones may hold together."""

    on: int
    most: float
    of: Literal["count", "share", "sum"] = "count"
    """A share runs from 0 to 1, and is of all alternatives, rounded down."""
    column: str = ""
    """What a sum adds up."""

    def __post_init__(self) -> None:
        sound = {"count": self.most % 1 == 0, "share": self.most <= 1, "sum": bool(self.column)}.get(self.of)
        if not (sound and 0 <= self.most < math.inf):
            raise InputError(
                "A limit is a whole number of alternatives, a share up to 100%, or a sum of a column, and never "
                f"negative; found {f'{100 * self.most:g}%' if self.of == 'share' else f'{self.most:g}'}."
            )

    def room(self, n_alternatives: int) -> float:
        return math.floor(self.most * n_alternatives + 1e-9) if self.of == "share" else self.most

    def words(self, classes: Sequence[str], column: TableColumn | None = None) -> str:
        most = {
            "count": amount(self.most),
            "share": f"{100 * self.most:g}%",
            "sum": f"{amount_in(column, self.most)} of {self.column}",
        }
        or_better = " or better" if self.on < len(classes) - 1 else ""
        return f"at most {most[self.of]} in {classes[self.on]}{or_better}"


@dataclass(frozen=True)
class Override:
    """The panel's own decision on one alternative."""

    row: int
    decision: int
    reason: str
    date: date
    replaced: int | None = None
    """The decision that stood when it was made. None if it came in a table that does not say."""
    rescored: bool = False
    """The alternative's scores have changed since."""

    def __post_init__(self) -> None:
        if not self.reason.strip():
            raise InputError("An override needs a reason, which goes into the report. Type one.")


def amount_in(column: TableColumn | None, number: float) -> str:
    """A threshold or a total in a sentence that names the column. Only money needs its sign there."""
    if column is None or not money_in(column.full_unit):
        return amount(number)
    return NumberStyle().show(number, column.full_unit)
