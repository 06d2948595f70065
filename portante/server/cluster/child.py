"""The process of one check: `python -m portante.server.cluster.child`, in the folder that holds its files.

It reads its order as a line of JSON, and reports in lines of JSON that begin with the mark that it was given.
"""

import json
import os
import sys
import threading
import traceback
from collections import Counter
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import portante
from analysis.model.notes import InputError, Text
from portante.system import SetupError, reuse_freed_memory

if TYPE_CHECKING:
    from portante.results.records import Result

OUTPUT = "results"
_INTERNAL = Text("Internal error in Portante. Please report it.", "Errore interno di Portante. Si prega di segnalarlo.")
_NO_MEMORY = Text(
    "Out of memory: give a larger [mesh] size in the job file.",
    "Memoria esaurita: aumentare [mesh] size nel file di lavoro.",
)


def main() -> None:
    order = json.loads(sys.stdin.buffer.readline())
    mark = order.pop("mark")
    reuse_freed_memory()
    threading.Thread(target=_leave_with_parent, daemon=True).start()

    def report(event: dict[str, Any]) -> None:
        print(f"\n{mark}{json.dumps(event)}", flush=True)

    try:
        models, job = order.pop("models"), order.pop("job")
        result = portante.check(models, job, OUTPUT, **order, on_stage=lambda stage: report({"stage": stage}))
    except Exception as error:
        state, message = _failure(error)
        if state == "error":
            traceback.print_exc()
        report({"state": state, "message": message and asdict(message)})
    else:
        report({"state": "done", "summary": _summary(result)})
    # Tearing down the engine's libraries takes time, and can crash after all is well.
    os._exit(0)


def _leave_with_parent() -> None:
    """The pipe closes however the parent dies."""
    if os.name == "nt":
        # A blocked read of standard input there would stall the loading of libraries.
        import psutil

        psutil.Process().parent().wait()
    else:
        os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _failure(error: Exception) -> tuple[str, Text | None]:
    from portante.folder import is_out_of_room

    if is_out_of_room(error) or is_out_of_room(error.__context__):
        return "no room", None
    if isinstance(error, InputError | SetupError):
        return "refused" if isinstance(error, InputError) else "error", error.text
    return "error", _NO_MEMORY if isinstance(error, MemoryError) else _INTERNAL


def _summary(result: "Result") -> dict[str, str | float | None]:
    statuses = Counter(element.status for element in result.elements)
    checks = [*result.global_checks, *(check for element in result.elements for check in element.checks)]
    worst = max(checks, key=lambda check: check.utilisation, default=None)
    return {
        "verdict": result.verdict,
        "passed": statuses["pass"],
        "failed": statuses["fail"],
        "unchecked": statuses["unchecked"],
        "clashes": len(result.clashes),
        "utilisation": worst.utilisation if worst else None,
        "governing": worst.title if worst else None,
        "seconds": result.timings_s["total"],
    }


if __name__ == "__main__":
    main()
