"""Several rows for one alternative, such as a firm over several years.

Such rows tell much the same story. Wherever evidence is counted, they count as one example and share it equally.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress
from typing import Self

import numpy as np

from mcda_core.support.arrays import Floats, Integers, Mask
from mcda_core.support.phrases import counted
from mcda_core.support.texts import text_key


@dataclass(frozen=True, eq=False)
class Alternatives:
    """Which alternative each of m rows belongs to. Its length is k, the number of alternatives."""

    of_row: Integers
    """m: numbers from 0, in the order in which the alternatives first appear."""
    count: int

    @classmethod
    def of(cls, groups: Integers | None, n_rows: int) -> Self:
        """Rows with equal `groups` are one alternative. With None, each row is its own."""
        if groups is None:
            return cls(np.arange(n_rows), n_rows)
        _, first_rows, places = np.unique(groups, return_index=True, return_inverse=True)
        return cls(first_rows.argsort().argsort()[places], len(first_rows))

    @classmethod
    def named(cls, names: Iterable[str]) -> Self:
        names = tuple(names)
        return cls.of(_groups_by_name(names), len(names))

    def __len__(self) -> int:
        return self.count

    @property
    def repeat(self) -> bool:
        """Whether any alternative has several rows."""
        return self.count < len(self.of_row)

    @cached_property
    def shares(self) -> Floats:
        """m: each row's share of its alternative. They add up to k."""
        return np.asarray(1 / np.bincount(self.of_row)[self.of_row])

    @property
    def row_weights(self) -> Floats | None:
        """The `weights` under which a measure counts each alternative once."""
        return self.shares if self.repeat else None

    @property
    def words(self) -> str:
        return examples_in_words(len(self.of_row), self.count)

    def take(self, rows: Integers | Mask) -> Self:
        kept = self.of_row[rows]
        return self.of(kept if self.repeat else None, len(kept))

    def count_among(self, rows: Mask) -> int:
        """How many alternatives have one of these rows."""
        return len(np.unique(self.of_row[rows])) if self.repeat else int(np.count_nonzero(rows))

    def rows_of(self, chosen: Integers) -> Integers:
        """All rows of these alternatives, in table order."""
        return np.flatnonzero(np.isin(self.of_row, chosen))

    def sums(self, values: Floats | Mask) -> Floats:
        """From a number or a row of numbers for each row, to their sum for each alternative."""
        if not self.repeat:
            return np.asarray(values, dtype=float)
        sums = np.zeros((self.count, *values.shape[1:]))
        np.add.at(sums, self.of_row, values)
        return sums

    def means(self, values: Floats | Mask) -> Floats:
        """As `sums`, but the mean over each alternative's rows."""
        return (self.sums(values).T / np.bincount(self.of_row)).T if self.repeat else self.sums(values)

    def places_within(self, order: Integers) -> Integers:
        """For each row in `order`, how many rows of its alternative come before it there."""
        owners = self.of_row[order]
        together = np.argsort(owners, kind="stable")
        places = np.empty(len(order), dtype=int)
        places[together] = np.arange(len(order)) - np.searchsorted(owners[together], owners[together])
        return places


def examples_in_words(n_rows: int, n_alternatives: int | None) -> str:
    """Such as "24 examples", or "96 rows of 24 alternatives"."""
    if n_alternatives is None or n_alternatives == n_rows:
        return counted(n_rows, "example")
    return f"{counted(n_rows, 'row')} of {counted(n_alternatives, 'alternative')}"


def groups_by_label(labels: Sequence[Hashable]) -> Integers | None:
    """A number for each row, equal where the labels are. None if no two are. A row labelled None stands alone."""
    if len(set(labels)) == len(labels):
        return None
    first_rows: dict[Hashable, int] = {}
    groups = np.array([row if label is None else first_rows.setdefault(label, row) for row, label in enumerate(labels)])
    return None if (groups == np.arange(len(groups))).all() else groups


def groups_by_name(names: Sequence[str], rows: Mask, among: Mask) -> Integers | None:
    """The groups of some `rows`, numbered alike for any part of the rows `among`. None if no name repeats in those."""
    groups = _groups_by_name(tuple(compress(names, among.tolist())))
    return None if groups is None else groups[rows[among]]


@lru_cache(maxsize=2)
def _groups_by_name(names: tuple[str, ...]) -> Integers | None:
    """Most edits keep the names, so the last answers are kept. Rows without a name have nothing in common."""
    keys = {name: text_key(name) or None for name in dict.fromkeys(names)}
    return groups_by_label([keys[name] for name in names])
