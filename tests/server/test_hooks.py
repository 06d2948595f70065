"""The watched folder and the webhook."""

import hashlib
import hmac
import json
import os
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from analysis.model.notes import InputError
from portante.server.webhook import Webhook
from tests.server.harness import serving, until

SECRET = "shared-secret"


@contextmanager
def receiver(answers=()):
    """Yields its address and what it has been sent. It answers 200 once the statuses given are used up."""
    received, answers = [], list(answers)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(answers.pop(0) if answers else 200)
            self.send_header("Location", "/elsewhere")
            self.end_headers()
            received.append((self.path, self.headers, body))

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/hook?from=portante", received
        server.shutdown()


def test_dropped_models_are_checked_once_and_announced_with_a_signature(tmp_path):
    inbox = tmp_path / "inbox"
    (inbox / "Scuola/clash_with").mkdir(parents=True)
    files = {"rev1.ifc": "pass", "project.portante.toml": "# shared", "clash_with/mep.ifc": "x", "~lock.ifc": "pass"}
    for name, content in files.items():
        (inbox / "Scuola" / name).write_text(content)
    (tmp_path / "private.ifc").write_text("pass")
    if os.name != "nt":
        (inbox / "Scuola/link.ifc").symlink_to(tmp_path / "private.ifc")
    with receiver([307]) as (address, received):
        options, secret = ("--watch", inbox, "--webhook", address), {"PORTANTE_WEBHOOK_SECRET": SECRET}
        with serving(tmp_path, *options, **secret) as server:
            until(lambda: len(received) == 2)
            [first] = server.history("Scuola")
            assert (first["models"], first["job"], first["clash_with"]) == (
                ["rev1.ifc"], "project.portante.toml", ["mep.ifc"],
            )  # fmt: skip
        with serving(tmp_path, *options, **secret) as server:
            (inbox / "Scuola/rev2.ifc").write_text("fail")
            until(lambda: len(received) == 3)
            (inbox / "Scuola/rev2.ifc").write_text("pass\nmended")
            until(lambda: len(received) == 4)
            assert [check["verdict"] for check in server.history("Scuola")] == ["pass", "fail", "pass"]
    # The redirect was not followed: the first message came twice, to the same address.
    assert {path for path, *_ in received} == {"/hook?from=portante"}
    messages = [json.loads(body) for *_, body in received]
    assert [(message["verdict"], message["previous"]) for message in messages[:3]] == [
        ("pass", None), ("pass", None), ("fail", first["id"]),
    ]  # fmt: skip
    for _, headers, body in received:
        digest = hmac.new(SECRET.encode(), headers["Portante-Timestamp"].encode() + b"." + body, hashlib.sha256)
        assert headers["Portante-Signature"] == f"sha256={digest.hexdigest()}"


@pytest.mark.parametrize(
    ("url", "secret"),
    [("ftp://127.0.0.1/", "s"), ("127.0.0.1/hook", "s"), ("http://127.0.0.1:x/", "s"), ("http://127.0.0.1/", "")],
)
def test_a_webhook_needs_a_web_address_and_a_secret(url, secret):
    with pytest.raises(InputError, match="webhook"):
        Webhook(url, secret)
