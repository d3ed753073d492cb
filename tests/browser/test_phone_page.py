"""What a phone says when things go wrong. Its room runs in this process, with no app around it."""

import os
from dataclasses import replace
from functools import partial
from threading import Event

import pytest
from playwright.sync_api import expect

from mcda_core.voting import hall
from mcda_core.voting.recording import card_now, cards_for
from tests.voting.rooms import ABLE, TABLE


@pytest.fixture
def room(tmp_path):
    path = tmp_path / "open.voting.jsonl"
    yield hall.open_room(path, "127.0.0.1", cards_for(TABLE, [ABLE]), (), anonymous=False, self_paced=False)
    hall.end(path)


@pytest.fixture
def phone(new_context, room):
    page = new_context(viewport={"width": 360, "height": 640}, is_mobile=True).new_page()
    page.goto(hall.url_of(room.state))
    page.get_by_label("Your name").fill("Ann")
    tap(page, "Join")
    expect(page.locator("#name")).to_have_text("Able")
    return page


def tap(phone, name):
    phone.get_by_role("button", name=name).click()


def says(phone, words):
    expect(phone.get_by_role("status")).to_contain_text(words)


def vote_without_a_receipt(phone, arrives=True):
    """The phone then hears nothing until the function that this returns is called."""
    is_back, delivered = Event(), []

    def lose(route):
        if is_back.is_set():
            return route.continue_()
        if arrives and not delivered and route.request.method == "POST":
            delivered.append(route.fetch())
        return route.abort()

    phone.route("**/r/*/*", lose)
    with phone.expect_event("requestfailed", lambda request: request.method == "POST"):
        tap(phone, "Fund")
    says(phone, "Not confirmed yet")
    return is_back.set


def test_a_counted_vote_shows_as_counted_though_its_receipt_was_lost(room, phone):
    reconnect = vote_without_a_receipt(phone)
    room.reveal()
    reconnect()
    says(phone, "Revealed. You voted Fund.")


@pytest.mark.parametrize("arrives", [True, False])
def test_the_end_has_its_own_message_which_says_whether_the_last_vote_counted(room, phone, arrives):
    reconnect = vote_without_a_receipt(phone, arrives)
    hall.end(room.journal.path, farewell=True)
    reconnect()
    expect(phone.locator("#waiting")).to_have_text("Voting has ended. Thank you.")
    hall.tend()
    for _ in range(2):  # The port has closed, which must not turn the message into one about Wi-Fi.
        phone.wait_for_event("requestfailed")
    late = "Voting ended before your last tap arrived, so that one was not counted."
    expect(phone.get_by_role("status", include_hidden=True)).to_have_text("" if arrives else late)
    expect(phone.locator("#waiting")).to_have_text("Voting has ended. Thank you.")


def test_a_full_disk_has_its_own_message_and_the_vote_goes_through_afterwards(phone, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        tap(phone, "Wait")
        says(phone, "has a full disk, so it cannot save votes. Your vote is kept here")
    says(phone, "Received: Wait.")


def test_a_phone_follows_a_correction_and_can_stand_aside(room, phone):
    tap(phone, "Fund")
    says(phone, "Received: Fund.")
    notes = TABLE.column("Comment").with_cells({ABLE: ("<b>Late</b>", float("nan"))})
    table = replace(TABLE, scores=TABLE.scores - 1, classes=("No", "Maybe", "Yes"), card_columns=("Comment",))
    room.correct(partial(card_now, replace(table, others=(*table.others[:-1], notes))))
    says(phone, "The scores were corrected after you voted. Yes stands")
    expect(phone.locator("#scores dd")).to_have_text(["94", "89"])
    expect(phone.locator("#details dd")).to_have_text("<b>Late</b>")
    for button, words in (("Abstain", "You abstain"), ("conflict", "You declare a conflict of interest")):
        tap(phone, button)
        says(phone, f"Received: {words}.")
    room.reveal()
    expect(phone.locator("#no-votes")).to_have_text("Conflict of interest: 1")
