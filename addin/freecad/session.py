"""Keeps the engine, the active document, its selection and the panel in step."""

from __future__ import annotations

import functools
from contextlib import contextmanager, suppress
from typing import Any, Callable, Iterator

import FreeCAD
import FreeCADGui

from ..client.engine import Installing, Work
from ..client.locating import MissingEngine, remember_engine
from ..client.words import Problem, say
from . import drawing, members, objects, subject
from .panel import Panel
from .qt import QtCore, QtWidgets

_POLL_MS = 100
_SETTLE_MS = 400


@functools.lru_cache(maxsize=None)
def session() -> Session:
    return Session()


class Session:
    def __init__(self) -> None:
        self.panel = Panel()
        self.work: Work | None = None
        self.retry: Callable[[], None] | None = None
        """What was asked for when the engine was found missing."""
        self._then: Callable[[Any], None] = lambda work: None
        self._is_selecting = False
        self._owners: dict[str, Any] = {}
        self._poller = _timer(self._poll, _POLL_MS, repeats=True)
        self.refresh_soon = _timer(self.refresh, _SETTLE_MS).start
        self.follow_selection_soon = _timer(self._follow_selection, 0).start
        self._connect()
        window = FreeCADGui.getMainWindow()
        window.addDockWidget(QtCore.Qt.RightDockWidgetArea, self.panel)
        window.resizeDocks([self.panel], [460], QtCore.Qt.Horizontal)
        self._observer = _Observer(self)
        FreeCAD.addDocumentObserver(self._observer)
        FreeCADGui.Selection.addObserver(self._observer)
        QtWidgets.QApplication.instance().aboutToQuit.connect(self.cancel)

    def _connect(self) -> None:
        panel = self.panel
        panel.cancel.clicked.connect(lambda *_: self.cancel())
        panel.install.clicked.connect(lambda *_: self._install())
        panel.choose.clicked.connect(lambda *_: self._choose_engine())
        panel.colouring.activated.connect(lambda *_: self.change("Colouring", panel.colouring.currentData()))
        panel.deformation.valueChanged.connect(lambda *_: self.change("Deformation", panel.deformation_chosen()))
        for name, switch in panel.switches.items():
            switch.clicked.connect(lambda *_, name=name, switch=switch: self.change(name, switch.isChecked()))
        panel.table.itemSelectionChanged.connect(self._select_rows)
        panel.table.itemDoubleClicked.connect(lambda *_: FreeCADGui.SendMsgToActiveView("ViewSelection"))

    @contextmanager
    def telling(self) -> Iterator[None]:
        """Whatever the user can mend becomes a sentence in the panel."""
        try:
            yield
        except (Problem, OSError) as problem:
            self.panel.tell(str(problem), offer_engine=isinstance(problem, MissingEngine))
            self.panel.show()
            self.panel.raise_()
            FreeCAD.Console.PrintMessage(f"Portante: {problem}\n")

    def start(self, work: Work, then: Callable[[Any], None]) -> None:
        self.work, self._then = work, then
        self.panel.show()
        self.panel.show_work(work)
        self._poller.start()

    def cancel(self) -> None:
        if self.work is not None:
            self._stop().close()
            self.panel.tell(say("Cancelled. Nothing was changed.", "Annullato. Nulla è stato modificato."))

    def _stop(self) -> Work:
        work, self.work = self.work, None
        assert work is not None
        self._poller.stop()
        self.panel.show_work(None)
        self.panel.tell("")
        return work

    def _poll(self) -> None:
        if self.work is None or not self.work.task.finished:
            self.panel.show_work(self.work)
            return
        work = self._stop()
        try:
            with self.telling():
                self._then(work)
        finally:
            work.close()

    def _install(self) -> None:
        with self.telling():
            self.start(Installing(), self._installed)

    def _installed(self, work: Installing) -> None:
        work.finish()
        self._engine_is_ready()

    def _choose_engine(self) -> None:
        path, _ = QtWidgets.QFileDialog.getOpenFileName(self.panel, "portante", "", "portante (portante portante.exe)")
        if path:
            with self.telling():
                remember_engine([path])
                self._engine_is_ready()

    def _engine_is_ready(self) -> None:
        self.panel.tell(say("The engine is ready.", "Il motore è pronto."))
        if self.retry is not None:
            self.retry()

    def change(self, name: str, value: Any) -> None:
        """One of the settings of the drawing."""
        holder = objects.holder_in(FreeCAD.ActiveDocument)
        if holder is not None:
            setattr(holder.ViewObject if name == "Visibility" else holder, name, value)
            self.refresh()
            self.follow_selection_soon()

    def refresh(self) -> None:
        document = FreeCAD.ActiveDocument
        if document is not None and document.Restoring:
            return
        holder, results, outdated = objects.holder_in(document), None, ""
        self._owners = {}
        if holder is not None:
            with self.telling():
                results = holder.Proxy.results(holder)
                drawing.redraw(holder, results)
                found = members.members(document) if holder.Fingerprint else []
                self._owners = {
                    guid: own for guid, own in subject.owners(document, found).items() if guid in results.rows
                }
                outdated = subject.outdated(holder, results, found)
        if document is not None:
            drawing.cover(document, subject.drawing_them(self._owners.values()) if holder and holder.Visibility else ())
        self.panel.show_results(holder, results, outdated)

    def selected_guids(self) -> list[str]:
        chosen = FreeCADGui.Selection.getSelection()
        guids = [each.GlobalId for each in chosen if objects.is_element(each)]
        if len(guids) < len(chosen):
            owners = subject.owners(FreeCAD.ActiveDocument, members.members(FreeCAD.ActiveDocument))
            guids += [guid for guid, owner in owners.items() if owner in chosen]
        return list(dict.fromkeys(guids))

    def _select_rows(self) -> None:
        holder = objects.holder_in(FreeCAD.ActiveDocument)
        if holder is None:
            return
        rows, elements = self.panel.chosen_rows(), objects.elements_of(holder)
        self._is_selecting = True
        try:
            FreeCADGui.Selection.clearSelection()
            for element in (elements[index] for row in rows for index in row.elements if index in elements):
                own = None if holder.Visibility else self._owners.get(element.GlobalId)
                FreeCADGui.Selection.addSelection(own or element)
        finally:
            self._is_selecting = False
        drawing.mark(holder, rows, {index for row in rows for index in row.elements})

    def selection_changed(self) -> None:
        if not self._is_selecting:
            self.follow_selection_soon()

    def _follow_selection(self) -> None:
        holder = objects.holder_in(FreeCAD.ActiveDocument)
        if holder is None or holder.ViewObject.Proxy.drawn is None:
            return
        chosen, rows = FreeCADGui.Selection.getSelection(), holder.Proxy.results(holder).rows
        guids = [each.GlobalId for each in chosen if objects.is_element(each)]
        guids += [guid for guid, owner in self._owners.items() if owner in chosen]
        elements = {rows[guid] for guid in guids if guid in rows}
        self.panel.follow_selection(elements)
        drawing.mark(holder, [], elements)


class _Observer:
    """FreeCAD calls these by name."""

    def __init__(self, watching: Session) -> None:
        self._session = watching

    def _document_changed(self, *_: Any) -> None:
        self._session.refresh_soon()

    def _selection_changed(self, *_: Any) -> None:
        self._session.selection_changed()

    slotActivateDocument = slotDeletedDocument = slotUndoDocument = slotRedoDocument = _document_changed
    slotRecomputedDocument = slotDeletedObject = _document_changed
    addSelection = removeSelection = setSelection = clearSelection = _selection_changed

    def slotChangedObject(self, _changed: Any, name: str) -> None:
        if name in ("Visibility", "Placement", "Label", "Material", "IfcType", "IfcProperties", "Source"):
            self._session.refresh_soon()

    def slotFinishSaveDocument(self, document: Any, _path: str) -> None:
        if subject.has_job_history(document):
            with suppress(OSError):
                subject.job_of(document)


def _timer(action: Callable[[], None], interval: int, repeats: bool = False) -> Any:
    timer = QtCore.QTimer(FreeCADGui.getMainWindow())
    timer.setInterval(interval)
    timer.setSingleShot(not repeats)
    timer.timeout.connect(action)
    return timer
