"""Loaded by every process that the service's tests start.

It keeps them on loopback. And where a model is not IFC but one of the words below, it stands in for the engine, so
that a check can be made to take no time, to wait, or to die.
"""

import os
import sys
import time
from pathlib import Path
from types import SimpleNamespace


def stay_on_loopback(event, arguments):
    addressed = event in ("socket.connect", "socket.bind", "socket.sendto") and isinstance(arguments[1], tuple)
    if addressed and arguments[1][0] not in ("127.0.0.1", "::1"):
        os.write(2, f"LEFT LOOPBACK: {event} {arguments[1]}\n".encode())
        raise OSError("the tests stay on loopback")


def act(word, argument):
    if word == "crash":
        os.abort()
    if word == "raise":
        raise ZeroDivisionError("/a/path/of/the/server")
    if word == "hog":
        act.held = b"x" * 300_000_000
    if word == "wait":
        with Path(argument + ".pids").open("a") as pids:
            pids.write(f"{os.getpid()}\n")
    deadline = time.monotonic() + 120
    while word in ("hang", "hog", "wait") and not Path(argument or "never").exists() and time.monotonic() < deadline:
        time.sleep(0.05)


def check(models, job, output, on_stage, **options):
    content = Path(models[0]).read_bytes()
    word, _, argument = content.decode(errors="replace").partition("\n")[0].partition(" ")
    if word not in ("pass", "fail", "crash", "raise", "hog", "hang", "wait", "large"):
        from portante.api import check

        return check(models, job, output, on_stage=on_stage, **options)
    on_stage("solve")
    act(word, argument)
    Path(output).mkdir()
    Path(output, f"{Path(models[0]).stem}.checked.ifc").write_bytes(content * (500_000 if word == "large" else 1))
    seen = {"job": job and Path(job).read_text(), "token": os.environ.get("PORTANTE_TOKEN"), **options}
    Path(output, "results.json").write_text(repr(seen))
    verdict = "fail" if word == "fail" else "pass"
    return SimpleNamespace(verdict=verdict, elements=[], global_checks=[], clashes=[], timings_s={"total": 0.0})


sys.addaudithook(stay_on_loopback)
if "portante.server.cluster.child" in sys.orig_argv:
    import portante

    portante.check = check
