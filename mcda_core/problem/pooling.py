"""From each participant's votes to the panel's credibilities."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from mcda_core.errors import InputError
from mcda_core.problem import Ballot, Problem
from mcda_core.problem.ballot import Answer
from mcda_core.support.arrays import Floats, Mask
from mcda_core.support.texts import text_key


def pool_ballots(problem: Problem, ballots: Sequence[Ballot] | None = None) -> Problem:
    """The problem with the weighted mean of the votes as the assignment of every row that has any.

    Without `ballots`, the problem's own are pooled afresh. With them, they replace its own; an assignment that was
    set apart from the votes then stands until somebody votes differently on that row, and one that came from votes
    goes when they all go.

    Parameters
    ----------
    problem : the table
    ballots : one for each participant, row for row with the table

    Returns
    -------
    A new problem.
    """
    voted = problem if ballots is None else replace(problem, ballots=tuple(ballots))
    credibilities, votes = tally(voted)
    rows = votes > 0
    if ballots is not None:
        rows = (rows & (_votes_differ(problem, voted) | ~problem.is_example)) | follows_votes(problem)
    return voted.with_assignment(np.flatnonzero(rows), credibilities[rows], np.where(votes > 0, votes, 1)[rows])


def with_votes(problem: Problem, row: int, votes: Mapping[str, Answer]) -> Problem:
    """Record these participants' answers on one alternative, and pool the votes. Zeros take an answer back."""
    ballots = {ballot.participant: ballot for ballot in problem.ballots}
    for participant, answer in votes.items():
        if participant not in ballots:
            raise InputError(f'"{participant}" has no ballot. Add them to the participants first.')
        ballots[participant] = ballots[participant].with_answers({row: answer})
    return _pooled_anew(problem, list(ballots.values()), [row])


def with_rounds(problem: Problem, row: int, rounds: Sequence[Mapping[str, Answer]]) -> Problem:
    """Record rounds of votes on one alternative. The last counts, and any votes that it had become an earlier round.

    A named person's abstention or conflict stands until they answer again.
    """
    return with_rounds_by_row(problem, {row: rounds})


def with_rounds_by_row(problem: Problem, rounds: Mapping[int, Sequence[Mapping[str, Answer]]]) -> Problem:
    """The same for many alternatives at once."""
    nothing = np.zeros(problem.credibilities.shape)
    before = {row: _rounds_before_the_last(problem, row, its) for row, its in rounds.items()}
    depth = max(map(len, before.values()), default=0)
    ballots = {ballot.participant: ballot for ballot in problem.ballots}
    names = dict.fromkeys(name for its in rounds.values() for answers in its for name in answers)
    ballots |= {name: Ballot(name, nothing) for name in names if name not in ballots}
    for name, ballot in ballots.items():
        earlier = [each.copy() for each in (*ballot.earlier, *[nothing] * (depth - len(ballot.earlier)))]
        for place, matrix in enumerate(earlier):
            for row, its in before.items():
                matrix[row] = its[place].get(name, 0) if place < len(its) else 0
        counting = {row: _last_word(ballot, row, its) for row, its in rounds.items()}
        ballots[name] = replace(ballot.with_answers(counting), earlier=tuple(earlier))
    return _pooled_anew(problem, list(ballots.values()), list(rounds))


def _rounds_before_the_last(
    problem: Problem, row: int, rounds: Sequence[Mapping[str, Answer]]
) -> list[dict[str, Floats]]:
    def plain(some: Sequence[Mapping[str, Floats]]) -> object:
        return [{name: vote.tolist() for name, vote in votes.items()} for votes in some]

    cast = [{name: vote for name, vote in answers.items() if not isinstance(vote, str)} for answers in rounds]
    had, new = rounds_on(problem, row), list(filter(None, cast))
    # After a crash, the same rounds may be handed in twice.
    every = had if plain(had[-len(new) :]) == plain(new) else [*had, *new]
    return every[:-1] if cast[-1] else every


def _last_word(ballot: Ballot, row: int, rounds: Sequence[Mapping[str, Answer]]) -> Answer:
    name = ballot.participant
    if name in rounds[-1]:
        return rounds[-1][name]
    said = [ballot.answer(row), *(answers[name] for answers in rounds if name in answers)][-1]
    return said if isinstance(said, str) and not ballot.is_anonymous else np.zeros(ballot.credibilities.shape[1])


def _pooled_anew(problem: Problem, ballots: Sequence[Ballot], rows: Sequence[int]) -> Problem:
    """Even unchanged votes, when cast again, replace an assignment that was set apart from them. Abstentions do not."""
    voted = [row for row in rows if any(ballot.weight and ballot.voted[row] for ballot in ballots)]
    return pool_ballots(problem.with_assignment(np.array(voted, dtype=int), 0), ballots)


def rounds_on(problem: Problem, row: int) -> list[dict[str, Floats]]:
    """The votes on one alternative by participant, round by round."""
    count = max((len(ballot.earlier) for ballot in problem.ballots), default=0)
    rounds: list[dict[str, Floats]] = [{} for _ in range(count + 1)]
    for ballot in problem.ballots:
        for place, votes in (*enumerate(ballot.earlier), (count, ballot.credibilities)):
            if votes[row].any():
                rounds[place][ballot.participant] = votes[row]
    return [votes for votes in rounds if votes]


def repeated_votes(problem: Problem) -> dict[int, list[Floats]]:
    """For each row that was voted on more than once: every round's shares, with each voter counting the same."""
    rows = {
        row for each in problem.ballots for votes in each.earlier for row in np.flatnonzero(votes.any(axis=1)).tolist()
    }
    return {row: [np.mean(list(votes.values()), axis=0) for votes in rounds_on(problem, row)] for row in sorted(rows)}


def merge_ballots(earlier: Sequence[Ballot], later: Sequence[Ballot]) -> tuple[Ballot, ...]:
    """A participant who is in both keeps the earlier votes on rows left empty, and their weight unless one is given."""
    merged = {ballot.participant: ballot for ballot in earlier}
    known = {text_key(name): name for name in merged}
    for ballot in later:
        name = ballot.participant if ballot.participant in merged else known.get(text_key(ballot.participant))
        if name is None:
            merged[ballot.participant] = ballot
            continue
        answers = {row: ballot.answer(row) for row in np.flatnonzero(ballot.answered).tolist()}
        weight = merged[name].weight if ballot.weight == 1 else ballot.weight
        merged[name] = replace(merged[name].with_answers(answers), weight=weight)
    return tuple(merged.values())


def without_names(problem: Problem) -> Problem:
    """The problem with numbered participants, in an order that does not give away who is who."""
    problem = replace(problem, former_names=replace(problem.former_names, people={}))
    ballots = sorted(
        (each for each in problem.ballots if not each.is_anonymous), key=lambda ballot: _digest(ballot.credibilities)
    )
    numbers = {text_key(ballot.participant): f"Participant {number}" for number, ballot in enumerate(ballots, 1)}
    numbered = tuple(replace(ballot, participant=f"Participant {number}") for number, ballot in enumerate(ballots, 1))
    numbered += tuple(each for each in problem.ballots if each.is_anonymous)
    if (reviews := problem.reviews) is None:
        return replace(problem, ballots=numbered)
    cells = np.column_stack([reviews.about, *(column.numbers for column in reviews.columns)])
    digests = [_digest(cells[reviews.by == place]) for place in range(len(reviews.reviewers))]
    for place in sorted(range(len(digests)), key=digests.__getitem__):
        numbers.setdefault(text_key(reviews.reviewers[place]), f"Participant {len(numbers) + 1}")
    # A column that only the reviews have, such as an e-mail address or a timestamp, may say who wrote each.
    columns = tuple(column for column in reviews.columns if column.name in problem.column_names)
    reviews = replace(reviews, reviewers=tuple(numbers[text_key(name)] for name in reviews.reviewers), columns=columns)
    return replace(problem, ballots=numbered, reviews=reviews)


def _digest(array: np.ndarray) -> bytes:
    return hashlib.sha256(array.tobytes()).digest()


def tally(problem: Problem) -> tuple[Floats, Floats]:
    """The pooled credibilities (m × q) and the votes behind each row, where a participant of average weight is 1."""
    weights = [ballot.weight for ballot in problem.ballots if ballot.weight > 0]
    usual = np.mean(weights) if weights else 1
    mass = np.zeros(problem.credibilities.shape)
    for ballot in problem.ballots:
        if ballot.weight > 0:
            mass += ballot.weight / usual * ballot.credibilities
    votes = mass.sum(axis=1)
    return mass / np.where(votes > 0, votes, 1)[:, None], votes


def follows_votes(problem: Problem) -> Mask:
    """The rows whose assignment is their pooled votes."""
    credibilities, votes = tally(problem)
    is_close = np.isclose(credibilities, problem.credibilities, atol=1e-6).all(axis=1)
    return np.asarray((votes > 0) & is_close & ~problem.is_range)


def _votes_differ(before: Problem, after: Problem) -> Mask:
    """The rows on which a participant of `after` has a new or another vote. A new name alone changes nothing."""
    earlier = {ballot.participant: ballot.credibilities for ballot in before.ballots}
    differ = np.zeros(len(before), dtype=bool)
    for ballot in after.ballots:
        if ballot.participant in earlier:
            differ |= (ballot.credibilities != earlier[ballot.participant]).any(axis=1)
        elif not any(np.array_equal(ballot.credibilities, votes) for votes in earlier.values()):
            differ |= ballot.credibilities.any(axis=1)
    return differ
