"""The rooms that are open in this process, and the ports that they listen on. A port closes with its last room."""

import secrets
import socket
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path

from pydantic import ValidationError

from mcda_core.errors import InputError
from mcda_core.voting.addresses import base_url, ports, public_url
from mcda_core.voting.journal import Journal
from mcda_core.voting.room import Room
from mcda_core.voting.state import Address, Card, State

_CODE_LETTERS = "BCDFGHJKMNPQRSTVWXZ23456789"
"""No two of these characters look alike, and without vowels they spell no words."""
_CODE_LENGTH = 6
_MOST_CONNECTIONS = 1000

_lock = threading.RLock()
_rooms: dict[Path, Room] = {}
_listeners: list["_Listener"] = []


class _Listener:
    """A web server on one port, in a thread of its own, with the rooms that it serves."""

    def __init__(self, bound: socket.socket, host: str) -> None:
        import uvicorn

        from mcda_core.voting.web import voting_app

        self.address = Address(host=host, port=bound.getsockname()[1])
        self.rooms: dict[str, Room] = {}
        config = uvicorn.Config(
            voting_app(self.rooms),
            # The app's own server has set up the logging that both share, and its log must not hold keys.
            log_config=None,
            access_log=False,
            lifespan="off",
            ws="none",
            loop="asyncio",
            server_header=False,
            proxy_headers=bool(public_url()),
            limit_concurrency=_MOST_CONNECTIONS,
            timeout_graceful_shutdown=1,
        )
        self._server = uvicorn.Server(config)
        self._thread = threading.Thread(target=self._server.run, args=([bound],), name="credisort-voting", daemon=True)
        self._thread.start()

    def stop(self) -> None:
        self._server.should_exit = True
        self._thread.join()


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
            room = _rooms[path] = Room(Journal(path), state)
            try:
                _listen(state.address.host, [state.address.port]).rooms[state.key] = room
            except InputError as error:
                room.trouble = str(error)
        return _rooms.get(path)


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


def end(path: Path) -> None:
    """Close the vote in this file, if there is one, and delete the file."""
    with _lock:
        if room := _rooms.get(path):
            room.end()
            del _rooms[path]
            _withdraw(room)
            _close_idle_ports()
        path.unlink(missing_ok=True)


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


def _listen(host: str, candidates: Iterable[int]) -> _Listener:
    """A listener on the first of these ports that can be had. Rooms share a port, so a proxy needs to know only one."""
    reason, port = "", 0
    for port in candidates:
        if shared := next((each for each in _listeners if each.address == Address(host=host, port=port)), None):
            return shared
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            bound = socket.create_server((host, port), family=family, backlog=_MOST_CONNECTIONS)
        except OSError as error:
            reason = str(error.strerror).split(" (")[0]
            continue
        _listeners.append(_Listener(bound, host))
        return _listeners[-1]
    raise InputError(f"Voting cannot listen on {host}, port {port}: {reason}. Choose another network, or try again.")


def _withdraw(room: Room) -> None:
    for listener in _listeners:
        listener.rooms.pop(room.state.key, None)


def _close_idle_ports() -> None:
    for listener in [each for each in _listeners if not each.rooms]:
        _listeners.remove(listener)
        listener.stop()
