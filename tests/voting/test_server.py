import os
import socket
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from types import SimpleNamespace

import pytest

from mcda_core.errors import InputError
from mcda_core.voting import addresses, hall, room
from mcda_core.voting.allowance import Allowance
from mcda_core.voting.recording import with_votes_of
from tests.voting.phones import Phone
from tests.voting.rooms import ABLE, TABLE, joined, on_disk


def test_the_page_is_small_whole_and_allows_nothing_from_elsewhere(opened):
    status, headers, page = Phone(hall.url_of(opened().state)).fetch("")
    assert (status, b"http:" in page or b"https:" in page) == (200, False)
    assert len(page) < 50_000
    assert headers["Content-Security-Policy"].startswith("default-src 'none'")


def test_votes_stay_hidden_until_the_reveal_and_then_stand(opened):
    where = opened()
    ann, bob = joined(where, "Ann"), joined(where, "Bob")
    before = bob.ask()
    assert ann.vote(100, 0, 0)["question"]["own"] == [100, 0, 0]
    assert ann.vote(0, 30, 70)["question"]["own"] == [0, 30, 70]
    assert bob.ask() == before
    where.reveal()
    assert bob.ask()["question"]["tally"] == [0, 0.3, 0.7]
    assert "had closed" in bob.vote(100, 0, 0)["error"]
    where.vote_again()
    assert (bob.ask()["round"], ann.ask()["question"]["own"]) == (2, None)
    assert "had closed" in ann.vote(100, 0, 0, question=before["question"]["id"])["error"]


def test_a_phone_learns_nothing_but_the_alternative_put_to_the_vote(opened):
    where = opened()
    stranger, member = Phone(hall.url_of(where.state)), joined(where, "Ann")
    joined(where, "Bob")
    assert stranger.ask() == {"status": 200, "anonymous": False, "joined": False}
    told = member.fetch("/state?place=5")[2].decode()
    assert "Able" in told and not any(word in told for word in ("Barred", "Example", "Amount", "Treasurer", "Bob"))
    assert stranger.vote(100, 0, 0, question=1)["status"] == 403
    assert [stranger.fetch(path)[0] for path in ("//data", "//r/wrong/state")] == [404, 410]


def test_a_name_belongs_to_one_phone_until_the_facilitator_frees_it(opened):
    where = opened()
    first, second = joined(where, " treasurer "), Phone(hall.url_of(where.state))
    assert first.join("Another")["name"] == "Treasurer"
    first.vote(100, 0, 0)
    for name, refusal in {
        "TREASURER": "already",
        "Ｔreasurer": "already",
        " ": "Type a",
        "x" * 41: "40",
        "a\u202eb": "sign",
    }.items():
        assert refusal in second.join(name)["error"]
    where.remove(next(iter(where.state.members)))
    assert (first.ask()["joined"], where.state.questions[0].votes) == (False, {})
    assert second.join("Treasurer")["joined"]


@pytest.mark.parametrize("shares", ["Fund", [100, 0], [50, 40, 0], [150, -50, 0], [50.5, 49.5, 0], ["100", 0, 0], None])
def test_a_vote_that_makes_no_sense_is_refused(opened, shares):
    where = opened()
    assert joined(where, "Ann").ask("/vote", {"question": 1, "shares": shares})["status"] in (400, 409)
    assert not where.state.questions[0].votes


def test_bodies_rates_and_rooms_have_limits(opened, monkeypatch):
    monkeypatch.setattr(room, "MOST_MEMBERS", 2)
    monkeypatch.setattr(Allowance.__init__, "__defaults__", (lambda: 0.0,))
    where = opened()
    ann, bob, late = joined(where, "Ann"), joined(where, "Bob"), Phone(hall.url_of(where.state))
    assert "full" in late.join("Late")["error"]
    assert [late.ask("/join", body)["status"] for body in ({"text": "x" * 3000}, b"\xff{")] == [413, 400]
    assert [ann.ask()["status"] for _ in range(31)] == [200] * 30 + [429]
    assert bob.ask()["status"] == 200
    code = where.state.code
    assert late.ask("//code", {"text": f"{code[:3]} {code[3:]}".lower()})["key"] == where.state.key
    assert [late.ask("//code", {"text": "AAAAAA"})["status"] for _ in range(11)] == [404] * 10 + [429]
    assert late.ask("//code", {"text": code})["status"] == 429


def test_a_hundred_wrong_codes_in_all_stop_further_tries_from_anyone_for_a_while(opened, monkeypatch):
    now = [0.0]
    monkeypatch.setattr(Allowance.__init__, "__defaults__", (lambda: now[0],))
    # Behind a proxy, a header tells clients apart, so that all of them can be on this computer.
    monkeypatch.setenv(addresses.URL_VARIABLE, "http://127.0.0.1/vote")
    state = opened().state
    url = f"http://127.0.0.1:{state.address.port}/r/{state.key}"
    *guessers, late = (Phone(url, {"X-Forwarded-For": f"127.0.1.{number}"}) for number in range(1, 22))
    assert [phone.ask("//code", {"text": "AAAAAA"})["status"] for phone in guessers * 5] == [404] * 100
    assert [late.ask("//code", {"text": code})["status"] for code in ("AAAAAA", state.code)] == [429, 429]
    assert late.join("Has the QR code")["joined"]
    now[0] += 60
    assert late.ask("//code", {"text": state.code})["key"] == state.key


def test_an_allowance_refills_up_to_its_burst():
    now = [0.0]
    allowance = Allowance(burst=2, rate=0.5, clock=lambda: now[0])
    for seconds, expected in ((0, 2), (2, 1), (100, 2)):
        now[0] += seconds
        assert sum(allowance.take_turn("Ann") for _ in range(5)) == expected


def test_a_received_vote_is_on_disk_and_one_that_is_not_on_disk_is_not_received(opened, monkeypatch):
    where = opened()
    with ThreadPoolExecutor(8) as pool:
        phones = list(pool.map(lambda number: joined(where, f"Person {number}"), range(24)))
        assert {each["status"] for each in pool.map(lambda phone: phone.vote(0, 0, 100), phones)} == {200}
    assert len(on_disk(where).questions[0].votes) == 24

    def full(_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        assert phones[0].vote(100, 0, 0, question=1)["status"] == phones[0].ask()["status"] == 503
    with where.journal.path.open("ab") as file:
        file.write(b'\n{"member":3,"question":1,"sha')
    phones[1].vote(0, 100, 0)
    assert on_disk(where) == where.state


def test_the_file_stays_short_however_often_a_vote_changes(opened, monkeypatch):
    monkeypatch.setattr(room, "_MOST_LINES", 5)
    where = opened()
    for share in range(1, 20):
        where.vote_for("Ann", 1, (share, 100 - share, 0))
    assert len(where.journal.path.read_bytes().splitlines()) <= 6
    assert on_disk(where).questions[0].votes == {2: (19, 81, 0)}


def test_two_rooms_share_a_port_but_nothing_else_and_the_last_closes_it(opened, monkeypatch):
    first = opened()
    monkeypatch.setenv(addresses.PORT_VARIABLE, str(first.state.address.port))
    second = opened(rows=[0])
    ann, namesake = joined(first, "Ann"), joined(second, "Ann")
    ann.vote(100, 0, 0)
    assert (first.state.address, second.state.questions[0].votes) == (second.state.address, {})
    ann.url = namesake.url
    assert not ann.ask()["joined"]
    hall.end(first.journal.path)
    assert namesake.ask()["question"]["name"] == "Example 0"
    hall.end(second.journal.path)
    with pytest.raises(ConnectionRefusedError):
        namesake.ask()
    assert not second.journal.path.exists()


def left_behind(room):
    """Closes the room but keeps its journal, as a server that has stopped does."""
    path, left = room.journal.path, room.journal.path.read_bytes()
    hall.end(path)
    path.write_bytes(left)
    return path


def test_a_vote_whose_port_is_taken_keeps_its_votes_and_can_move(opened):
    where = opened()
    ann = joined(where, "Ann")
    ann.vote(100, 0, 0)
    path = left_behind(where)
    with socket.create_server(("127.0.0.1", where.state.address.port)):
        resumed = hall.room_at(path)
        assert "cannot listen" in resumed.trouble
        hall.move(resumed, "127.0.0.1")
    ann.url = Phone(hall.url_of(resumed.state)).url
    assert (resumed.trouble, ann.ask()["question"]["own"]) == ("", [100, 0, 0])


def test_a_vote_moves_back_to_its_old_port_once_that_is_free(opened):
    where = opened()
    ann = joined(where, "Ann")
    ann.vote(100, 0, 0)
    path = left_behind(where)
    with socket.create_server(("127.0.0.1", ann.url.port)):
        resumed = hall.room_at(path)
        assert "cannot listen" in resumed.trouble
    hall.move(resumed, "127.0.0.1")
    assert hall.url_of(resumed.state) == ann.url.geturl()
    assert ann.ask()["question"]["own"] == [100, 0, 0]


def test_an_anonymous_list_is_worked_through_and_recorded(opened):
    where = opened(rows=[30, 31, 32], anonymous=True, self_paced=True)
    first, second = joined(where, "Ann"), joined(where)
    first.vote(100, 0, 0)
    assert (first.ask()["name"], first.ask()["list"]) == ("", {"place": 1, "length": 3, "done": 1})
    first.vote(0, 100, 0)
    second.vote(0, 0, 100)
    voted = with_votes_of(TABLE, where.copy())
    assert voted.credibilities[30:33].tolist() == [[0.5, 0, 0.5], [0, 1, 0], [0, 0, 0]]
    assert [ballot.participant.split()[0] for ballot in voted.ballots[2:]] == ["Anonymous"] * 2
    assert b'"Ann"' not in where.journal.path.read_bytes()


@pytest.mark.parametrize("self_paced", [False, True])
def test_the_order_of_anonymous_ballots_does_not_tell_who_voted_first(opened, self_paced):
    where = opened(anonymous=True, self_paced=self_paced)
    for share in range(12):
        joined(where).vote(share, 100 - share, 0)
    ballots = with_votes_of(TABLE, where.copy()).ballots[2:]
    names, arrivals = (
        [each.participant for each in ballots],
        [round(100 * each.credibilities[ABLE, 0]) for each in ballots],
    )
    assert (names, sorted(arrivals)) == (sorted(names), list(range(12)))
    # The names are drawn at random, and fall in the order of arrival once in 479 million runs.
    assert arrivals != list(range(12))


def test_an_anonymous_voter_never_gets_the_name_of_an_earlier_participant(opened):
    earlier = [f"Anonymous {number}" for number in range(1000, 10_000) if number % 10]
    where = opened(anonymous=True, known=earlier)
    for _ in range(10):
        joined(where)
    names = {member.name for member in where.state.members.values()}
    assert len(names) == 10 and names.isdisjoint(earlier)


def test_a_vote_goes_to_the_participant_of_that_name_who_was_added_after_the_room_opened(opened):
    where = opened(known=())
    joined(where, "TREASURER").vote(0, 30, 70)
    ballots = with_votes_of(TABLE, where.copy()).ballots
    assert [(each.participant, each.credibilities[ABLE].tolist()) for each in ballots] == [
        ("Chairperson", [0, 0, 0]),
        ("Treasurer", [0, 0.3, 0.7]),
    ]


def test_votes_find_their_alternative_and_class_after_edits_or_say_why_not(opened):
    where = opened()
    where.vote_for("Ann", 1, (0, 30, 70))
    renamed = replace(
        TABLE, names=(*TABLE.names[:ABLE], "Capable", *TABLE.names[ABLE + 1 :]), classes=("No", "Wait", "Yes")
    )
    assert with_votes_of(renamed, where.copy()).credibilities[ABLE].tolist() == [0, 0.3, 0.7]
    moved = TABLE.take(list(range(5, 34))).with_classes(TABLE.classes[::-1])
    assert with_votes_of(moved, where.copy()).credibilities[ABLE - 5].tolist() == [0.7, 0.3, 0]
    with pytest.raises(InputError, match='"Able" has left the table'):
        with_votes_of(TABLE.take([*range(ABLE), 31, 32]), where.copy())


def test_addresses_come_from_the_interfaces_with_the_likeliest_first(monkeypatch):
    found = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "eth1": "169.254.3.3",
        "eth0": "10.0.0.5",
        "wlan0": "192.168.1.9",
    }
    adapters = [
        SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip, is_IPv4=True)]) for name, ip in found.items()
    ]
    monkeypatch.setattr(addresses.ifaddr, "get_adapters", lambda: adapters)
    monkeypatch.delenv(addresses.HOST_VARIABLE)
    assert [each.host for each in addresses.networks()] == ["192.168.1.9", "10.0.0.5", "172.17.0.1", "127.0.0.1"]
    assert [each.host for each in addresses.networks(on_shared_server="127.0.0.1")] == ["127.0.0.1"]
    monkeypatch.setenv(addresses.URL_VARIABLE, "https://sorting.example/vote/")
    assert [each.host for each in addresses.networks()] == ["127.0.0.1"]
    assert addresses.base_url(hall.Address(host="127.0.0.1", port=1)) == "https://sorting.example/vote"


@pytest.mark.parametrize("wifi", ["en0", "wlp3s0", "Intel(R) Wi-Fi 6 AX201 160MHz"])
def test_no_bridge_is_offered_before_wifi_and_no_known_one_before_a_cable(monkeypatch, wifi):
    bridges = ["bridge100", "lxdbr0", "lxcbr0", "incusbr0", "podman0", "cni-podman0", "virbr0", "br-0a1b", "vmenet0"]
    bridges += ["vEthernet (WSL)", "Microsoft Wi-Fi Direct Virtual Adapter"]
    found = {name: f"192.168.{number}.1" for number, name in enumerate(bridges)}
    found |= {"unheard-of0": "192.168.99.1", "eth0": "10.0.0.5", wifi: "10.1.0.9"}
    adapters = [
        SimpleNamespace(nice_name=name, ips=[SimpleNamespace(ip=ip, is_IPv4=True)]) for name, ip in found.items()
    ]
    monkeypatch.setattr(addresses.ifaddr, "get_adapters", lambda: adapters)
    monkeypatch.delenv(addresses.HOST_VARIABLE)
    titles = [each.title for each in addresses.networks()]
    assert titles[:-1] == [wifi, "unheard-of0", "eth0", *(f"{name}, a virtual network" for name in bridges)]


@pytest.mark.parametrize(("trusted", "status"), [("127.0.0.9", 429), ("127.0.0.9,127.0.0.1", 404)])
def test_a_proxy_tells_phones_apart_only_if_its_address_is_trusted(opened, monkeypatch, trusted, status):
    monkeypatch.setattr(Allowance.__init__, "__defaults__", (lambda: 0.0,))
    monkeypatch.setenv(addresses.URL_VARIABLE, "http://127.0.0.1/vote")
    monkeypatch.setenv("FORWARDED_ALLOW_IPS", trusted)
    url = f"http://127.0.0.1:{opened().state.address.port}"
    clumsy, other = (Phone(url, {"X-Forwarded-For": f"127.0.1.{number}"}) for number in (1, 2))
    assert [clumsy.ask("//code", {"text": "AAAAAA"})["status"] for _ in range(11)][-1] == 429
    assert other.ask("//code", {"text": "AAAAAA"})["status"] == status
