"""A column of the user's table as text and as numbers: one that is no criterion, or any that a rule looks at."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from mcda_core.problem.criterion import Criterion
from mcda_core.support.arrays import Floats, Integers, freeze


@dataclass(frozen=True, eq=False)
class TableColumn:
    name: str
    texts: tuple[str, ...]
    """As typed, so that an id such as 007 comes back as it was. Empty for an empty cell."""
    numbers: Floats
    """What the cells say, with NaN for one that is no number."""

    def __post_init__(self) -> None:
        freeze(self, "numbers")

    @classmethod
    def of(cls, name: str, cells: Sequence[str | float | None]) -> Self:
        """From numbers and texts, with None or NaN for an empty cell."""
        numbers = np.array([np.nan if cell is None else as_number(cell) for cell in cells], dtype=float)
        texts = (
            cell if isinstance(cell, str) else plain_number(number)
            for cell, number in zip(cells, numbers.tolist(), strict=True)
        )
        return cls(name, tuple(texts), numbers)

    @classmethod
    def of_criterion(cls, criterion: Criterion, scores: Floats) -> Self:
        if not criterion.levels:
            return cls(criterion.title, tuple(map(plain_number, scores.tolist())), scores)
        return cls.of(criterion.title, (*criterion.levels, "")).take(np.nan_to_num(scores, nan=-1).astype(int))

    @cached_property
    def is_numeric(self) -> bool:
        """Most of its filled cells are numbers."""
        return 2 * int(np.count_nonzero(~np.isnan(self.numbers))) > len(self.texts) - self.texts.count("")

    def take(self, rows: Integers) -> Self:
        return replace(self, texts=tuple(self.texts[row] for row in rows.tolist()), numbers=self.numbers[rows])

    def followed_by(self, more: "TableColumn") -> Self:
        return replace(self, texts=self.texts + more.texts, numbers=np.append(self.numbers, more.numbers))


def empty_column(name: str, n_rows: int) -> TableColumn:
    return TableColumn(name, ("",) * n_rows, np.full(n_rows, np.nan))


def as_number(cell: str | float) -> float:
    try:
        number = float(cell)
    except ValueError:
        return np.nan
    return number if np.isfinite(number) else np.nan


def plain_number(number: float) -> str:
    return repr(float(number)).removesuffix(".0") if number == number else ""
