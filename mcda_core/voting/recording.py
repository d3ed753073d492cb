"""Between the table and the room: the cards that go out, and the votes that come back."""

from collections.abc import Sequence

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem import Ballot, Problem
from mcda_core.problem.bookmark import Bookmark
from mcda_core.problem.pooling import merge_ballots, pool_ballots, with_rounds
from mcda_core.support.arrays import Floats
from mcda_core.support.phrases import quoted
from mcda_core.support.texts import text_key
from mcda_core.voting.state import Card, Question, State


def cards_for(problem: Problem, rows: Sequence[int]) -> list[Card]:
    """The cards for these rows: names, scores and class names, but no assignment, vote, other column or model."""
    return [
        Card(
            on=Bookmark.of(problem, row),
            scores=tuple((each.name, each.show(problem.scores[row, at])) for at, each in enumerate(problem.criteria)),
        )
        for row in rows
    ]


def with_votes_of(problem: Problem, state: State) -> Problem:
    """The table with the room's votes. Whoever has voted becomes a participant."""
    known = {text_key(ballot.participant): ballot.participant for ballot in problem.ballots}
    names = {at: known.get(text_key(member.name), member.name) for at, member in state.members.items()}
    held = [_row_and_votes(problem, question, names) for question in state.questions if question.votes]
    if not held:
        raise InputError("Nobody has voted yet, so there is nothing to record.")
    if not state.self_paced:
        return with_rounds(problem, held[0][0], [votes for _, votes in held])
    matrices = {name: np.zeros(problem.credibilities.shape) for _, votes in held for name in votes}
    for row, votes in held:
        for name, vote in votes.items():
            matrices[name][row] = vote
    return pool_ballots(problem, merge_ballots(problem.ballots, [Ballot(*each) for each in matrices.items()]))


def _row_and_votes(problem: Problem, question: Question, names: dict[int, str]) -> tuple[int, dict[str, Floats]]:
    on = question.card.on
    votes: dict[str, Floats] = {}
    if (row := on.row_in(problem)) is None:
        raise InputError(f"{quoted(on.label)} has left the table since the vote. Undo that, and record again.")
    # By name, since the order in which votes came would tell who is who.
    for member, shares in sorted(question.votes.items(), key=lambda each: names[each[0]]):
        if (vote := on.by_class(problem, shares)) is None:
            raise InputError("A class has gone since these votes were cast. Undo that, and record again.")
        votes[names[member]] = vote / 100
    return row, votes
