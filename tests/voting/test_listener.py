import asyncio
import os
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import pytest

from mcda_core.voting import connections, hall
from tests.voting.rooms import joined


def listener_of(where):
    return next(each for each in hall._listeners if where.state.key in each.rooms)


def connect(where):
    return socket.create_connection(("127.0.0.1", where.state.address.port), timeout=60)


def is_closed(connection):
    connection.setblocking(False)
    with suppress(ConnectionResetError):
        try:
            return connection.recv(1) == b""
        except BlockingIOError:
            return False
    return True


def test_the_loop_is_a_selector_loop_whatever_the_platform_prefers(opened, monkeypatch):
    class Preferred(asyncio.SelectorEventLoop):
        """Stands for the Proactor loop of Windows."""

    monkeypatch.setattr(asyncio.events, "new_event_loop", Preferred)
    joined(where := opened(), "Ann")
    assert type(listener_of(where)._server.servers[0].get_loop()) is asyncio.SelectorEventLoop


@pytest.mark.parametrize("death", ["its socket is closed", "its thread ends"])
def test_a_dead_listener_is_replaced_at_the_same_address_with_no_page_open(opened, monkeypatch, death):
    ann = joined(where := opened(), "Ann")
    ann.vote(100, 0, 0)
    dead, replaced, serve = listener_of(where), threading.Event(), hall._serve
    monkeypatch.setattr(hall, "_serve", lambda room: (serve(room), replaced.set()))
    if death == "its thread ends":
        dead._server.should_exit = True
    else:
        (server,) = dead._server.servers
        server.get_loop().call_soon_threadsafe(server.close)
    assert replaced.wait(60)
    assert listener_of(where) is not dead
    assert (ann.ask()["question"]["own"], where.trouble) == ([100, 0, 0], "")


def test_a_listener_that_cannot_be_replaced_is_reported_until_it_can(opened):
    ann = joined(where := opened(), "Ann")
    with hall._lock:
        listener_of(where).stop()
        with socket.create_server(("127.0.0.1", ann.url.port)):
            hall.tend()
            assert "cannot listen" in where.trouble
    hall.tend()
    assert (ann.ask()["joined"], where.trouble) == (True, "")


@pytest.mark.parametrize("said", [b"", b"GET / HT", b"POST /code HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\n{"])
def test_a_thousand_idle_connections_do_not_lock_a_joined_phone_out(opened, monkeypatch, said):
    resource = pytest.importorskip("resource")
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, 2048), hard))
    # No time limit may come to the rescue.
    monkeypatch.setattr(connections, "_LONGEST_SECONDS", 3600)
    monkeypatch.setattr("mcda_core.voting.web._SECONDS_FOR_A_BODY", 3600)
    ann = joined(where := opened(), "Ann")
    with ExitStack() as stack:
        idle = []
        for _ in range(1000):
            idle.append(stack.enter_context(connect(where)))
            with suppress(ConnectionError):
                idle[-1].sendall(said)
        assert ann.vote(100, 0, 0, question=1)["question"]["own"] == [100, 0, 0]
        assert sum(not is_closed(each) for each in idle) <= connections.MOST_IDLE


def test_a_vote_that_is_waiting_for_the_disk_is_not_closed_as_idle(opened, monkeypatch):
    monkeypatch.setattr(connections, "MOST_IDLE", 2)
    ann = joined(where := opened(), "Ann")
    is_waiting, may_go_on = threading.Event(), threading.Event()
    monkeypatch.setattr(os, "fsync", lambda _: (is_waiting.set(), may_go_on.wait(60)))
    with ThreadPoolExecutor(1) as pool, ExitStack() as stack:
        stack.callback(may_go_on.set)
        vote = pool.submit(ann.vote, 100, 0, 0, question=1)
        assert is_waiting.wait(60)
        oldest, *_ = [stack.enter_context(connect(where)) for _ in range(5)]
        with suppress(ConnectionResetError):
            assert oldest.recv(1) == b""
    assert vote.result()["status"] == 200


def test_a_connection_that_says_nothing_is_closed_when_its_time_is_up(opened, monkeypatch):
    monkeypatch.setattr(connections, "_LONGEST_SECONDS", 0.05)
    with connect(opened()) as silent, suppress(ConnectionResetError):
        assert silent.recv(1) == b""


def test_the_port_closes_once_every_phone_has_heard_of_the_end(opened):
    where = opened()
    ann, bob = joined(where, "Ann"), joined(where, "Bob")
    where.vote_for("No phone", 1, "abstained")
    hall.end(where.journal.path, farewell=True)
    assert ann.ask("//code", {"text": where.state.code})["status"] == 404
    for phone in (ann, bob):
        assert phone.ask() == {"status": 410, "error": "Voting has ended.", "ended": True}
        hall.tend()
    with pytest.raises(ConnectionRefusedError):
        ann.ask()


def test_the_port_does_not_wait_for_ever_for_a_phone_that_is_asleep(opened, monkeypatch):
    monkeypatch.setattr(hall, "_FAREWELL_SECONDS", 0)
    ann = joined(where := opened(), "Ann")
    hall.end(where.journal.path, farewell=True)
    hall.tend()
    with pytest.raises(ConnectionRefusedError):
        ann.ask()
