"""The rules of a vote: who may join, when a vote counts, and how the facilitator moves on."""

import hashlib
import secrets
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from mcda_core.errors import InputError
from mcda_core.support.texts import text_key
from mcda_core.voting.journal import Journal
from mcda_core.voting.state import Address, Card, Member, Question, Shares, State, Vote

MOST_MEMBERS = 200
LONGEST_NAME = 40
_MOST_LINES = 5000
"""A journal this long is written afresh, so that changing a vote over and over cannot fill a disk."""


class Room:
    """Safe to use from several threads. Every change is in the file before it is in the state."""

    def __init__(self, journal: Journal, state: State) -> None:
        self.journal, self.state = journal, state
        self.lock = threading.RLock()
        self.has_ended = False
        self.trouble = ""
        """Why phones cannot reach this room; empty if they can."""

    def copy(self) -> State:
        """A copy of the state, which can be read without holding the lock."""
        with self.lock:
            return self.state.model_copy(deep=True)

    def member_with(self, token: str) -> Member | None:
        phone = _digest(token)
        with self.lock:
            return next((each for each in self.state.members.values() if each.phone == phone), None)

    def join(self, token: str, name: str) -> Member:
        """A phone that asks twice, having missed the answer, is let in once."""
        with self.lock:
            return self.member_with(token) or self._admit(name, _digest(token))

    def vote(self, member: Member, question_id: int, shares: Shares) -> None:
        with self.lock:
            question = next((each for each in self.state.open_questions if each.id == question_id), None)
            if question is None or question.revealed or member.id not in self.state.members:
                raise InputError("That round had closed, so this vote was not counted.")
            if len(shares) != len(question.card.on.classes) or sum(shares) != 100 or min(shares) < 0:
                raise InputError("A vote needs a percentage for each class, and they must add up to 100.")
            if question.votes.get(member.id) != shares:
                self._record(Vote(member=member.id, question=question_id, shares=shares))

    def vote_for(self, name: str, question_id: int, shares: Shares) -> None:
        """The facilitator types a vote. In an anonymous room, each such vote is another person's."""
        with self.lock:
            member = None if self.state.anonymous else self._member_named(name)
            self.vote(member or self._admit(name, ""), question_id, shares)

    def ask(self, cards: Sequence[Card]) -> None:
        """Put these to the vote, in place of the present questions and their votes."""
        with self._changing() as state:
            state.questions = [Question(id=state.next_id(), card=card) for card in cards]

    def reveal(self) -> None:
        with self._changing() as state:
            if not (state.questions and state.questions[-1].votes):
                raise InputError("Nobody has voted yet, so there is nothing to reveal.")
            state.questions[-1].revealed = True

    def vote_again(self) -> None:
        with self._changing() as state:
            if state.questions and state.questions[-1].revealed:
                state.questions.append(Question(id=state.next_id(), card=state.questions[-1].card))

    def remove(self, member_id: int) -> None:
        """Remove a member, with their votes that are not recorded yet. The name is free again."""
        with self._changing() as state:
            state.members.pop(member_id, None)
            for question in state.questions:
                question.votes.pop(member_id, None)

    def rename(self, names: dict[str, str]) -> None:
        """Follow the project's participants, from old name to new."""
        with self._changing() as state:
            state.known_names = tuple(names.values())
            for member in state.members.values():
                member.name = names.get(member.name, member.name)

    def move(self, address: Address) -> None:
        with self._changing() as state:
            state.address = address

    def flush(self) -> None:
        """Wait until every arrival and vote is on the disk itself."""
        with _as_not_saved():
            self.journal.flush()

    def end(self) -> None:
        with self.lock, _as_not_saved():
            self.journal.delete()
            self.has_ended = True

    def _member_named(self, name: str) -> Member | None:
        return next((each for each in self.state.members.values() if text_key(each.name) == text_key(name)), None)

    def _admit(self, typed: str, phone: str) -> Member:
        if len(self.state.members) >= MOST_MEMBERS:
            raise InputError(f"This vote is full: it takes {MOST_MEMBERS} people. Tell the facilitator.")
        name = self._pseudonym() if self.state.anonymous else _tidied(typed)
        if self._member_named(name):
            raise InputError("Somebody has that name already. Add an initial; or if it is you, tell the facilitator.")
        name = next((known for known in self.state.known_names if text_key(known) == text_key(name)), name)
        self._record(member := Member(id=self.state.last_id + 1, name=name, phone=phone))
        return member

    def _pseudonym(self) -> str:
        """Drawn at random, since the order of arrival would tell who is who."""
        while True:
            name = f"Anonymous {1000 + secrets.randbelow(9000)}"
            if name not in self.state.known_names and not self._member_named(name):
                return name

    def _record(self, event: Member | Vote) -> None:
        self._check_open()
        with _as_not_saved():
            if self.journal.n_lines >= _MOST_LINES:
                self.journal.rewrite(self.state)
            self.journal.append(event)
        self.state.take(event)

    @contextmanager
    def _changing(self) -> Iterator[State]:
        """Yield a copy of the state to change. It is then saved, and only after that replaces the state."""
        with self.lock:
            self._check_open()
            yield (state := self.copy())
            with _as_not_saved():
                self.journal.rewrite(state)
            self.state = state

    def _check_open(self) -> None:
        if self.has_ended:
            raise InputError("This vote has ended.")


class NotSaved(InputError):
    """The room's file could not be written. It may work at the next try."""


@contextmanager
def _as_not_saved() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise NotSaved(
            f"The vote could not be saved ({error.strerror}). Free some disk space, and try again."
        ) from None


def _tidied(typed: str) -> str:
    name = " ".join(typed.split())
    if not text_key(name):
        raise InputError("Type a name first.")
    if len(name) > LONGEST_NAME:
        raise InputError(f"A name may have {LONGEST_NAME} letters. Shorten it.")
    # Joiners belong to some scripts and to emoji. Other invisible signs could turn the text around them.
    if not name.replace("\u200c", "").replace("\u200d", "").isprintable():
        raise InputError("That name holds a sign that cannot be shown. Type it afresh.")
    return name


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()[:32]
