"""The results as objects of a document. Documents store these classes by name: never rename or move them."""

from __future__ import annotations

import re
import tempfile
import unicodedata
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator, Sequence

from pivy import coin

from ..client.listing import check_figures, check_source, facts
from ..client.picture import UTILISATION
from ..client.results import Results
from ..client.words import ratio, say
from .qt import QtCore, icon

_READ_ONLY, _HIDDEN = 1, 2
_OUTPUT = 8
"""A property whose changes call for no recompute."""
_MODE = "Results"


class _Stateless:
    """All that is stored is in properties."""

    def dumps(self) -> None:
        return None

    def loads(self, _state: None) -> None:
        return None

    __getstate__, __setstate__ = dumps, loads


class CheckResults(_Stateless):
    _results: Results | None = None

    def results(self, holder: Any) -> Results:
        if self._results is None:
            self._results = Results.open(Path(holder.Archive))
        return self._results

    def onDocumentRestored(self, _holder: Any) -> None:
        QtCore.QTimer.singleShot(0, _wake)


class CheckedElement(_Stateless):
    pass


class _Drawn(_Stateless):
    """`root` is filled by the drawing."""

    root: Any = None

    def attach(self, view: Any) -> None:
        self.view, self.root = view, coin.SoSeparator()
        view.addDisplayMode(self.root, _MODE)

    def getDisplayModes(self, _view: Any) -> list[str]:
        return [_MODE]

    def getDefaultDisplayMode(self) -> str:
        return _MODE


class CheckResultsView(_Drawn):
    drawn: Any = None
    """The settings that `root` and the elements show."""

    def getIcon(self) -> str:
        return icon("portante")

    def onDelete(self, view: Any, _parts: Any) -> bool:
        remove_elements(view.Object)
        return True


class CheckedElementView(_Drawn):
    def getIcon(self) -> str:
        return icon(getattr(self.view.Object, "Verdict", "") or "other")


def _wake() -> None:
    from .session import session

    session().refresh()


def holder_in(document: Any) -> Any:
    """The object that holds a document's results, if it has any."""
    groups = document.findObjects("App::DocumentObjectGroup") if document else ()
    return next((each for each in groups if isinstance(getattr(each, "Proxy", None), CheckResults)), None)


def elements_of(holder: Any) -> dict[int, Any]:
    return {each.Row: each for each in holder.Document.findObjects("App::FeaturePython") if is_element(each)}


def is_element(candidate: Any) -> bool:
    return isinstance(getattr(candidate, "Proxy", None), CheckedElement)


@contextmanager
def transaction(document: Any, name: str) -> Iterator[None]:
    """One step to undo, and no change at all if it fails."""
    document.UndoMode = 1
    document.openTransaction(name)
    try:
        yield
    except BaseException:
        document.abortTransaction()
        raise
    document.commitTransaction()


def add_results(document: Any, results: Results, source: str, fingerprint: str, others: Sequence[str]) -> None:
    """In place of earlier ones. `source` is the IFC file that was checked, and `fingerprint` that of the document."""
    earlier = holder_in(document)
    if earlier is not None:
        remove_elements(earlier)
        document.removeObject(earlier.Name)
    holder = document.addObject("App::DocumentObjectGroupPython", "PortanteResults")
    holder.Label = say("Portante results", "Risultati di Portante")
    holder.Proxy, holder.ViewObject.Proxy = CheckResults(), CheckResultsView()
    with tempfile.TemporaryDirectory() as folder:
        results.archive(Path(folder) / "portante.zip")
        _add(holder, "FileIncluded", "Archive", str(Path(folder) / "portante.zip"))
    _add(holder, "String", "Verdict", results.record["verdict"], _READ_ONLY)
    _add(holder, "String", "Engine", results.record["program"], _READ_ONLY)
    _add(holder, "File", "Source", source, 0)
    _add(holder, "StringList", "ClashWith", list(others), 0)
    _add(holder, "String", "Fingerprint", fingerprint)
    _add(holder, "String", "Colouring", UTILISATION)
    _add(holder, "Float", "Deformation", 1.0)
    for name in ("Analytical", "Bars", "NonStructural"):
        _add(holder, "Bool", name, False)
    holder.Group = list(_add_elements(document, results))
    for each in (holder, *holder.Group):
        each.purgeTouched()


def remove_elements(holder: Any) -> None:
    elements = elements_of(holder).values()
    holder.Group = [each for each in holder.Group if not is_element(each)]
    for element in elements:
        holder.Document.removeObject(element.Name)


def _add_elements(document: Any, results: Results) -> Iterator[Any]:
    """The worst first. Furniture and the like has no solid, and gets no object."""
    with_solid = set(results.drawn(results.scene["solids"]["element"]))
    rank = {"fail": 0, "unchecked": 1, "pass": 2, None: 3}
    listed = [(row, each) for row, each in enumerate(results.elements) if row in with_solid or each["status"]]
    names: Counter[str] = Counter()
    for row, element in sorted(listed, key=lambda pair: (rank[pair[1]["status"]], -(pair[1]["utilisation"] or 0))):
        added = document.addObject("App::FeaturePython", f"Checked{row}")
        # FreeCAD would renumber a label that is taken, and "Wall 1" would become another wall.
        figure = "?" if element["status"] == "unchecked" else ratio(element["utilisation"]) or "–"
        label = f"{element['name']} [{figure}]"
        names[label] += 1
        added.Label = label if names[label] == 1 else f"{label} ({names[label]})"
        _add(added, "Integer", "Row", row)
        _add(added, "String", "Verdict", element["status"] or "")
        _add(added, "String", "GlobalId", element["guid"], _READ_ONLY)
        _describe(added, element)
        added.Proxy, added.ViewObject.Proxy = CheckedElement(), CheckedElementView()
        # Selection would otherwise turn a failing element green.
        added.ViewObject.SelectionStyle = "BoundBox"
        yield added


def _describe(added: Any, element: dict[str, Any]) -> None:
    for name, (label, value) in facts(element).items():
        _add(added, "String", name, value, _READ_ONLY, tip=label)
    for check in element["checks"]:
        value = f"{check_figures(check)} ({check_source(check)})"
        tip = "\n".join([check["title"], check["formula"], *check["inputs"]])
        _add(added, "String", _free_name(added, check["title"]), value, _READ_ONLY, say("Checks", "Verifiche"), tip)
    if element["bars"]:
        rows = ["; ".join(row) for row in element["bars"]]
        _add(added, "StringList", "BarSchedule", rows, _READ_ONLY, tip="\n".join(rows))


def _free_name(owner: Any, title: str) -> str:
    """The property view puts the spaces back."""
    words = re.findall("[A-Za-z0-9]+", unicodedata.normalize("NFKD", title).encode("ascii", "ignore").decode())
    name = (
        "".join(word[0].upper() + word[1:] for word in words if len(word) > 1 or not word.islower()).lstrip(
            "0123456789"
        )
        or "Check"
    )
    while hasattr(owner, name):
        name += "_"
    return name


def _add(
    owner: Any, kind: str, name: str, value: Any, mode: int = _HIDDEN, group: str = "Portante", tip: str = ""
) -> None:
    # A tooltip is shown as HTML if it looks like it.
    owner.addProperty(f"App::Property{kind}", name, group, tip.replace("<", "‹"), _OUTPUT)
    setattr(owner, name, value)
    owner.setEditorMode(name, mode)
