"""One participant's votes."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from mcda_core.errors import InputError
from mcda_core.support.arrays import Floats, Mask, freeze
from mcda_core.support.texts import text_key

Abstention = Literal["abstained", "conflict"]
"""An answer that is no vote: a plain abstention, or a declared conflict of interest."""
Answer = Floats | Abstention
"""What one person says about one alternative. Zeros are no answer."""
ABSTENTION_WORDS: dict[Abstention, str] = {"abstained": "Abstained", "conflict": "Conflict of interest"}

_ANONYMOUS = re.compile(r"Anonymous \d+")


def is_anonymous(name: str) -> bool:
    return _ANONYMOUS.fullmatch(name) is not None


def abstention_words(classes: Sequence[str]) -> dict[Abstention, str]:
    """How each is written among votes for these classes, one of which may have taken its plain name."""
    taken = set(map(text_key, classes))
    return {
        reason: f"{words} (no vote)" if text_key(words) in taken else words
        for reason, words in ABSTENTION_WORDS.items()
    }


def _no_rows() -> Mask:
    return np.empty(0, dtype=bool)


def unsound_rows(credibilities: Floats) -> Mask:
    totals = credibilities @ np.ones(credibilities.shape[1])
    unsound = ~((totals == 0) | (np.abs(totals - 1) < 1e-6))
    return unsound if credibilities.min(initial=0) >= 0 else unsound | ~(credibilities >= 0).all(axis=1)


@dataclass(frozen=True, eq=False)
class Ballot:
    """One participant's assignments, row for row with the problem. A row of zeros is no vote."""

    participant: str
    credibilities: Floats
    weight: float = 1.0
    earlier: tuple[Floats, ...] = field(default=(), kw_only=True)
    """Their votes in the rounds before the one that counts, the first round first. Each is laid out the same way."""
    abstained: Mask = field(default_factory=_no_rows, kw_only=True)
    """m: the rows on which they chose not to vote. A vote on the row takes the mark away."""
    conflicts: Mask = field(default_factory=_no_rows, kw_only=True)
    """m: the rows on which they declared a conflict of interest, and so cast no vote. None of them is `abstained`."""

    def __post_init__(self) -> None:
        freeze(self, "credibilities")
        if not 0 <= self.weight < np.inf:
            raise InputError(f'The weight of "{self.participant}" must be a number, 0 or more; found {self.weight}.')
        is_open = ~self.voted
        for name in ("conflicts", "abstained"):
            marks = np.asarray(getattr(self, name), dtype=bool)
            freeze(self, name, is_open & (marks if marks.shape == is_open.shape else False), dtype=bool)
            is_open = is_open & ~getattr(self, name)

    @property
    def is_anonymous(self) -> bool:
        """It holds one answer from each anonymous vote, whoever gave it, and so describes no person."""
        return is_anonymous(self.participant)

    @cached_property
    def voted(self) -> Mask:
        return np.asarray(self.credibilities.any(axis=-1))

    @property
    def answered(self) -> Mask:
        """The rows with a vote, an abstention or a conflict."""
        return self.voted | self.abstained | self.conflicts

    def answer(self, row: int) -> Answer:
        return "conflict" if self.conflicts[row] else "abstained" if self.abstained[row] else self.credibilities[row]

    def with_answers(self, answers: Mapping[int, Answer]) -> Self:
        """The ballot with these answers, by row, in place of those that it had there."""
        votes, abstained, conflicts = self.credibilities.copy(), self.abstained.copy(), self.conflicts.copy()
        for row, answer in answers.items():
            votes[row], reason = (0, answer) if isinstance(answer, str) else (answer, None)
            abstained[row], conflicts[row] = reason == "abstained", reason == "conflict"
        return replace(self, credibilities=votes, abstained=abstained, conflicts=conflicts)

    @property
    def rounds(self) -> tuple[Floats, ...]:
        return (*self.earlier, self.credibilities)

    @cached_property
    def unsound_rows(self) -> Mask:
        """Remembered, since a problem checks every ballot each time that anything in it changes."""
        return np.any([unsound_rows(votes) for votes in self.rounds], axis=0)

    def mapped(self, change: Callable[[Floats], Floats]) -> Self:
        """The ballot with every round changed alike, as when classes move."""
        return replace(self, credibilities=change(self.credibilities), earlier=tuple(map(change, self.earlier)))

    def with_rows_moved(self, move: Callable[[Any], Any]) -> Self:
        """`move` rearranges an array along its first axis."""
        return replace(self.mapped(move), abstained=move(self.abstained), conflicts=move(self.conflicts))
