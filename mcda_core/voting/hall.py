"""The rooms that are open in this process, and the ports that they listen on. A port closes with its last room."""

import logging
import secrets
import threading
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from pydantic import ValidationError

from mcda_core.errors import InputError
from mcda_core.voting.addresses import base_url, ports
from mcda_core.voting.journal import Journal
from mcda_core.voting.listener import Listener
from mcda_core.voting.room import NotSaved, Room
from mcda_core.voting.state import Address, Card, State

_CODE_LETTERS = "BCDFGHJKMNPQRSTVWXZ23456789"
"""No two of these characters look alike, and without vowels they spell no words."""
_CODE_LENGTH = 6
_SECONDS_BETWEEN_CHECKS = 1.0
_FAREWELL_SECONDS = 60.0

_lock = threading.RLock()
_rooms: dict[Path, Room] = {}
_ended: dict[Room, float] = {}
"""The rooms that only tell phones that voting has ended, each with the time at which it stops doing so."""
_listeners: list[Listener] = []
_caretaker: threading.Thread | None = None


def open_room(
    path: Path, host: str, cards: Sequence[Card], known_names: Sequence[str], anonymous: bool, self_paced: bool
) -> Room:
    """Begin a vote that is kept in the file `path`, and open a port on `host` for it."""
    with _lock:
        if room := room_at(path):
            return room
        listener = _listen(host, ports())
        try:
            state = State(
                key=secrets.token_urlsafe(16),
                code="".join(secrets.choice(_CODE_LETTERS) for _ in range(_CODE_LENGTH)),
                address=listener.address,
                anonymous=anonymous,
                self_paced=self_paced,
                known_names=tuple(known_names),
            )
            (room := Room(Journal(path), state)).ask(cards)
            _rooms[path] = listener.rooms[state.key] = room
            return room
        finally:
            _close_idle_ports()


def room_at(path: Path) -> Room | None:
    """The vote that is kept in this file. One that an earlier process left open goes on at its old address."""
    with _lock:
        if path not in _rooms and (state := _read(path)):
            _rooms[path] = Room(Journal(path), state)
            _serve(_rooms[path])
        return _rooms.get(path)


def reopen(path: Path, state: State) -> None:
    """Take back the end of a vote. It goes on from `state`, at its old address."""
    with _lock:
        if room_at(path):
            raise InputError("Another vote by phone is open. End it first, and then press Undo again.")
        try:
            Journal(path).rewrite(state)
        except OSError as error:
            raise NotSaved(error) from None
        room_at(path)


def open_in(folder: Path) -> list[Path]:
    """The files in this folder whose votes are open."""
    with _lock:
        return [path for path in _rooms if path.parent == folder]


def move(room: Room, host: str) -> None:
    """Move a room to another of this computer's networks, or back to its old port once that is free."""
    with _lock:
        listener = _listen(host, [room.state.address.port, *ports()])
        try:
            room.move(listener.address)
            _withdraw(room)
            listener.rooms[room.state.key], room.trouble = room, ""
        finally:
            _close_idle_ports()


def end(path: Path, farewell: bool = False) -> None:
    """Close the vote in this file, if there is one, and delete the file.

    A phone cannot tell a closed port from a lost network. So with `farewell`, the port stays open until every phone
    has heard that voting has ended, or for a minute at most. It gives out nothing else meanwhile.
    """
    with _lock:
        if room := _rooms.get(path):
            room.end()
            del _rooms[path]
            if farewell and room.yet_to_hear:
                _ended[room] = time.monotonic() + _FAREWELL_SECONDS
            else:
                _withdraw(room)
                _close_idle_ports()
        path.unlink(missing_ok=True)


def tend() -> None:
    """End the farewells that are over, and give a new listener to each room that has lost its own or found none."""
    with _lock:
        for room, until in list(_ended.items()):
            if not room.yet_to_hear or time.monotonic() >= until:
                del _ended[room]
                _withdraw(room)
        _drop_dead_listeners()
        for room in _rooms.values():
            if not any(listener.rooms.get(room.state.key) is room for listener in _listeners):
                _serve(room)
        _close_idle_ports()


def url_of(state: State) -> str:
    return f"{base_url(state.address)}/r/{state.key}"


def _read(path: Path) -> State | None:
    try:
        return Journal(path).read()
    except ValidationError:
        path.replace(kept := path.with_suffix(".damaged"))
        raise InputError(
            f'The open vote could not be read, so it has ended. Its file is kept as "{kept.name}".'
        ) from None
    except OSError as error:
        raise InputError(f"The open vote could not be read ({error.strerror}). Reload the page.") from None


def _serve(room: Room) -> None:
    """Offer a room at its own address, or note why that cannot be done."""
    address = room.state.address
    try:
        _listen(address.host, [address.port]).rooms[room.state.key], room.trouble = room, ""
    except InputError as error:
        room.trouble = str(error)


def _listen(host: str, candidates: Iterable[int]) -> Listener:
    """A listener on the first of these ports that can be had. Rooms share a port, so a proxy needs to know only one."""
    _drop_dead_listeners()
    _keep_watch()
    reason, port = "", 0
    for port in candidates:
        if shared := next((each for each in _listeners if each.address == Address(host=host, port=port)), None):
            return shared
        try:
            _listeners.append(Listener(host, port))
        except OSError as error:
            reason = str(error.strerror).split(" (")[0]
        else:
            return _listeners[-1]
    raise InputError(f"Voting cannot listen on {host}, port {port}: {reason}. Choose another network, or try again.")


def _keep_watch() -> None:
    """Phones must be served even while no page of the app is open, so a thread of its own does the tending."""
    global _caretaker
    if _caretaker is None:
        _caretaker = threading.Thread(target=_watch, name="credisort-voting-watch", daemon=True)
        _caretaker.start()


def _watch() -> None:
    while True:
        time.sleep(_SECONDS_BETWEEN_CHECKS)
        try:
            tend()
        except Exception:
            logging.getLogger("credisort").exception("The voting server could not be checked")


def _withdraw(room: Room) -> None:
    for listener in _listeners:
        # A vote that was reopened has the key of the room that is saying farewell.
        if listener.rooms.get(room.state.key) is room:
            del listener.rooms[room.state.key]


def _drop_dead_listeners() -> None:
    for listener in [each for each in _listeners if not each.is_alive]:
        logging.getLogger("credisort").warning("The voting server on port %d had stopped.", listener.address.port)
        _listeners.remove(listener)
        listener.stop()


def _close_idle_ports() -> None:
    for listener in [each for each in _listeners if not each.rooms]:
        _listeners.remove(listener)
        listener.stop()
