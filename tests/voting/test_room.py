"""Receipts, corrections and abstentions, between a room and its phones."""

import json
from dataclasses import replace
from functools import partial

import pytest

from mcda_core.errors import InputError
from mcda_core.problem.participation import abstentions, who_stood_aside
from mcda_core.voting import hall
from mcda_core.voting.recording import card_now, cards_for, with_votes_of
from mcda_core.workspace import edits
from tests.decision.panels import panel
from tests.voting.rooms import ABLE, TABLE, joined, on_disk

MOVES = {
    "reveal": lambda where: where.reveal(),
    "vote again": lambda where: (where.reveal(), where.vote_again()),
    "record": lambda where: where.ask(cards_for(TABLE, [0]), recorded=True),
    "classes move": lambda where: correct(where, TABLE.with_classes(TABLE.classes[::-1])),
}


def correct(where, table):
    where.correct(partial(card_now, table))


@pytest.mark.parametrize("move", MOVES)
def test_a_counted_vote_is_not_refused_when_it_comes_again_and_a_late_one_is(opened, move):
    where = opened()
    ann, bob = joined(where, "Ann"), joined(where, "Bob")
    ann.answer([100, 0, 0], 1, layout=0)
    MOVES[move](where)
    before = where.copy()
    assert ann.answer([100, 0, 0], 1, layout=0)["status"] == 200
    assert "not counted" in bob.answer([100, 0, 0], 1, layout=0)["error"]
    assert ("Vote again" if move == "classes move" else "earlier vote was counted") in ann.answer(
        [0, 100, 0], 1, layout=0
    )["error"]
    assert on_disk(where) == where.state == before


def test_a_receipt_outlives_a_vote_typed_for_that_person_and_the_end(opened):
    where = opened()
    ann, bob = joined(where, "Ann"), joined(where, "Bob")
    joined(where, "Asleep")
    ann.vote(100, 0, 0)
    MOVES["record"](where)
    where.vote_for("Ann", where.state.questions[0].id, (0, 0, 100))
    hall.end(where.journal.path, farewell=True)
    assert [phone.vote(100, 0, 0, question=1)["counted"] for phone in (ann, bob)] == [True, False]
    hall.tend()


def test_votes_follow_their_classes_when_those_move_or_another_is_added(opened):
    where = opened()
    ann = joined(where, "Ann")
    ann.vote(30, 70, 0)
    table = TABLE.with_classes(["Fund", "Later", "Wait", "Reject"])
    correct(where, table)
    question = ann.ask()["question"]
    assert ([each[0] for each in question["classes"]], question["own"]) == (list(table.classes), [0, 0, 70, 30])
    assert not question["corrected"]
    assert with_votes_of(table, on_disk(where)).given([ABLE]) == ["Wait 70%, Reject 30%"]


@pytest.mark.parametrize("self_paced", [False, True])
def test_a_vote_for_a_class_that_has_gone_waits_for_its_return(opened, self_paced):
    where = opened(self_paced=self_paced)
    ann, bob, cai = (joined(where, name) for name in ("Ann", "Bob", "Cai"))
    for phone, shares in ((ann, (100, 0, 0)), (bob, (0, 100, 0)), (cai, (0, 0, 100))):
        phone.vote(*shares)
    correct(where, edits.with_classes_merged(panel(), 1, "Yes"))
    assert [phone.ask()["question"]["own"] for phone in (ann, bob, cai)] == [[100, 0], None, None]
    assert where.state.n_set_aside == 2
    cai.vote(100, 0)
    correct(where, TABLE)
    assert [phone.ask()["question"]["own"] for phone in (ann, bob, cai)] == [[100, 0, 0], [0, 100, 0], [100, 0, 0]]
    assert not where.state.set_aside


def test_whoever_voted_on_the_old_scores_is_told_until_they_vote_again(opened):
    where = opened()
    ann, bob = joined(where, "Ann"), joined(where, "Bob")
    ann.vote(100, 0, 0)
    correct(where, replace(TABLE, classes=("No", "Maybe", "Yes")))
    assert not ann.ask()["question"]["corrected"]
    correct(where, replace(TABLE, scores=TABLE.scores - 1))
    assert [phone.ask()["question"]["corrected"] for phone in (ann, bob)] == [True, False]
    assert ann.ask()["question"]["scores"] == [["Merit", "94"], ["Safety", "89"]]
    assert not ann.vote(100, 0, 0)["question"]["corrected"]
    assert on_disk(where) == where.state


@pytest.mark.parametrize("self_paced", [False, True])
@pytest.mark.parametrize(
    ("anonymous", "words"),
    [
        (False, "Abstained: Bob. Conflict of interest: Cai."),
        (True, "Abstained: 1 anonymous voter. Conflict of interest: 1 anonymous voter."),
    ],
)
def test_abstentions_are_recorded_and_count_for_no_class(opened, self_paced, anonymous, words):
    where = opened(anonymous=anonymous, self_paced=self_paced)
    for name, choice in (("Ann", [0, 0, 100]), ("Bob", "abstained"), ("Cai", "conflict")):
        question = joined(where, name).answer(choice)["question"]
        assert (question["own"], question["aside"]) == (choice, None)
    voted = with_votes_of(TABLE, on_disk(where))
    assert (voted.given([ABLE]), voted.weights[ABLE], who_stood_aside(abstentions(voted))) == (["Fund"], 1, words)


def test_a_conflict_stands_in_the_next_round_but_does_not_make_one(opened):
    where = opened()
    ann, bob, cai = (joined(where, name) for name in ("Ann", "Bob", "Cai"))
    for phone, choice in ((ann, [0, 0, 100]), (bob, "abstained"), (cai, "conflict")):
        phone.answer(choice)
    where.reveal()
    question = ann.ask()["question"]
    assert (question["tally"], question["aside"]) == ([0, 0, 1], {"abstained": 1, "conflict": 1})
    where.vote_again()
    assert [phone.ask()["question"]["own"] for phone in (ann, bob, cai)] == [None, None, "conflict"]
    with pytest.raises(InputError, match="Nobody has voted"):
        where.reveal()
    assert with_votes_of(TABLE, where.copy()).given([ABLE]) == ["Fund"]


def test_a_voter_who_was_removed_and_has_joined_again_gets_their_votes_back(opened):
    where = opened()
    joined(where, "Ann").vote(100, 0, 0)
    before, (member,) = where.copy(), where.state.members
    where.remove(member)
    new_phone = joined(where, "ann")
    where.readmit(member, before)
    assert (len(where.state.members), new_phone.ask()["question"]["own"]) == (1, [100, 0, 0])


def test_a_vote_that_an_earlier_release_left_open_goes_on(tmp_path):
    on = {"row": ABLE, "label": "Able", "scores": "", "classes": TABLE.classes}
    state = {"version": 1, "key": "k", "code": "BCDFGH", "address": {"host": "127.0.0.1", "port": 0}, "last_id": 1}
    state |= {"anonymous": False, "self_paced": False, "known_names": []}
    state["questions"] = [{"id": 1, "card": {"on": on, "scores": [["Merit", "95"]]}, "revealed": False, "votes": {}}]
    lines = [state, {"id": 2, "name": "Ann", "phone": "x"}, {"member": 2, "question": 1, "shares": [0, 0, 100]}]
    (path := tmp_path / "old.voting.jsonl").write_text("\n".join(map(json.dumps, lines)))
    try:
        correct(where := hall.room_at(path), TABLE)
        assert with_votes_of(TABLE, where.copy()).given([ABLE]) == ["Fund"]
    finally:
        hall.end(path)
