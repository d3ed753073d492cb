"""All that there is to know about one vote by phone. This is also the layout of its file."""

from typing import Literal

from pydantic import BaseModel

from mcda_core.problem.ballot import Abstention
from mcda_core.problem.bookmark import Bookmark

Shares = tuple[int, ...]
"""A vote: a percentage for each class, from worst to best."""
Choice = Shares | Abstention
"""A vote, an abstention, or a declared conflict of interest."""


class Card(BaseModel):
    """An alternative as a phone shows it. Nothing else of the project ever reaches this package's server."""

    on: Bookmark
    scores: tuple[tuple[str, str], ...]
    details: tuple[tuple[str, str], ...] = ()
    """The other columns that the facilitator has chosen to show."""

    def is_about(self, other: "Card") -> bool:
        """Both show the same alternative, though perhaps with other scores or under another name."""
        if self.on.id is None or other.on.id is None:
            return self.on.label == other.on.label
        return self.on.id == other.on.id


class Question(BaseModel):
    """One round of votes on one alternative."""

    id: int
    card: Card
    revealed: bool = False
    votes: dict[int, Choice] = {}
    """By the member's id."""
    layout: int = 0
    """Rises whenever the classes change places, so that a vote that was on its way is not read in the new order."""
    carried_over: set[int] = set()
    """The members whose conflict of interest stands from the round before, and who have said nothing since."""
    before_correction: set[int] = set()
    """The members who voted before the scores on the card were corrected."""

    @property
    def n_answers(self) -> int:
        """The votes, abstentions and conflicts that were given in this very round."""
        return len(self.votes.keys() - self.carried_over)


class Member(BaseModel):
    id: int
    name: str
    phone: str
    """A digest of the token that the phone keeps. Empty for someone whose votes the facilitator types."""


class Vote(BaseModel):
    member: int
    question: int
    shares: Choice
    layout: int = 0
    typed: bool = False
    """By the facilitator."""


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
    set_aside: list[Question] = []
    """Votes that are neither recorded nor being asked for: on a skipped alternative, or for a class that has gone."""
    receipts: dict[int, Vote] = {}
    """The last vote that was counted from each member's phone, which sends it again if it missed the answer."""

    def next_id(self) -> int:
        self.last_id += 1
        return self.last_id

    def take(self, event: Member | Vote) -> None:
        if isinstance(event, Member):
            self.members[event.id], self.last_id = event, max(self.last_id, event.id)
        elif question := next((each for each in self.questions if each.id == event.question), None):
            question.votes[event.member] = event.shares
            question.carried_over.discard(event.member)
            question.before_correction.discard(event.member)
            if not event.typed:
                self.receipts[event.member] = event

    @property
    def open_questions(self) -> list[Question]:
        return self.questions if self.self_paced else self.questions[-1:]

    @property
    def n_waiting(self) -> int:
        """The answers that recording would put in the project."""
        return sum(each.n_answers for each in self.questions)

    def after_recording(self) -> "State":
        """A copy without the votes that were waiting. Those that are set aside stay."""
        blank = [Question(id=each.id, card=each.card, layout=each.layout) for each in self.open_questions]
        return self.model_copy(update={"questions": blank}).model_copy(deep=True)

    @property
    def n_set_aside(self) -> int:
        return sum(each.n_answers for each in self.set_aside)
