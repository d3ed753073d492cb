"""What one phone is told. It sees no other vote before the reveal, and never sees another member's name."""

from typing import Any

import numpy as np

from mcda_core.charts.palette import class_colours, text_colour
from mcda_core.problem.ballot import ABSTENTION_WORDS, Abstention
from mcda_core.voting.room import Room
from mcda_core.voting.state import Member, Question


def phone_view(room: Room, member: Member | None, place: int | None = None) -> dict[str, Any]:
    """`place` is where the phone is in a self-paced list; by default, at the first alternative without its vote."""
    with room.lock:
        state = room.state
        view: dict[str, Any] = {"anonymous": state.anonymous, "joined": member is not None}
        if member is None:
            return view
        view["name"] = "" if state.anonymous else member.name
        if not (questions := state.open_questions):
            return view
        done = [member.id in each.votes for each in questions]
        place = min(max(int(np.argmin(done)) if place is None else place, 0), len(done) - 1)
        view["question"] = _question(questions[place], member)
        if state.self_paced:
            return view | {"list": {"place": place, "length": len(done), "done": sum(done)}}
        return view | {"round": len(state.questions)}


def tally(question: Question) -> list[float]:
    """The votes for each class. One that is split counts in part for each."""
    votes = [each for each in question.votes.values() if not isinstance(each, str)]
    return (np.reshape(votes, (-1, len(question.card.on.classes))).sum(axis=0) / 100).tolist()


def standing_aside(question: Question) -> dict[Abstention, list[int]]:
    """The members who abstained, and those who declared a conflict of interest."""
    return {
        reason: [member for member, choice in question.votes.items() if choice == reason] for reason in ABSTENTION_WORDS
    }


def _question(question: Question, member: Member) -> dict[str, Any]:
    card = question.card
    colours = class_colours(len(card.on.classes))
    return {
        "id": question.id,
        "name": card.on.label,
        "layout": question.layout,
        "scores": card.scores,
        "details": card.details,
        "classes": [[name, colour, text_colour(colour)] for name, colour in zip(card.on.classes, colours, strict=True)],
        "own": question.votes.get(member.id),
        "corrected": member.id in question.before_correction,
        "tally": tally(question) if question.revealed else None,
        "aside": {why: len(who) for why, who in standing_aside(question).items()} if question.revealed else None,
    }
