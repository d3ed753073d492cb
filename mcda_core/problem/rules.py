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
from mcda_core.support.phrases import amount

Test = Literal["<", "<=", ">", ">=", "=", "!="]
TESTS: dict[Test, str] = {"<": "below", "<=": "at most", ">": "above", ">=": "at least", "=": "is", "!=": "is not"}
_NO_ANSWER = frozenset({"", "?", "-", "n/a", "na", "nan", "null", "unknown", "missing", "tbd", "tbc", "#n/a"})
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
    value: float | str
    """A number, or under "=" and "!=" also a level."""
    at_best: int

    def __post_init__(self) -> None:
        if self.test not in TESTS:
            raise InputError(f"A knock-out's test must be one of {', '.join(TESTS)}; found {self.test!r}.")
        if isinstance(self.value, str) and self.test not in ("=", "!="):
            raise InputError(
                f'"{self.value}" is no number, so "{self.column}" cannot be {TESTS[self.test]} it. Use = for a level.'
            )
        if not isinstance(self.value, str) and not math.isfinite(self.value):
            raise InputError(f'A knock-out on "{self.column}" needs a finite number; found {self.value}.')

    @property
    def condition(self) -> str:
        """Such as "Safety below 15"."""
        return f"{self.column} {TESTS[self.test]} {self.value if isinstance(self.value, str) else amount(self.value)}"

    def words(self, classes: Sequence[str]) -> str:
        return f"{self.condition}: at best {classes[self.at_best]}"

    def on(self, column: TableColumn) -> tuple[Mask, Mask]:
        """The rows that meet the test, and those on which it cannot be made."""
        return self._on_texts(column.texts) if isinstance(self.value, str) else self.on_numbers(column.numbers)

    def on_numbers(self, numbers: Floats) -> tuple[Mask, Mask]:
        unknown = np.isnan(numbers)
        return _COMPARISONS[self.test](numbers, self.value) & ~unknown, unknown

    def _on_texts(self, texts: Sequence[str]) -> tuple[Mask, Mask]:
        """Whatever the letter case and the spacing."""
        wanted = _key(str(self.value))
        states = {
            text: -1
            if _key(text) in _NO_ANSWER and _key(text) != wanted
            else _COMPARISONS[self.test](_key(text), wanted)
            for text in set(texts)
        }
        found = np.array([states[text] for text in texts], dtype=int)
        return found == 1, found == -1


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

    def words(self, classes: Sequence[str]) -> str:
        most = {
            "count": amount(self.most),
            "share": f"{100 * self.most:g}%",
            "sum": f"{amount(self.most)} of {self.column}",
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

    def __post_init__(self) -> None:
        if not self.reason.strip():
            raise InputError("An override needs a reason, which goes into the report. Type one.")


def _key(text: str) -> str:
    return " ".join(text.casefold().split())
