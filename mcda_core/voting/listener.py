"""A web server for phones on one port, in a thread of its own, with the rooms that it serves."""

import asyncio
import socket
import threading

from mcda_core.voting.addresses import public_url
from mcda_core.voting.room import Room
from mcda_core.voting.state import Address

_SECONDS_TO_STOP = 5


class Listener:
    """Raises `OSError` if the port cannot be had."""

    def __init__(self, host: str, port: int) -> None:
        # The web server is slow to import, and most sessions never need it.
        from mcda_core.voting.connections import BACKLOG, Server
        from mcda_core.voting.web import voting_app

        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self._socket = socket.create_server((host, port), family=family, backlog=BACKLOG)
        self.address = Address(host=host, port=self._socket.getsockname()[1])
        self.rooms: dict[str, Room] = {}
        self._server = Server(voting_app(self.rooms), behind_proxy=bool(public_url()))
        self._thread = threading.Thread(target=self._run, name="credisort-voting", daemon=True)
        self._thread.start()

    @property
    def is_alive(self) -> bool:
        """A loop can close its listening socket and run on, so a live thread is not enough."""
        return self._thread.is_alive() and self._socket.fileno() >= 0

    def stop(self) -> None:
        self._server.should_exit = True
        self._thread.join(_SECONDS_TO_STOP)
        self._socket.close()

    def _run(self) -> None:
        # The default loop on Windows closes the listening socket when a client drops while it is being accepted.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(self._server.serve([self._socket]))
