"""The routes that phones use. They reach only the rooms that they are given, and each room only by its key."""

import asyncio
import base64
import hashlib
import secrets
from collections.abc import Awaitable, Callable, Mapping
from functools import cache
from importlib.resources import files
from typing import Annotated, TypeVar

from pydantic import BaseModel, Field, ValidationError
from starlette.applications import Starlette
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from mcda_core.errors import InputError
from mcda_core.problem.ballot import Abstention
from mcda_core.voting.allowance import Allowance
from mcda_core.voting.room import MOST_MEMBERS, NotSaved, Room
from mcda_core.voting.state import Member
from mcda_core.voting.view import phone_view

LARGEST_BODY = 2048
_SECONDS_FOR_A_BODY = 10
_SHORTEST_TOKEN = 32
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    # 200 open connections would use up the files that macOS lets a program open, and autosave needs some.
    "Connection": "close",
}

_Body = TypeVar("_Body", bound=BaseModel)


class _TextBody(BaseModel):
    text: str


class _VoteBody(BaseModel):
    question: int
    shares: tuple[Annotated[int, Field(strict=True)], ...] | Abstention
    layout: int | None = None


class _Refusal(Exception):
    def __init__(self, status: int, message: str, **more: object) -> None:
        super().__init__(message)
        self.status, self.more = status, more


def voting_app(rooms: Mapping[str, Room]) -> Starlette:
    """The web app for phones. `rooms` maps keys to rooms, which may come and go while the app runs."""
    endpoints = _Endpoints(rooms)
    routes = [
        Route("/", _guarded(endpoints.page)),
        Route("/code", _guarded(endpoints.code), methods=["POST"]),
        Route("/r/{key}", _guarded(endpoints.page)),
        Route("/r/{key}/state", _guarded(endpoints.state)),
        Route("/r/{key}/join", _guarded(endpoints.join), methods=["POST"]),
        Route("/r/{key}/vote", _guarded(endpoints.vote), methods=["POST"]),
    ]
    return Starlette(routes=routes)


class _Endpoints:
    """A handler for each route, with the rate limits that they share."""

    def __init__(self, rooms: Mapping[str, Room]) -> None:
        self._rooms = rooms
        self._member_requests = Allowance(burst=30, rate=5)
        # A whole room may come from one address, and each arrival takes four requests.
        self._stranger_requests = Allowance(burst=6 * MOST_MEMBERS, rate=30)
        self._wrong_codes = Allowance(burst=10, rate=1 / 30)
        self._all_wrong_codes = Allowance(burst=100, rate=1 / 5)

    async def page(self, request: Request) -> Response:
        """The phone's page. It is the same for every key, right or wrong, and its script asks for the rest."""
        self._check_rate(request, None)
        page, policy = _page()
        return HTMLResponse(page, headers={"Content-Security-Policy": policy})

    async def code(self, request: Request) -> Response:
        """Exchange the short code that is shown on the screen for its room's key."""
        self._check_rate(request, None)
        typed = "".join(filter(str.isalnum, (await _body(request, _TextBody)).text)).upper().encode()
        if not (self._wrong_codes.has_turn(_client(request)) and self._all_wrong_codes.has_turn(None)):
            raise _Refusal(429, "Too many wrong codes. Scan the QR code instead, or wait a minute.")
        for key, room in list(self._rooms.items()):
            if secrets.compare_digest(room.state.code.encode(), typed) and not room.has_ended:
                return JSONResponse({"key": key})
        self._wrong_codes.take_turn(_client(request))
        self._all_wrong_codes.take_turn(None)
        raise _Refusal(404, "That is not the code on the screen. Check it, and try again.")

    async def state(self, request: Request) -> Response:
        room, member = self._identify(request)
        _check_not_ended(room, member)
        return await _answer(request, room, member)

    async def join(self, request: Request) -> Response:
        room, member = self._identify(request)
        _check_not_ended(room, member)
        if len(token := request.headers.get("x-voter", "")) < _SHORTEST_TOKEN:
            raise _Refusal(400, "This phone did not say which it is. Reload the page.")
        return await _answer(request, room, room.join(token, (await _body(request, _TextBody)).text))

    async def vote(self, request: Request) -> Response:
        room, member = self._identify(request)
        if member is None:
            _check_not_ended(room, None)
            raise _Refusal(403, "You are not in this vote. Join it first.")
        cast = await _body(request, _VoteBody)
        with room.lock:
            _check_not_ended(room, member, counted=room.has_counted(member, cast.question, cast.shares, cast.layout))
            room.vote(member, cast.question, cast.shares, cast.layout)
        return await _answer(request, room, member)

    def _identify(self, request: Request) -> tuple[Room, Member | None]:
        """The room that the address names, and the member whose phone is asking, if it has joined."""
        room = self._rooms.get(request.path_params["key"])
        member = room.member_with(request.headers.get("x-voter", "")) if room else None
        self._check_rate(request, member)
        if room is None:
            raise _Refusal(410, "No vote is open at this address.")
        return room, member

    def _check_rate(self, request: Request, member: Member | None) -> None:
        """Count this request against the member's phone, or against a stranger's address, and refuse one too many."""
        if member:
            allowed = self._member_requests.take_turn(member.phone)
        else:
            allowed = self._stranger_requests.take_turn(_client(request))
        if not allowed:
            raise _Refusal(429, "That was too much at once. Wait a moment.")


def _check_not_ended(room: Room, member: Member | None, **more: object) -> None:
    with room.lock:
        if room.has_ended:
            if member:
                room.yet_to_hear.discard(member.id)
            raise _Refusal(410, "Voting has ended.", ended=True, **more)


def _guarded(handle: Callable[[Request], Awaitable[Response]]) -> Callable[[Request], Awaitable[Response]]:
    """Wrap a handler, so that a refusal becomes a JSON error and every response gets `_HEADERS`."""

    async def guarded(request: Request) -> Response:
        try:
            response = await handle(request)
        except _Refusal as refusal:
            response = JSONResponse({"error": str(refusal), **refusal.more}, refusal.status)
        except NotSaved as failure:
            trouble = "has a full disk" if failure.disk_is_full else "cannot write to its disk"
            response = JSONResponse({"error": f"The facilitator's computer {trouble}, so it cannot save votes."}, 503)
        except InputError as error:
            response = JSONResponse({"error": str(error)}, 409)
        response.headers.update(_HEADERS)
        return response

    return guarded


async def _answer(request: Request, room: Room, member: Member | None) -> Response:
    place = request.query_params.get("place", "")
    view = phone_view(room, member, int(place) if place.isdecimal() and len(place) < 9 else None)
    # Whatever a phone shows as received must be on the disk itself.
    if not room.journal.is_flushed:
        await run_in_threadpool(room.flush)
    return JSONResponse(view)


async def _body(request: Request, layout: type[_Body]) -> _Body:
    data = b""
    try:
        async with asyncio.timeout(_SECONDS_FOR_A_BODY):
            async for chunk in request.stream():
                if len(data := data + chunk) > LARGEST_BODY:
                    raise _Refusal(413, "That is too long.")
        return layout.model_validate_json(data)
    except (TimeoutError, ClientDisconnect):
        raise _Refusal(408, "That did not arrive whole.") from None
    except ValidationError:
        raise _Refusal(400, "That was not understood. Reload the page.") from None


def _client(request: Request) -> str:
    return request.client.host if request.client else ""


@cache
def _page() -> tuple[str, str]:
    """The phone's page with its script and styles inlined, and the security policy that lets only those run."""
    folder = files(__package__) / "page"
    page, style, script = ((folder / f"phone.{kind}").read_text(encoding="utf-8") for kind in ("html", "css", "js"))
    for tag, text in (("style", style), ("script", script)):
        page = page.replace(f"<{tag}></{tag}>", f"<{tag}>{text}</{tag}>")
    hashes = [base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() for text in (style, script)]
    sources = f"style-src 'sha256-{hashes[0]}'; script-src 'sha256-{hashes[1]}'; connect-src 'self'; img-src data:"
    return page, f"default-src 'none'; {sources}; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
