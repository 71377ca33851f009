"""The stage page's server, on loopback, on a thread of its own, and each open page's connection to it."""

import asyncio
import json
import logging
import socket
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from http import HTTPStatus
from pathlib import Path

from websockets.asyncio.server import ServerConnection, serve
from websockets.datastructures import Headers
from websockets.exceptions import ConnectionClosed
from websockets.frames import CloseCode
from websockets.http11 import Request, Response

from patricia.errors import PatriciaError, SetupError, reason_of
from patricia.io import clock
from patricia.live.session import Session
from patricia.server.link import LOOPBACK
from patricia.translation import tr
from patricia.web.guards import (
    MESSAGES_A_SECOND,
    MOST_MESSAGE_BYTES,
    MOST_PAGES,
    MOST_WAITING_CHANGES,
    AccessGuard,
    RateLimit,
)
from patricia.web.orders import BadOrder, Lane, Orders, SlowOrder
from patricia.web.view import Fields, View, menus_of

REFRESH_SECONDS = 0.04

_SOCKET = "socket"
_PING_SECONDS, _PATIENCE_SECONDS = 1.0, 2.0
_RELISTING_SECONDS = 1.0
_REFUSED = "Este endereço não abre o palco. Use o endereço completo que a Patricia mostrou ao começar.\n"

_quiet = logging.getLogger("patricia.web.socket")
_quiet.disabled = True  # the library would write a traceback over the panel for each stray connection

_STATIC = Path(__file__).parent / "static"
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}


class Workers:
    """Where slow changes are made, so that no key waits for one."""

    def __init__(self) -> None:
        self._lanes = {lane: ThreadPoolExecutor(1, "patricia-page") for lane in Lane}

    async def make(self, change: SlowOrder) -> Fields | None:
        return await asyncio.wrap_future(self._lanes[change.lane].submit(change.make))

    def close(self) -> None:
        for each in self._lanes.values():
            each.shutdown(wait=False, cancel_futures=True)


class Visit:
    """One open page. It is obeyed and kept told of the instrument, until it has gone and its keys are let go."""

    def __init__(self, connection: ServerConnection, session: Session, workers: Workers) -> None:
        self._connection, self._session, self._workers = connection, session, workers
        self._view = View(session)
        self._orders = Orders(session, self._view)
        self._changes: set[asyncio.Task[None]] = set()

    async def run(self) -> None:
        self._begin(SlowOrder(self._menus, Lane.MENUS))
        telling = asyncio.create_task(self._keep_telling())
        try:
            refusal = await self._obey()
        finally:
            telling.cancel()
            with suppress(PatriciaError):  # the instrument has closed, and has let go of everything
                self._orders.let_go()
        if refusal:
            self._session.notices(
                tr(
                    "The page was cut off, since it sent {refusal}. If it does not come back, reload it.",
                    refusal=refusal,
                )
            )
            await self._connection.close(CloseCode.POLICY_VIOLATION)

    def _menus(self) -> Fields:
        self._session.refresh_menus()
        return menus_of(self._session)

    async def _obey(self) -> str | None:
        """Returns what the page did wrong, if that is why it ends."""
        rate_limit = RateLimit(clock.now())
        try:
            async for message in self._connection:
                if not rate_limit.permits(clock.now()):
                    return tr("more than {most} messages a second", most=MESSAGES_A_SECOND)
                change = self._take(message)
                if change:
                    if len(self._changes) >= MOST_WAITING_CHANGES:
                        return tr("more than {most} changes at once", most=MOST_WAITING_CHANGES)
                    self._begin(change)
        except BadOrder:
            return tr("a message that Patricia does not know")
        except ConnectionClosed as closed:
            if closed.sent and closed.sent.code == CloseCode.MESSAGE_TOO_BIG:
                return tr("a message of more than {most:,} bytes", most=MOST_MESSAGE_BYTES)
        return None

    def _take(self, message: str | bytes) -> SlowOrder | None:
        try:
            return self._orders.take(message)
        except PatriciaError as error:
            self._session.notices(str(error))
            return None

    def _begin(self, change: SlowOrder) -> None:
        task = asyncio.create_task(self._make(change))
        self._changes.add(task)
        task.add_done_callback(self._changes.discard)

    async def _make(self, change: SlowOrder) -> None:
        try:
            answer = await self._workers.make(change)
        except (PatriciaError, OSError) as error:
            self._session.notices(str(error))
            answer = self._view.fields()  # a control that the page has moved goes back
        if answer:
            await self._send(answer)

    async def _keep_telling(self) -> None:
        while self._session.instrument.is_open:
            news = self._view.news()
            if news:
                await self._send(news)
            await asyncio.sleep(REFRESH_SECONDS)
        await self._connection.close(CloseCode.GOING_AWAY)

    async def _send(self, fields: Fields) -> None:
        with suppress(ConnectionClosed):
            await self._connection.send(json.dumps(fields))


class StaticFiles:
    """Answers with the files in `static/`. They are read once, so no request ever leads to the disk."""

    def __init__(self, hosts: tuple[str, ...]) -> None:
        self._files = {p.name: (_TYPES[p.suffix], p.read_bytes()) for p in _STATIC.iterdir() if p.suffix in _TYPES}
        self._files[""] = self._files.pop("stage.html")
        sockets = " ".join(f"ws://{host}" for host in hosts)
        # The page may run its own scripts alone. So not even a flaw in it could make a lyric do harm.
        self._policy = (
            f"default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src {sockets}; "
            "base-uri 'none'; form-action 'none'"
        )

    def response(self, name: str) -> Response | None:
        """The file of that name, if there is one. The empty name is the page."""
        if name not in self._files:
            return None
        kind, body = self._files[name]
        headers = {
            "Content-Type": f"{kind}; charset=utf-8",
            "Content-Length": str(len(body)),
            "Content-Security-Policy": self._policy,
            "X-Content-Type-Options": "nosniff",
            "Referrer-Policy": "same-origin",
            "Cache-Control": "no-store",
            "Connection": "close",
        }
        return Response(HTTPStatus.OK, HTTPStatus.OK.phrase, Headers(headers), body)


class PageServer:
    """Serves the page and its socket from the moment that it is made."""

    def __init__(self, session: Session) -> None:
        try:
            listener = socket.create_server((LOOPBACK, 0))
        except OSError as error:
            raise SetupError(
                "The page has no port on {loopback} ({reason}). Check the firewall.",
                loopback=LOOPBACK,
                reason=reason_of(error),
            ) from None
        self._session, self._guard = session, AccessGuard(listener.getsockname()[1])
        self._files, self._workers = StaticFiles(self._guard.hosts), Workers()
        self.url = self._guard.url
        self._pages = 0
        self._loop, self._closing = asyncio.new_event_loop(), asyncio.Event()
        self._thread = threading.Thread(target=self._run, args=[listener], name="patricia-page", daemon=True)
        self._thread.start()

    def close(self) -> None:
        self._loop.call_soon_threadsafe(self._closing.set)
        if threading.current_thread() is not self._thread:
            self._thread.join(_PATIENCE_SECONDS)  # a connection that never says a word could hold it longer
        self._workers.close()
        self._session.editor.typed.save()

    def _run(self, listener: socket.socket) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:
            runner.run(self._serve(listener))

    async def _serve(self, listener: socket.socket) -> None:
        async with serve(
            self._receive,
            sock=listener,
            process_request=self._answer,
            max_size=MOST_MESSAGE_BYTES,
            compression=None,
            ping_interval=_PING_SECONDS,
            ping_timeout=_PATIENCE_SECONDS,
            close_timeout=_PING_SECONDS,
            server_header=None,
            logger=_quiet,
        ):
            session, editor = self._session, self._session.editor
            tending = self._repeat(SlowOrder(editor.tend), REFRESH_SECONDS, lambda: editor.needs_tending)
            relisting = self._repeat(
                SlowOrder(session.refresh_menus, Lane.MENUS), _RELISTING_SECONDS, lambda: self._pages > 0
            )
            chores = [asyncio.create_task(each) for each in (tending, relisting)]
            await self._closing.wait()
            for chore in chores:
                chore.cancel()

    async def _repeat(self, chore: SlowOrder, seconds: float, is_needed: Callable[[], bool]) -> None:
        """It belongs to no page, so the last words of one that has gone are still sung."""
        failure = ""
        while self._session.instrument.is_open:
            try:
                if is_needed():
                    await self._workers.make(chore)
            except Exception as error:
                if self._session.instrument.is_open and repr(error) != failure:
                    self._session.notices(
                        tr("The page met an internal error: {error!r}. Please report it.", error=error)
                    )
                failure = repr(error)
            await asyncio.sleep(seconds)

    def _answer(self, connection: ServerConnection, request: Request) -> Response | None:
        """None goes on to open the socket."""
        name = request.path.partition("?")[0].split("/", 2)[-1]
        refusal = self._guard.refusal(request, needs_origin=name == _SOCKET)
        if refusal:
            return connection.respond(refusal, _REFUSED)
        if name == _SOCKET:
            return None
        return self._files.response(name) or connection.respond(HTTPStatus.NOT_FOUND, _REFUSED)

    async def _receive(self, connection: ServerConnection) -> None:
        if self._pages >= MOST_PAGES:
            return await connection.close(CloseCode.TRY_AGAIN_LATER)
        self._pages += 1
        try:
            await Visit(connection, self._session, self._workers).run()
        except Exception as error:  # the library's own report of it is switched off
            self._session.notices(
                tr("The page was cut off by an internal error: {error!r}. Please report it.", error=error)
            )
        finally:
            self._pages -= 1
