"""The web server's limits on connections, so that those which say nothing cannot keep a phone out."""

import asyncio
import socket
from collections import Counter
from typing import Any

import uvicorn
from starlette.types import ASGIApp
from uvicorn.protocols.http.h11_impl import H11Protocol

BACKLOG = 1000
MOST_IDLE = 150
"""macOS lets a program open 256 files, and autosave needs some."""
_MOST_CONNECTIONS = 400
"""On Windows, a selector loop fails with more than 512 sockets."""
_ACCEPTED_AT_ONCE = 16
_LONGEST_SECONDS = 15.0
"""A phone makes one request on each connection, and gives up on it well before this."""


class Server(uvicorn.Server):
    def __init__(self, app: ASGIApp, behind_proxy: bool) -> None:
        config = uvicorn.Config(
            app,
            http=_Connection,
            # The app's own server has set up the logging that both share, and its log must not hold keys.
            log_config=None,
            access_log=False,
            lifespan="off",
            ws="none",
            server_header=False,
            proxy_headers=behind_proxy,
            backlog=_ACCEPTED_AT_ONCE,
            limit_concurrency=_MOST_CONNECTIONS,
            timeout_graceful_shutdown=1,
        )
        super().__init__(config)

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        # asyncio has one number for how many connections may queue and for how many it accepts before it looks at any.
        # The queue must hold a whole room, but so large a gulp would pass every limit.
        await super().startup(sockets)
        for each in sockets or ():
            each.listen(BACKLOG)


class _Connection(H11Protocol):
    """It is closed when its time is up, or sooner if it is idle and too many others are."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._since = self.loop.time()

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._deadline = self.loop.call_later(_LONGEST_SECONDS, transport.abort)
        if len(self.connections) > MOST_IDLE:
            self._make_room()

    def _make_room(self) -> None:
        idle = [each for each in self.connections if isinstance(each, _Connection) and each._is_idle]
        if len(idle) > MOST_IDLE:
            # Whoever holds the most gives up their oldest, so a slow phone at another address keeps its place.
            held = Counter(each._host for each in idle)
            min(idle, key=lambda each: (-held[each._host], each._since)).transport.abort()

    def connection_lost(self, exc: Exception | None) -> None:
        self._deadline.cancel()
        super().connection_lost(exc)

    @property
    def _host(self) -> str:
        return self.client[0] if self.client else ""

    @property
    def _is_idle(self) -> bool:
        """It is open, and no whole request on it is waiting for an answer."""
        is_being_served = self.cycle is not None and not (self.cycle.more_body or self.cycle.response_complete)
        return not (is_being_served or self.transport.is_closing())
