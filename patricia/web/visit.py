"""One open page, from when it connects until it has gone and its keys are let go."""

import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from websockets.asyncio.server import ServerConnection
from websockets.exceptions import ConnectionClosed
from websockets.frames import CloseCode

from patricia.errors import PatriciaError
from patricia.io import clock
from patricia.live.session import Session
from patricia.translation import tr
from patricia.web.guards import MESSAGES_A_SECOND, MOST_MESSAGE_BYTES, MOST_WAITING_CHANGES, RateLimit
from patricia.web.orders import BadOrder, Lane, Orders, SlowOrder
from patricia.web.view import Fields, View, menus_of

REFRESH_SECONDS = 0.04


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
    """Obeys a page's messages, and keeps it told of the instrument."""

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
