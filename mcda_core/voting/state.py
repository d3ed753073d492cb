"""All that there is to know about one vote by phone. This is also the layout of its file."""

from typing import Literal

from pydantic import BaseModel

from mcda_core.problem.bookmark import Bookmark

Shares = tuple[int, ...]
"""A vote: a percentage for each class, from worst to best."""


class Card(BaseModel):
    """An alternative as a phone shows it. Nothing else of the project ever reaches this package's server."""

    on: Bookmark
    scores: tuple[tuple[str, str], ...]


class Question(BaseModel):
    """One round of votes on one alternative."""

    id: int
    card: Card
    revealed: bool = False
    votes: dict[int, Shares] = {}
    """By the member's id."""


class Member(BaseModel):
    id: int
    name: str
    phone: str
    """A digest of the token that the phone keeps. Empty for someone whose votes the facilitator types."""


class Vote(BaseModel):
    member: int
    question: int
    shares: Shares


class Address(BaseModel):
    host: str
    port: int


class State(BaseModel):
    version: Literal[1] = 1
    key: str
    code: str
    address: Address
    anonymous: bool
    self_paced: bool
    known_names: tuple[str, ...]
    """The project's participants, whose spelling a member takes on, and whose names no anonymous member gets."""
    last_id: int = 0
    members: dict[int, Member] = {}
    questions: list[Question] = []
    """The list to work through; or in a meeting, the rounds on the present alternative."""

    def next_id(self) -> int:
        self.last_id += 1
        return self.last_id

    def take(self, event: Member | Vote) -> None:
        if isinstance(event, Member):
            self.members[event.id], self.last_id = event, max(self.last_id, event.id)
        elif question := next((each for each in self.questions if each.id == event.question), None):
            question.votes[event.member] = event.shares

    @property
    def open_questions(self) -> list[Question]:
        return self.questions if self.self_paced else self.questions[-1:]
