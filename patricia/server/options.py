"""Where live sound goes."""

from dataclasses import dataclass, field

from patricia.errors import InputError, excerpt
from patricia.server.guest import Placing

DEFAULT_PERIOD = 256


@dataclass(frozen=True)
class ServerOptions:
    """Which server to use or to start, and on which device."""

    server: str | None = None
    """HOST:PORT of a scsynth that is already running. Without it we boot our own."""
    supernova: bool = False
    period: int | None = None
    device: str | None = None
    listens: bool = False
    """The audio input is wanted too."""
    placing: Placing = field(default_factory=Placing)

    def __post_init__(self) -> None:
        if self.period is not None and self.period not in [2**power for power in range(6, 13)]:
            raise InputError(
                "The period must be a power of two from 64 to 4096 frames, not {period}.", period=self.period
            )
        if self.server and (self.supernova or self.period or self.device):
            raise InputError("A server that already runs has its own program, period and device. Leave those out.")

    @property
    def address(self) -> tuple[str, int] | None:
        if self.server is None:
            return None
        host, _, port = self.server.rpartition(":")
        if not (host and port.isascii() and port.isdigit() and 0 < int(port[:6]) < 65536):
            raise InputError("{server} is not HOST:PORT. Write as in 127.0.0.1:57110.", server=excerpt(self.server))
        return host.strip("[]"), int(port)
