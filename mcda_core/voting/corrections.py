"""Keeping a vote in step with its table: corrected cards, and votes that wait until they can count."""

from collections.abc import Callable

from mcda_core.voting.state import Card, Choice, Question, State


def follow(state: State, fresh: Callable[[Card], Card | None]) -> None:
    """Give each question its fresh card. Votes move with their classes; one for a class that has gone is set aside."""
    for question in state.questions:
        card = fresh(question.card)
        if card and card != question.card and (left := _put_on(question, card)):
            state.set_aside.append(left)
    take_up(state)


def take_up(state: State) -> None:
    """Bring back the votes that were set aside, if their alternative is up for the vote and their classes exist."""
    waiting, state.set_aside = [each for each in state.set_aside if each.n_answers], []
    for question in waiting:
        asked = next((each for each in state.questions if each.card.is_about(question.card)), None)
        if left := _put_on(question, asked.card) if asked else question:
            state.set_aside.append(left)
        if asked and question.n_answers:
            _bring_back(state, question)


def _bring_back(state: State, question: Question) -> None:
    if same_round := next((each for each in state.questions if each.id == question.id), None):
        # Whoever has voted again meanwhile keeps the newer vote.
        same_round.before_correction |= question.before_correction - same_round.votes.keys()
        same_round.votes = question.votes | same_round.votes
        return
    state.questions = sorted(
        [*(each for each in state.questions if each.n_answers), question], key=lambda each: each.id
    )
    for earlier in state.questions[:-1]:
        earlier.revealed = True


def _put_on(question: Question, card: Card) -> Question | None:
    """Change a question's card. Returns the votes that the new one has no class for, on the old card."""
    places = question.card.on.places_among(card.on.classes)
    moved = {member: _moved(choice, places, len(card.on.classes)) for member, choice in question.votes.items()}
    lost = {member: question.votes[member] for member, choice in moved.items() if choice is None}
    left = question.model_copy(update={"votes": lost}, deep=True) if lost else None
    question.votes = {member: choice for member, choice in moved.items() if choice is not None}
    if places != list(range(len(card.on.classes))):
        question.layout += 1
    if card.on.scores != question.card.on.scores and card.scores != question.card.scores:
        question.before_correction |= {member for member, each in question.votes.items() if not isinstance(each, str)}
    question.card = card
    return left


def _moved(choice: Choice, places: list[int | None], n_classes: int) -> Choice | None:
    if isinstance(choice, str):
        return choice
    shares = {place: share for place, share in zip(places, choice, strict=True) if share}
    return None if None in shares else tuple(shares.get(place, 0) for place in range(n_classes))
