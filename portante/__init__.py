"""Check an architect's IFC to the Italian building code (NTC 2018).

The public API is what this package exports: everything else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from analysis.model.notes import InputError
    from portante.api import check
    from portante.results.changes import Comparison
    from portante.results.records import Result
    from portante.revisions import compare
    from portante.system import SetupError

__all__ = ["Comparison", "InputError", "Result", "SetupError", "check", "compare"]

# Loaded on first use, so that the command line starts quickly.
_HOMES = {
    "Comparison": "portante.results.changes",
    "InputError": "analysis.model.notes",
    "Result": "portante.results.records",
    "SetupError": "portante.system",
    "check": "portante.api",
    "compare": "portante.revisions",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return __all__
