"""Where on someone else's server the voice goes, from what they hand us: supriya's objects, or plain numbers."""

from dataclasses import dataclass

from supriya import AddAction, BaseServer, Bus, BusGroup, CalculationRate, Group, Synth
from supriya.enums import BootStatus

from patricia.errors import InputError, ServerError, described
from patricia.server.link import LOOPBACK
from patricia.server.numbers import GuestNumbers, Numbers
from patricia.translation import tr


@dataclass(frozen=True)
class Placing:
    """The bus that we sing into, and where our group goes among the server's nodes."""

    out: int = 0
    is_mono: bool = False
    target: int = 0
    action: AddAction = AddAction.ADD_TO_TAIL
    host: BaseServer | None = None

    def numbers(self) -> Numbers:
        return GuestNumbers(self.host) if self.host else Numbers()


def address_of(server: object) -> str | None:
    if server is None or isinstance(server, str):
        return server
    if not isinstance(server, BaseServer):
        raise InputError(
            tr(
                '`server` is a supriya Server, or text such as "127.0.0.1:57110", not {server}.',
                server=described(server),
            )
        )
    if server.boot_status is not BootStatus.ONLINE:
        raise ServerError(tr("That supriya server is not running. Call its `boot()` first."))
    host = server.options.ip_address
    return f"{LOOPBACK if host == '0.0.0.0' else host}:{server.options.port}"


def placing_of(server: object, out: object, target: object) -> Placing:
    host = server if isinstance(server, BaseServer) else None
    if out is None and target is None:
        return Placing(host=host)
    if server is None:
        raise InputError(tr("`out` and `target` are on a server of your own. Give that too, as `server`."))
    for name, given in {"out": out, "target": target}.items():
        if host and isinstance(given, Bus | BusGroup | Group | Synth) and given.context is not host:
            raise InputError(
                tr("`{name}` belongs to another server. Make it on the one that you give as `server`.", name=name)
            )
    is_bus = isinstance(out, Bus | BusGroup) and out.calculation_rate is CalculationRate.AUDIO
    if not (is_bus or out is None or _is_id(out)):
        raise InputError(
            tr("`out` is an audio-rate Bus or BusGroup, or a bus's number, not {out}.", out=described(out))
        )
    if not (isinstance(target, Group | Synth) or target is None or _is_id(target)):
        raise InputError(
            tr(
                "`target` is a Group, a Synth to go before, or a group's number, not {target}.",
                target=described(target),
            )
        )
    is_mono = isinstance(out, Bus) or (isinstance(out, BusGroup) and out.count == 1)
    # At the head, it is heard by every effect that is there already.
    action = AddAction.ADD_BEFORE if isinstance(target, Synth) else AddAction.ADD_TO_HEAD
    return Placing(_id_of(out), is_mono, _id_of(target), action, host)


def _is_id(given: object) -> bool:
    return isinstance(given, int) and not isinstance(given, bool) and 0 <= given < 2**31


def _id_of(given: object) -> int:
    return given.id_ if isinstance(given, Bus | BusGroup | Group | Synth) else given if isinstance(given, int) else 0
