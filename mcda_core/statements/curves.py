"""Statements about the shape of one criterion's curve."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Literal, Self

from mcda_core.errors import InputError
from mcda_core.statements.statement import Mark, NewNames, Score, Statement, Subject, Terms
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import amount


@dataclass(frozen=True)
class _OnACurve(Statement):
    criterion: str

    @property
    def criteria(self) -> tuple[str, ...]:
        return (self.criterion,)

    @property
    def curve(self) -> str:
        return self.criterion


@dataclass(frozen=True)
class Shape(_OnACurve):
    """Each further improvement on a criterion is worth less (concave) or more (convex) than the last."""

    kind = "shape"
    label = "shape of"

    shape: Literal["concave", "convex"]

    def __post_init__(self) -> None:
        if self.shape not in ("concave", "convex"):
            raise InputError(f'The shape of "{self.criterion}" must be "concave" or "convex"; found {self.shape!r}.')

    def __str__(self) -> str:
        worth = "less" if self.shape == "concave" else "more"
        return f"{self.criterion}: each further improvement is worth {worth} ({self.shape})"

    def about(self, subject: Subject) -> Self:
        subject.check_curve(self.criterion)
        return self

    def renamed(self, names: NewNames) -> Self:
        return replace(self, criterion=names.of(self.criterion))

    def rows(self, terms: Terms) -> Sequence[Floats]:
        return list(terms.bends(self.criterion) * (1 if self.shape == "convex" else -1))

    def cells(self) -> tuple[Score, ...]:
        return self.criterion, self.shape


@dataclass(frozen=True)
class _AtAScore(_OnACurve):
    score: Score
    position: float | None = field(default=None, kw_only=True)
    """The place of a level in its criterion's list."""

    def __post_init__(self) -> None:
        if isinstance(self.score, str):
            return
        if not isinstance(self.score, Real) or not math.isfinite(self.score):
            raise InputError(f'A score on "{self.criterion}" is a number or a level; found {self.score!r}.')
        object.__setattr__(self, "score", float(self.score))

    @property
    def _number(self) -> float:
        return float(self.score) if self.position is None else self.position

    @property
    def _score_words(self) -> str:
        return self.score if isinstance(self.score, str) else amount(self.score)

    def about(self, subject: Subject) -> Self:
        number = subject.number(self.criterion, self.score)
        return replace(self, position=number if isinstance(self.score, str) else None)

    def renamed(self, names: NewNames) -> Self:
        return replace(self, criterion=names.of(self.criterion), score=names.of_score(self.criterion, self.score))


@dataclass(frozen=True)
class Flat(_AtAScore):
    """Scores better than this one gain nothing more; or, with `side="worse"`, worse ones lose nothing more."""

    kind = "flat"
    label = "flat beyond"

    side: Literal["better", "worse"] = "better"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.side not in ("better", "worse"):
            raise InputError(f'The flat side of "{self.criterion}" must be "better" or "worse"; found {self.side!r}.')

    def __str__(self) -> str:
        effect = "gains" if self.side == "better" else "loses"
        return f"{self.criterion}: a score {self.side} than {self._score_words} {effect} nothing more"

    @property
    def marks(self) -> tuple[Mark, ...]:
        return (Mark(self.criterion, self._number, 1 if self.side == "better" else -1),)

    def turned(self, criteria: Collection[str]) -> Self:
        if self.criterion not in criteria:
            return self
        return replace(self, side="worse" if self.side == "better" else "better")

    def rows(self, terms: Terms) -> Sequence[Floats]:
        """None are needed, since no basis function rises beyond the mark."""
        return ()

    def cells(self) -> tuple[Score, ...]:
        return self.criterion, self.score, self.side


@dataclass(frozen=True)
class Earns(_AtAScore):
    """A score earns this share of all that its criterion can add."""

    kind = "earns"
    label = "a score earns"

    share: float

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.share, Real) or not 0 <= self.share <= 1:
            raise InputError(f'A score on "{self.criterion}" earns a share from 0 to 1; found {self.share!r}.')
        object.__setattr__(self, "share", float(self.share))

    def __str__(self) -> str:
        return f"{self.criterion}: a score of {self._score_words} earns {100 * self.share:g}% of its full value"

    @property
    def marks(self) -> tuple[Mark, ...]:
        return (Mark(self.criterion, self._number),)

    def rows(self, terms: Terms) -> Sequence[Floats]:
        if (earned := terms.earned(self.criterion, self._number)) is None:
            return ()
        excess = earned - self.share * terms.weight(self.criteria)
        return excess, -excess

    def cells(self) -> tuple[Score, ...]:
        return self.criterion, self.score, self.share
