"""Starts everything: the store, the cluster, the background work and the web server."""

import ipaddress
import logging
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import uvicorn

from analysis.model.notes import InputError, Language
from portante.server.cluster.dispatch import Dispatcher
from portante.server.cluster.pool import Pool
from portante.server.cluster.task import Allowance
from portante.server.database import Database, sole_server
from portante.server.intake import Caps
from portante.server.routes import Service
from portante.server.store import Store
from portante.server.tokens import Tokens
from portante.server.watch import Watcher
from portante.server.web import build_app
from portante.server.webhook import Announcer, Webhook

_SHORTEST_PUBLIC_TOKEN = 20
_WATCH_SECONDS, _ANNOUNCE_SECONDS, _AFTER_FAILURE_SECONDS = 2.0, 0.5, 2.0
_GRACE_SECONDS = 5

log = logging.getLogger("portante")


@dataclass(frozen=True)
class Settings:
    host: str
    port: int
    data: Path
    scheduler: str | None
    workers: int
    caps: Caps
    allowance: Allowance
    watch: Path | None
    webhook: Webhook | None
    language: Language
    token: str | None = field(repr=False)


def serve(settings: Settings, on_ready: Callable[[str, str | None], None]) -> None:
    """`on_ready` is given the address and, on the first start with no token chosen, the token that was made."""
    _refuse_mistakes(settings)
    with ExitStack() as stack:
        listener = stack.enter_context(_listening(settings))
        database = stack.enter_context(closing(Database(settings.data)))
        stack.enter_context(sole_server(settings.data))
        store = Store(database, settings.data, settings.caps, settings.allowance, announces=bool(settings.webhook))
        store.sweep()
        pool = stack.enter_context(Pool(settings.scheduler, settings.workers))
        service = Service(store, Tokens(database), Dispatcher(pool, store, waits_for_room=True))
        stack.enter_context(_repeating(service.dispatcher.step, 0))
        if settings.watch:
            stack.enter_context(_repeating(Watcher(settings.watch, service, settings.language).step, _WATCH_SECONDS))
        if settings.webhook:
            stack.enter_context(_repeating(Announcer(settings.webhook, service).step, _ANNOUNCE_SECONDS))
        config = uvicorn.Config(build_app(service), log_level="warning", timeout_graceful_shutdown=_GRACE_SECONDS)
        host = f"[{settings.host}]" if ":" in settings.host else settings.host
        on_ready(f"http://{host}:{listener.getsockname()[1]}/", service.tokens.set_first(settings.token))
        uvicorn.Server(config).run([listener])


def _refuse_mistakes(settings: Settings) -> None:
    token = settings.token
    if token and not (token.isascii() and token.isprintable() and " " not in token):
        raise InputError(
            "PORTANTE_TOKEN must be ASCII with no spaces, or it cannot be sent in a header.",
            "PORTANTE_TOKEN deve essere ASCII e senza spazi, per poter viaggiare in un'intestazione.",
        )
    if token and len(token) < _SHORTEST_PUBLIC_TOKEN and not _is_loopback(settings.host):
        raise InputError(
            f"Beyond this machine, PORTANTE_TOKEN needs {_SHORTEST_PUBLIC_TOKEN} characters or more.",
            f"Fuori da questa macchina, PORTANTE_TOKEN richiede almeno {_SHORTEST_PUBLIC_TOKEN} caratteri.",
        )
    if settings.watch and not settings.watch.is_dir():
        raise InputError(
            f"The folder to watch, {settings.watch}, does not exist: create it.",
            f"La cartella da sorvegliare, {settings.watch}, non esiste: crearla.",
        )
    if settings.watch and settings.data.resolve().is_relative_to(settings.watch.resolve()):
        raise InputError(
            "The data folder is inside the watched folder, where others could read it: choose another with --data.",
            "La cartella dei dati è dentro quella sorvegliata, leggibile da altri: sceglierne un'altra con --data.",
        )


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _listening(settings: Settings) -> socket.socket:
    family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
    try:
        listener = socket.create_server((settings.host, settings.port), family=family, backlog=512)
    except OSError as error:
        where, cause = f"{settings.host}:{settings.port}", str(error.strerror).partition(" (")[0]
        raise InputError(
            f"Cannot listen on {where} ({cause}): choose another --port or --host.",
            f"Impossibile mettersi in ascolto su {where} ({cause}): scegliere un'altra --port o un altro --host.",
        ) from None
    # Connections inherit this. Without it, each small answer waits some 40 ms for an acknowledgement.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def _repeating(step: Callable[[], None], seconds: float) -> Iterator[None]:
    """In the background. No failure ends it: what went wrong is logged, once while it lasts."""
    stopping = threading.Event()

    def repeat() -> None:
        complaint = None
        while not stopping.wait(_AFTER_FAILURE_SECONDS if complaint else seconds):
            try:
                step()
                complaint = None
            except Exception as error:
                if complaint != repr(error):
                    log.error("%s failed, and will be tried again: %r", step.__qualname__, error)
                complaint = repr(error)

    thread = threading.Thread(target=repeat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stopping.set()
        thread.join(_GRACE_SECONDS)
