"""Each reviewer's own scores and verdict on each alternative. The table holds what they come to together."""

from collections.abc import Callable, Mapping, Sized
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem.columns import TableColumn, joined_columns
from mcda_core.support.arrays import Floats, Integers, Mask, freeze
from mcda_core.support.texts import text_key

SECOND_REVIEWS = "Of two reviews by one person, the later counts"


@dataclass(frozen=True, eq=False)
class Reviews:
    """k reviews. They follow their alternatives by id, and their columns by name."""

    reviewers: tuple[str, ...]
    by: Integers
    """k: each review's reviewer, by position."""
    about: Integers
    """k: the id of each review's alternative."""
    columns: tuple[TableColumn, ...]
    """The cells of the reviews, under the names that the table's columns have."""
    verdicts: Floats
    """k × q, with a row of zeros for a review that gives no class."""
    superseded: Mask
    """k: a later review by the same person counts instead."""
    set_aside: Mapping[int, str] = field(default_factory=dict)
    """The reason for each review that the panel does not count, by position."""
    heading: str = ""
    """Of the column of reviewers in the file, by which a later export is known."""

    def __post_init__(self) -> None:
        for name, dtype in (("by", np.int64), ("about", np.int64), ("verdicts", float), ("superseded", bool)):
            freeze(self, name, dtype=dtype)
        parts: tuple[Sized, ...] = (
            self.about,
            self.verdicts,
            self.superseded,
            *(column.texts for column in self.columns),
        )
        is_known = self.by.max(initial=-1) < len(self.reviewers) and all(0 <= at < len(self) for at in self.set_aside)
        if not is_known or any(len(part) != len(self) for part in parts):
            raise InputError("Each review needs a reviewer, an alternative, and a cell in every column.")

    def __len__(self) -> int:
        return len(self.by)

    @cached_property
    def counts(self) -> Mask:
        """The reviews that go into the table."""
        counted = ~self.superseded
        counted[list(self.set_aside)] = False
        return counted

    def column(self, name: str) -> TableColumn | None:
        return next((each for each in self.columns if each.name == name), None)

    def reviewer_of(self, review: int) -> str:
        return self.reviewers[self.by[review]]

    def take(self, positions: Integers) -> Self:
        if np.array_equal(positions, np.arange(len(self))):
            return self
        kept = np.flatnonzero(np.isin(positions, list(self.set_aside))).tolist()
        return replace(
            self,
            by=self.by[positions],
            about=self.about[positions],
            columns=tuple(column.take(positions) for column in self.columns),
            verdicts=self.verdicts[positions],
            superseded=self.superseded[positions],
            set_aside={new: self.set_aside[int(positions[new])] for new in kept},
        )

    def of(self, ids: Integers) -> Self | None:
        """The reviews of these alternatives; None if there are none."""
        positions = np.flatnonzero(np.isin(self.about, ids))
        return self.take(positions) if len(positions) else None

    def followed_by(self, more: "Reviews") -> Self:
        known = {text_key(name): at for at, name in enumerate(self.reviewers)}
        reviewers = (*self.reviewers, *(name for name in more.reviewers if text_key(name) not in known))
        places = {text_key(name): at for at, name in enumerate(reviewers)}
        return replace(
            self,
            reviewers=reviewers,
            by=np.append(self.by, np.array([places[text_key(name)] for name in more.reviewers])[more.by]),
            about=np.append(self.about, more.about),
            columns=joined_columns(self.columns, len(self), more.columns, len(more)),
            verdicts=np.vstack([self.verdicts, more.verdicts]),
            superseded=np.append(self.superseded, more.superseded),
            set_aside={**self.set_aside, **{len(self) + at: reason for at, reason in more.set_aside.items()}},
        )

    def with_verdicts_mapped(self, change: Callable[[Floats], Floats]) -> Self:
        """As when classes move or merge."""
        return replace(self, verdicts=change(self.verdicts))

    def renamed(self, columns: Mapping[str, str], levels: Mapping[str, Mapping[str, str]]) -> Self:
        """Both go by a column's old name, and lead from old names to new."""

        def column(old: TableColumn) -> TableColumn:
            new = replace(old, name=columns.get(old.name, old.name))
            if not (labels := levels.get(old.name)):
                return new
            texts = {text: labels.get(old.label_of(text), text) for text in set(old.texts)}
            known = tuple(labels.get(level, level) for level in old.levels)
            return replace(new, texts=tuple(map(texts.__getitem__, old.texts)), levels=known)

        return replace(self, columns=tuple(map(column, self.columns)))
