"""Between the table and the room: the cards that go out, and the votes that come back."""

from collections.abc import Sequence

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem import Ballot, Problem
from mcda_core.problem.ballot import Answer
from mcda_core.problem.bookmark import Bookmark
from mcda_core.problem.pooling import merge_ballots, pool_ballots, with_rounds
from mcda_core.support.phrases import quoted
from mcda_core.support.texts import text_key
from mcda_core.voting.state import Card, Question, State


def cards_for(problem: Problem, rows: Sequence[int]) -> list[Card]:
    """The cards for these rows: names, scores, class names and the chosen columns, but no assignment, vote or model."""
    return [
        Card(
            on=Bookmark.of(problem, row),
            scores=tuple((each.name, each.show(problem.scores[row, at])) for at, each in enumerate(problem.criteria)),
            details=details_of(problem, row),
        )
        for row in rows
    ]


def details_of(problem: Problem, row: int) -> tuple[tuple[str, str], ...]:
    """The heading and the cell of each other column that the card shows. An empty cell takes no room."""
    return tuple((each.name, each.show(row)) for each in problem.columns_on_the_card if each.texts[row].strip())


def card_now(problem: Problem, card: Card) -> Card | None:
    """The card as this table has it. None if its alternative has left."""
    row = card.on.row_in(problem)
    return None if row is None else cards_for(problem, [row])[0]


def with_votes_of(problem: Problem, state: State) -> Problem:
    """The table with the room's votes. Whoever has voted, abstained or declared a conflict becomes a participant."""
    known = {text_key(ballot.participant): ballot.participant for ballot in problem.ballots}
    names = {at: known.get(text_key(member.name), member.name) for at, member in state.members.items()}
    held = [_row_and_answers(problem, question, names) for question in state.questions if question.n_answers]
    if not held:
        raise InputError("Nobody has voted yet, so there is nothing to record.")
    if not state.self_paced:
        return with_rounds(problem, held[0][0], [answers for _, answers in held])
    by_name: dict[str, dict[int, Answer]] = {}
    for row, answers in held:
        for name, answer in answers.items():
            by_name.setdefault(name, {})[row] = answer
    nothing = np.zeros(problem.credibilities.shape)
    ballots = [Ballot(name, nothing).with_answers(answers) for name, answers in by_name.items()]
    return pool_ballots(problem, merge_ballots(problem.ballots, ballots))


def _row_and_answers(problem: Problem, question: Question, names: dict[int, str]) -> tuple[int, dict[str, Answer]]:
    on = question.card.on
    answers: dict[str, Answer] = {}
    if (row := on.row_in(problem)) is None:
        raise InputError(f"{quoted(on.label)} has left the table since the vote. Undo that, and record again.")
    # By name, since the order in which votes came would tell who is who.
    for member, choice in sorted(question.votes.items(), key=lambda each: names[each[0]]):
        if isinstance(choice, str):
            answers[names[member]] = choice
        elif (vote := on.by_class(problem, choice)) is None:
            raise InputError("A class has gone since these votes were cast. Undo that, and record again.")
        else:
            answers[names[member]] = vote / 100
    return row, answers
