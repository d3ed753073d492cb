"""Who took part in the votes, and who stood aside."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from mcda_core.problem.ballot import ABSTENTION_WORDS, Abstention
from mcda_core.problem.problem import Problem
from mcda_core.support.arrays import Mask
from mcda_core.support.phrases import counted, listed


@dataclass(frozen=True)
class Headcount:
    people: int
    is_exact: bool
    """False after an anonymous vote, whose voters may or may not be those of any other. `people` is then the least."""

    def __str__(self) -> str:
        """As in "4 participants" or "at least 4 participants"."""
        words = counted(self.people, "participant")
        return words if self.is_exact else f"at least {words}"


@dataclass(frozen=True)
class StoodAside:
    """One person's abstention or conflict of interest on one alternative."""

    row: int
    participant: str | None
    """None in an anonymous vote."""
    reason: Abstention


def headcount(problem: Problem) -> Headcount:
    """How many people have voted, abstained or declared a conflict, in any round. A show of hands is not counted."""
    named = sum(
        bool(each.answered.any() or any(votes.any() for votes in each.earlier))
        for each in problem.ballots
        if not each.is_anonymous
    )
    anonymous = [each for each in problem.ballots if each.is_anonymous]
    rounds = [[each.answered for each in anonymous]]
    for place in range(max((len(each.earlier) for each in anonymous), default=0)):
        rounds.append([np.asarray(each.earlier[place].any(axis=1)) for each in anonymous if place < len(each.earlier)])
    # Only answers in the same round on the same alternative are sure to come from different people.
    at_once = max(int(np.max(np.sum(answered, axis=0), initial=0)) for answered in rounds)
    return Headcount(max(named, at_once), is_exact=at_once == 0)


def abstentions(problem: Problem) -> list[StoodAside]:
    """Every abstention and every conflict of interest, in the order of the rows."""
    found = [
        StoodAside(row, None if each.is_anonymous else each.participant, reason)
        for each in problem.ballots
        for row in np.flatnonzero(each.abstained | each.conflicts).tolist()
        if isinstance(reason := each.answer(row), str)
    ]
    return sorted(found, key=lambda each: each.row)


def who_stood_aside(found: Sequence[StoodAside]) -> str:
    """As in "Abstained: Bob. Conflict of interest: Cai and 2 anonymous voters." Empty if nobody did."""
    sentences = []
    for reason, words in ABSTENTION_WORDS.items():
        if names := names_of([each.participant for each in found if each.reason == reason]):
            sentences.append(f"{words}: {listed(names, len(names))}.")
    return " ".join(sentences)


def names_of(people: Sequence[str | None]) -> list[str]:
    """Those who have a name, and then the others together, as in "2 anonymous voters"."""
    unnamed = [counted(people.count(None), "anonymous voter")] if None in people else []
    return [*(name for name in people if name is not None), *unnamed]


def without_a_vote(problem: Problem) -> Mask:
    """The rows on which somebody has abstained or declared a conflict."""
    return np.isin(np.arange(len(problem)), [each.row for each in abstentions(problem)])
