"""The rules of a vote: who may join, when a vote counts, and how the facilitator moves on."""

import errno
import hashlib
import secrets
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from mcda_core.errors import InputError
from mcda_core.support.texts import text_key
from mcda_core.voting import corrections
from mcda_core.voting.journal import Journal
from mcda_core.voting.state import Address, Card, Choice, Member, Question, State, Vote

MOST_MEMBERS = 200
LONGEST_NAME = 40
_MOST_LINES = 5000
"""A journal this long is written afresh, so that changing a vote over and over cannot fill a disk."""


class Room:
    """Safe to use from several threads. Every change is in the file before it is in the state.

    Moving on drops no vote: whatever is not recorded is set aside, and returns with its alternative.
    """

    def __init__(self, journal: Journal, state: State) -> None:
        self.journal, self.state = journal, state
        self.lock = threading.RLock()
        self.has_ended = False
        self.trouble = ""
        """Why phones cannot reach this room; empty if they can."""
        self.saving_trouble = ""
        """Why the last vote or change could not be saved; empty once one could."""
        self.yet_to_hear: set[int] = set()
        """After the end, the members whose phones have not been told of it."""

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

    def vote(self, member: Member, question_id: int, choice: Choice, layout: int | None = None) -> None:
        """`layout` is the question's as the phone saw it. A vote that was counted is never refused when sent again."""
        with self.lock:
            if self._open_question(question_id, layout) or not self.has_counted(member, question_id, choice, layout):
                self._cast(member, question_id, choice, layout, typed=False)

    def has_counted(self, member: Member, question_id: int, choice: Choice, layout: int | None) -> bool:
        """This is the last vote that was taken from this member's phone."""
        last = self.state.receipts.get(member.id)
        return (
            last is not None and (last.question, last.shares) == (question_id, choice) and layout in (None, last.layout)
        )

    def vote_for(self, name: str, question_id: int, choice: Choice) -> None:
        """The facilitator types a vote. In an anonymous room, each such vote is another person's."""
        with self.lock:
            if not self._open_question(question_id, None):
                raise InputError("That round had closed, so this vote was not counted.")
            member = None if self.state.anonymous else self._member_named(name)
            self._cast(member or self._admit(name, ""), question_id, choice, None, typed=True)

    def ask(self, cards: Sequence[Card], recorded: bool = False) -> None:
        """Put these to the vote. The present votes are set aside, unless they are `recorded` in the project."""
        with self._changing() as state:
            if not recorded:
                state.set_aside += [each for each in state.questions if each.n_answers]
            state.questions = [Question(id=state.next_id(), card=card) for card in cards]
            corrections.take_up(state)

    def ask_again(self, rounds: Sequence[Question]) -> None:
        """Return to rounds that had been recorded, with their votes. The present ones are set aside."""
        with self._changing() as state:
            state.set_aside += [each.model_copy(deep=True) for each in (*state.questions, *rounds) if each.n_answers]
            state.questions = [Question(id=state.next_id(), card=rounds[-1].card)]
            corrections.take_up(state)

    def correct(self, fresh: Callable[[Card], Card | None]) -> None:
        """Show each card as `fresh` gives it, which is None for an alternative that has left the table."""
        with self.lock:
            corrections.follow(corrected := self.copy(), fresh)
            if corrected != self.state:
                self._check_open()
                self._adopt(corrected)

    def reveal(self) -> None:
        with self._changing() as state:
            if not (state.questions and state.questions[-1].n_answers):
                raise InputError("Nobody has voted yet, so there is nothing to reveal.")
            state.questions[-1].revealed = True

    def vote_again(self) -> None:
        """Open another round. A conflict of interest stands, so nobody has to declare it twice."""
        with self._changing() as state:
            if state.questions and (last := state.questions[-1]).revealed:
                conflicts: dict[int, Choice] = {
                    member: each for member, each in last.votes.items() if each == "conflict"
                }
                again = Question(id=state.next_id(), card=last.card, votes=conflicts, carried_over=set(conflicts))
                state.questions.append(again)

    def take_back_round(self, after: int) -> None:
        """Return to the revealed question with this id, if the round that follows it is the open one."""
        with self._changing() as state:
            if state.self_paced or [each.id for each in state.questions[-2:-1]] != [after]:
                return
            if state.questions[-1].n_answers:
                raise InputError("People have voted in the new round, so it stays. Reveal it, or skip the alternative.")
            state.questions.pop()

    def remove(self, member_id: int) -> None:
        """Remove a member, with their votes that are not recorded yet. The name is free again."""
        with self._changing() as state:
            state.members.pop(member_id, None)
            state.receipts.pop(member_id, None)
            for question in (*state.questions, *state.set_aside):
                question.votes.pop(member_id, None)

    def readmit(self, member_id: int, before: State) -> None:
        """Take back a removal. `before` is the state that it was made in."""
        member = before.members[member_id]
        with self._changing() as state:
            # Whoever has joined under that name meanwhile is the same person, and keeps the phone that they now use.
            namesake = self._member_named(member.name)
            same_phone = [each for each in state.members.values() if member.phone and each.phone == member.phone]
            member = namesake or next(iter(same_phone), member)
            state.members[member.id] = member
            for question in (*before.questions, *before.set_aside):
                if member_id in question.votes.keys() - question.carried_over:
                    own = {"votes": {member.id: question.votes[member_id]}, "carried_over": set()}
                    state.set_aside.append(question.model_copy(update=own, deep=True))
            corrections.take_up(state)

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
        if not self.journal.is_flushed:
            with self._saving():
                self.journal.flush()
            self.saving_trouble = ""

    def end(self) -> None:
        with self.lock, self._saving():
            if not self.has_ended:
                self.journal.delete()
                self.yet_to_hear = {each.id for each in self.state.members.values() if each.phone}
                self.has_ended = True

    def _open_question(self, question_id: int, layout: int | None) -> Question | None:
        """The question, if it still takes votes for classes in this order."""
        question = next((each for each in self.state.open_questions if each.id == question_id), None)
        return question if question and not question.revealed and layout in (None, question.layout) else None

    def _cast(self, member: Member, question_id: int, choice: Choice, layout: int | None, typed: bool) -> None:
        question = self._open_question(question_id, layout)
        if question is None or member.id not in self.state.members:
            raise InputError(self._why_too_late(member, question_id))
        if member.id in question.carried_over and choice != "conflict" and not typed:
            raise InputError(
                "Your conflict of interest stands, so you have no vote here. If it was a slip, say so aloud."
            )
        if not isinstance(choice, str) and (
            len(choice) != len(question.card.on.classes) or sum(choice) != 100 or min(choice) < 0
        ):
            raise InputError("A vote needs a percentage for each class, and they must add up to 100.")
        is_news = question.votes.get(member.id) != choice or member.id in question.before_correction
        if is_news or not (typed or self.has_counted(member, question_id, choice, layout)):
            self._record(
                Vote(member=member.id, question=question_id, shares=choice, layout=question.layout, typed=typed)
            )

    def _why_too_late(self, member: Member, question_id: int) -> str:
        if self._open_question(question_id, None) and member.id in self.state.members:
            return "The classes changed while this vote was on its way, so it was not counted. Vote again."
        if (last := self.state.receipts.get(member.id)) and last.question == question_id:
            return "That round had closed before your change arrived. Your earlier vote was counted."
        return "That round had closed, so this vote was not counted."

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
        with self._saving():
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
            self._adopt(state)

    def _adopt(self, state: State) -> None:
        with self._saving():
            self.journal.rewrite(state)
        self.state, self.saving_trouble = state, ""

    @contextmanager
    def _saving(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            failure = NotSaved(error)
            self.saving_trouble = str(failure)
            raise failure from None

    def _check_open(self) -> None:
        if self.has_ended:
            raise InputError("This vote has ended.")


class NotSaved(InputError):
    """The room's file could not be written. It may work at the next try."""

    def __init__(self, error: OSError) -> None:
        self.disk_is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        super().__init__(
            "Votes cannot be saved, because this computer's disk is full. Free some space."
            if self.disk_is_full
            else f"Votes cannot be saved ({error.strerror}). Check that the data folder can be written to."
        )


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
