"""The dock: progress and messages, the verdict, what is drawn with its legend, and the list."""

from __future__ import annotations

import html
from typing import Any, Collection

from ..client import listing
from ..client.engine import Work
from ..client.picture import caption, legend
from ..client.results import Results
from ..client.words import outcome, ratio, say
from .qt import QtCore, QtGui, QtWidgets, plain_label

_VERDICT_COLOURS = {"pass": "#2f5f9e", "fail": "#c4162a", "incomplete": "#8a6100"}
_UTILISATION_COLUMN = 1
_SLIDER_STEPS = 10


class _Item(QtWidgets.QTreeWidgetItem):
    def __init__(self, row: listing.Row) -> None:
        super().__init__([row.kind, ratio(row.utilisation), row.subject, row.text])
        self.row = row
        for column in (2, 3):
            self.setToolTip(column, f"<p>{html.escape(self.text(column))}</p>")
        if (row.utilisation or 0) > 1:
            self.setForeground(_UTILISATION_COLUMN, QtGui.QBrush(QtGui.QColor(_VERDICT_COLOURS["fail"])))

    def __lt__(self, other: _Item) -> bool:
        column = self.treeWidget().sortColumn()
        if column == _UTILISATION_COLUMN:
            return (self.row.utilisation or 0) < (other.row.utilisation or 0)
        return bool(self.text(column).casefold() < other.text(column).casefold())


class Panel(QtWidgets.QDockWidget):
    """It only shows: the session connects to its widgets."""

    def __init__(self) -> None:
        super().__init__("Portante")
        self.setObjectName("PortantePanel")
        self._results: Results | None = None
        self.items: list[_Item] = []
        self.message, self.verdict, self.outdated, self.scale = (plain_label() for _ in range(4))
        self.outdated.setStyleSheet("background: #f6d55c; color: black; padding: 4px")
        self.progress = QtWidgets.QProgressBar()
        self.cancel = QtWidgets.QPushButton(say("Cancel", "Annulla"))
        self.install = QtWidgets.QPushButton(say("Install the engine", "Installa il motore"))
        self.choose = QtWidgets.QPushButton(say("Choose the program…", "Scegli il programma…"))
        self.colouring = QtWidgets.QComboBox()
        self.colouring.setMaxVisibleItems(30)
        self.colouring.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.deformation = QtWidgets.QSlider(QtCore.Qt.Horizontal)
        self.deformation.setRange(0, 3 * _SLIDER_STEPS)
        self.deformation.setTracking(False)
        self.switches = {
            "Visibility": QtWidgets.QCheckBox(say("Results", "Risultati")),
            "Analytical": QtWidgets.QCheckBox(say("Analytical model", "Modello di calcolo")),
            "Bars": QtWidgets.QCheckBox(say("Bars", "Armature")),
            "NonStructural": QtWidgets.QCheckBox(say("Non-structural", "Non strutturali")),
        }
        self.legend = QtWidgets.QLabel()
        self.legend.setTextFormat(QtCore.Qt.RichText)
        self.legend.setWordWrap(True)
        self.everything = QtWidgets.QCheckBox(say("List what passes too", "Elenca anche ciò che è verificato"))
        self.everything.toggled.connect(lambda *_: self._filter())
        self.table, self._detail = _table(), plain_label()
        self.table.itemSelectionChanged.connect(self._show_detail)
        self._running = _box(QtWidgets.QHBoxLayout, self.progress, self.cancel)
        self._offer = _box(QtWidgets.QHBoxLayout, self.install, self.choose)
        self._deformed = _box(QtWidgets.QHBoxLayout, self.scale, self.deformation)
        switches = _box(QtWidgets.QGridLayout)
        for place, switch in enumerate(self.switches.values()):
            switches.layout().addWidget(switch, *divmod(place, 2))
        shown = (self.verdict, self.outdated, self.colouring, self._deformed, switches, self.legend, self.everything)
        self._shown = _box(QtWidgets.QVBoxLayout, *shown, self.table, self._detail)
        self._empty = plain_label(say("This document has no results.", "Questo documento non ha risultati."))
        body = _box(QtWidgets.QVBoxLayout, self.message, self._running, self._offer, self._empty)
        body.layout().addWidget(self._shown, 1)
        body.layout().addStretch()
        body.layout().setContentsMargins(6, 6, 6, 6)
        self.setWidget(body)
        self.show_work(None)
        self.show_results(None, None)
        self.tell("")

    def tell(self, message: str, offer_engine: bool = False) -> None:
        self.message.setText(message)
        self.message.setVisible(bool(message))
        self._offer.setVisible(offer_engine)

    def show_work(self, work: Work | None) -> None:
        self._running.setVisible(work is not None)
        if work is not None:
            self.tell(work.title)
            self.progress.setRange(0, 0 if work.done is None else 100)
            self.progress.setValue(round(100 * (work.done or 0)))

    def show_results(self, holder: Any, results: Results | None, outdated: str = "") -> None:
        self._shown.setVisible(results is not None)
        self._empty.setVisible(results is None)
        if results is not self._results:
            self._results = results
            self._list(results)
        if results is None:
            return
        self.outdated.setText(outdated)
        self.outdated.setVisible(bool(outdated))
        verdict = results.record["verdict"]
        word = say("Out of date", "Non aggiornato") if outdated else outcome(verdict)
        self.verdict.setText(f"{word}: {listing.headline(results)}")
        colour = "#666666" if outdated else _VERDICT_COLOURS[verdict]
        self.verdict.setStyleSheet(f"background: {colour}; color: white; font-weight: bold; padding: 6px")
        self._show_settings(holder, results)

    def deformation_chosen(self) -> float:
        return float(self.deformation.value() / _SLIDER_STEPS)

    def chosen_rows(self) -> list[listing.Row]:
        return [item.row for item in self.items if item.isSelected()]

    def follow_selection(self, elements: Collection[int]) -> None:
        self.table.blockSignals(True)
        chosen = [item for item in self.items if item.row.elements and set(item.row.elements) <= set(elements)]
        self.table.clearSelection()
        self._filter()
        for item in chosen:
            item.setHidden(False)
            item.setSelected(True)
        if chosen:
            self.table.scrollToItem(chosen[0])
        self.table.blockSignals(False)
        self._show_detail()

    def _show_detail(self) -> None:
        """The list has room only for the start of a sentence."""
        rows = self.chosen_rows()
        self._detail.setText(rows[0].text if len(rows) == 1 else "")

    def _show_settings(self, holder: Any, results: Results) -> None:
        colouring = results.colourings[holder.Colouring]
        self.colouring.setCurrentIndex(self.colouring.findData(holder.Colouring))
        for name, switch in self.switches.items():
            switch.setChecked(getattr(holder, name))
        self.switches["Bars"].setEnabled(bool(results.record["fields"]["arrays"].get("rebar_element")))
        self._deformed.setVisible("shape" in colouring)
        self.deformation.blockSignals(True)
        self.deformation.setValue(round(holder.Deformation * _SLIDER_STEPS))
        self.deformation.blockSignals(False)
        times = holder.ViewObject.Proxy.picture.magnification
        self.scale.setText(say("Deformation", "Deformata") + (f" ×{times:.0f}" if times else ""))
        self.legend.setText(_legend(results, colouring, holder.Analytical))

    def _list(self, results: Results | None) -> None:
        self.table.blockSignals(True)
        self.table.clear()
        self.table.blockSignals(False)
        self.colouring.clear()
        self.items = [_Item(row) for row in listing.rows(results)] if results else []
        self.table.setSortingEnabled(False)
        self.table.header().setSortIndicator(-1, QtCore.Qt.AscendingOrder)
        self.table.addTopLevelItems(self.items)
        self.table.setSortingEnabled(True)
        self.everything.setChecked(not any(item.row.needs_attention and item.row.elements for item in self.items))
        self._filter()
        self._show_detail()
        for column in (0, 1):
            self.table.resizeColumnToContents(column)
        group = None
        for colouring in results.colourings.values() if results else ():
            if group not in (None, colouring["group"]):
                self.colouring.insertSeparator(self.colouring.count())
            group = colouring["group"]
            self.colouring.addItem(caption(colouring), colouring["id"])

    def _filter(self) -> None:
        for item in self.items:
            item.setHidden(not (item.row.needs_attention or self.everything.isChecked()))


def _legend(results: Results, colouring: dict[str, Any], with_supports: bool) -> str:
    def swatch(colour: str, symbol: str, label: str) -> str:
        words = html.escape(label).replace(" ", "&nbsp;")
        return f'<td><span style="color: {html.escape(colour)}; font-size: large">{symbol}</span>&nbsp;{words}</td>'

    cells = [swatch(each["colour"], "█", each["label"]) for each in legend(results, colouring)]
    if with_supports:
        cells += [
            swatch("#009e73", "●", say("On springs", "Su molle")),
            swatch("#cc79a7", "▲", say("Pinned", "Cerniera")),
            swatch("#1d2733", "■", say("Fixed", "Incastro")),
        ]
    table = "".join(f"<tr>{''.join(cells[start : start + 3])}</tr>" for start in range(0, len(cells), 3))
    limits = html.escape("min {}, max {}".format(*colouring["limits"])) if colouring["limits"] else ""
    return f'<table width="100%">{table}</table>{limits}'


def _table() -> Any:
    table = QtWidgets.QTreeWidget()
    table.setHeaderLabels(
        [say("Kind", "Tipo"), say("Util.", "Sfrutt."), say("Element", "Elemento"), say("What", "Descrizione")]
    )
    table.setRootIsDecorated(False)
    table.setUniformRowHeights(True)
    table.setSelectionMode(QtWidgets.QAbstractItemView.ExtendedSelection)
    table.setColumnWidth(2, 140)
    return table


def _box(kind: Any, *widgets: Any) -> Any:
    box = QtWidgets.QWidget()
    layout = kind(box)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return box
