"""Who may reach the stage page, and how much they may send."""

import secrets
from http import HTTPStatus

from websockets.http11 import Request

from patricia.server.link import LOOPBACK

MOST_MESSAGE_BYTES = 100_000
"""The longest text that is sung fits, even if JSON spends six bytes on each character."""
MESSAGES_A_SECOND = 300
MOST_WAITING_CHANGES = 20
MOST_PAGES = 8


class AccessGuard:
    """Lets in only requests that know the secret, were addressed to this computer, and come from no other site."""

    def __init__(self, port: int) -> None:
        self._secret = secrets.token_urlsafe(24)
        self.hosts = (f"{LOOPBACK}:{port}", f"localhost:{port}")
        self.url = f"http://{self.hosts[0]}/{self._secret}/"

    def refusal(self, request: Request, needs_origin: bool) -> HTTPStatus | None:
        hosts, origins = request.headers.get_all("Host"), request.headers.get_all("Origin")
        # Another site can point a name of its own at this computer, and is then its own origin.
        if len(hosts) != 1 or hosts[0] not in self.hosts:
            return HTTPStatus.FORBIDDEN
        if (origins or needs_origin) and origins != [f"http://{hosts[0]}"]:
            return HTTPStatus.FORBIDDEN
        given = request.path.removeprefix("/").partition("/")[0].encode(errors="replace")
        return None if secrets.compare_digest(given, self._secret.encode()) else HTTPStatus.FORBIDDEN


class RateLimit:
    """Counts a connection's messages. A second's worth may come at once."""

    def __init__(self, now: float) -> None:
        self._left, self._counted_at = float(MESSAGES_A_SECOND), now

    def permits(self, now: float) -> bool:
        self._left = min(MESSAGES_A_SECOND, self._left + (now - self._counted_at) * MESSAGES_A_SECOND) - 1
        self._counted_at = now
        return self._left >= 0
