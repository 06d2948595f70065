"""Tells the operator's address of each finished check, at least once, with a signature."""

import hashlib
import hmac
import http.client
import json
import logging
import time
from collections import Counter
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

from analysis.model.notes import InputError
from portante.revisions import compare
from portante.server.records import status_of
from portante.server.routes import Service
from portante.server.store import Stored

SECRET_VARIABLE = "PORTANTE_WEBHOOK_SECRET"
_TIMEOUT_SECONDS = 10
_LONGEST_PAUSE = 3600
_ATTEMPTS = 36
"""With pauses that double up to an hour, about a day."""
_STATES = ("new", "persisting", "resolved", "unverified")

log = logging.getLogger("portante")


@dataclass(frozen=True)
class Webhook:
    url: str
    secret: str = field(repr=False)

    def __post_init__(self) -> None:
        if not _is_web_address(self.url):
            raise InputError(
                "The webhook must be an http:// or https:// address, with no user name in it.",
                "Il webhook deve essere un indirizzo http:// o https://, senza nome utente.",
            )
        if not self.secret:
            raise InputError(
                f"The webhook needs a secret to sign with: set {SECRET_VARIABLE}.",
                f"Il webhook richiede un segreto per la firma: impostare {SECRET_VARIABLE}.",
            )

    def post(self, body: bytes) -> None:
        """Follows no redirect: it goes to the address that the operator gave, or nowhere."""
        address, moment = urlsplit(self.url), str(int(time.time()))
        digest = hmac.new(self.secret.encode(), f"{moment}.".encode() + body, hashlib.sha256).hexdigest()
        headers = {"Portante-Timestamp": moment, "Portante-Signature": f"sha256={digest}"}
        kind = http.client.HTTPSConnection if address.scheme == "https" else http.client.HTTPConnection
        target = (address.path or "/") + (f"?{address.query}" if address.query else "")
        with closing(kind(address.netloc, timeout=_TIMEOUT_SECONDS)) as connection:
            connection.request("POST", target, body, {"Content-Type": "application/json", **headers})
            status = connection.getresponse().status
        if not 200 <= status < 300:
            raise http.client.HTTPException(f"it answered {status}")


class Announcer:
    def __init__(self, webhook: Webhook, service: Service) -> None:
        self._webhook, self._service = webhook, service
        self._failures: Counter[str] = Counter()
        self._not_before: dict[str, float] = {}

    def step(self) -> None:
        for check in self._service.store.unannounced():
            if self._not_before.get(check.id, 0) <= time.monotonic():
                self._announce(check)

    def _announce(self, check: Stored) -> None:
        try:
            self._webhook.post(json.dumps(self._message(check)).encode())
        except (OSError, http.client.HTTPException) as error:
            self._failures[check.id] += 1
            failures = self._failures[check.id]
            log.warning("The webhook for check %s failed (%s), attempt %d of %d", check.id, error, failures, _ATTEMPTS)
            if failures < _ATTEMPTS:
                self._not_before[check.id] = time.monotonic() + min(2 ** (failures - 1), _LONGEST_PAUSE)
                return
        # Should the disk be too full to record this, the receiver is not told again every second.
        self._not_before[check.id] = time.monotonic() + _LONGEST_PAUSE
        self._service.store.mark_announced(check)
        del self._not_before[check.id], self._failures[check.id]

    def _message(self, check: Stored) -> dict[str, Any]:
        status = status_of(check, self._service.store, self._service.dispatcher, check.order.language)
        return {"event": "check.finished", **status.model_dump(mode="json"), "changes": self._changes(check)}

    def _changes(self, check: Stored) -> dict[str, dict[str, int]] | None:
        store = self._service.store
        if check.state != "done" or (earlier := store.previous(check)) is None:
            return None
        try:
            found = compare(store.results(earlier), store.results(check))
        except InputError as error:
            log.warning("Check %s cannot be compared with the one before: %s", check.id, error)
            return None
        states = {"failures": [one.state for one in found.failures], "clashes": [one.state for one in found.clashes]}
        return {kind: {state: [*map(str, seen)].count(state) for state in _STATES} for kind, seen in states.items()}


def _is_web_address(url: str) -> bool:
    try:
        address = urlsplit(url)
        plain = url.isascii() and " " not in url and address.username is None and address.port != 0
    except ValueError:
        return False
    return plain and address.scheme in ("http", "https") and bool(address.hostname)
