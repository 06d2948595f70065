"""Forms for the job file. They write only what the user changed, and the engine judges it."""

from __future__ import annotations

from itertools import chain, repeat
from pathlib import Path
from typing import Any, Callable, Dict, Sequence

import FreeCADGui

from ..client.engine import job_file
from ..client.words import Problem, roles, say
from .qt import QtWidgets, plain_label

_GRADES = ("C20/25", "C25/30", "C28/35", "C30/37", "C32/40", "C35/45", "S235", "S275", "S355", "C24", "GL24h")
_CLASSES = ("IfcWall", "IfcSlab", "IfcColumn", "IfcBeam", "IfcFooting", "IfcRoof", "IfcMember")


def _pages() -> dict[str, dict[str, str]]:
    return {
        say("Site", "Sito"): {
            "site.latitude": say("Latitude (°)", "Latitudine (°)"),
            "site.longitude": say("Longitude (°)", "Longitudine (°)"),
            "site.altitude": say("Altitude (m)", "Altitudine (m)"),
            "site.soil": say("Ground type", "Categoria di sottosuolo"),
            "site.topography": say("Topography", "Categoria topografica"),
        },
        say("Use", "Uso"): {
            "building.use_class": say("Use class", "Classe d'uso"),
            "building.nominal_life": say("Nominal life (years)", "Vita nominale (anni)"),
            "building.category": say("Imposed load category", "Categoria dei sovraccarichi"),
            "building.finishes": say("Finishes (kPa)", "Finiture (kPa)"),
            "building.partitions": say("Partitions (kPa)", "Tramezzi (kPa)"),
            "building.ductility": say("Ductility class", "Classe di duttilità"),
            "building.behaviour_factor": say("Behaviour factor q", "Fattore di comportamento q"),
        },
        say("Ground", "Terreno"): {
            "ground.support": say("Support", "Vincolo"),
            "ground.subgrade_modulus": say("Subgrade modulus (kN/m³)", "Costante di sottofondo (kN/m³)"),
            "ground.level": say("Ground level (m)", "Quota del terreno (m)"),
            "ground.water_level": say("Water level (m)", "Quota della falda (m)"),
        },
        say("Materials", "Materiali"): {
            "concrete.exposure": say("Exposure class", "Classe di esposizione"),
            "concrete.cover": say("Cover (such as 35 mm)", "Copriferro (per esempio 35 mm)"),
            "concrete.bar_steel": say("Bar steel", "Acciaio per armature"),
        },
    }


class _Input:
    """Empty leaves the value to Portante."""

    def __init__(self, typed: Any, offered: Sequence[Any] = (), names: dict[str, str] | None = None) -> None:
        self._names = names or {}
        self._first = "" if typed is None else str(typed)
        if offered or names:
            self.widget = QtWidgets.QComboBox()
            self.widget.setEditable(True)
            self.widget.addItems(["", *map(str, offered), *self._names.values()])
            self.line = self.widget.lineEdit()
        else:
            self.widget = self.line = QtWidgets.QLineEdit()
        self.line.setMaxLength(10**7)
        self.line.setText(self._names.get(self._first, self._first))
        self.line.setCursorPosition(0)

    @property
    def value(self) -> str | None:
        text = self.line.text().strip()
        return next((word for word, name in self._names.items() if name == text), text) or None

    @property
    def is_changed(self) -> bool:
        return (self.value or "") != self._first.strip()


Typed = Dict[str, Any]
Inputs = Dict[str, _Input]


class _Form(QtWidgets.QDialog):
    """It stays open, with the reason, when the engine refuses what was typed."""

    def __init__(self, title: str, path: Path, body: Any, edits: Callable[[], list[Typed]]) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setWindowTitle(title)
        self._path, self._edits = path, edits
        self.refusal = plain_label()
        self.refusal.setStyleSheet("color: #c4162a")
        buttons = QtWidgets.QDialogButtonBox(QtWidgets.QDialogButtonBox.Save | QtWidgets.QDialogButtonBox.Cancel)
        buttons.accepted.connect(self.save)
        buttons.rejected.connect(self.reject)
        layout = QtWidgets.QVBoxLayout(self)
        for widget in (body, self.refusal, buttons):
            layout.addWidget(widget)

    def save(self) -> None:
        try:
            if edits := self._edits():
                job_file(self._path, edits)
        except Problem as problem:
            self.refusal.setText(str(problem))
        else:
            self.accept()


class _Rows(QtWidgets.QGroupBox):
    """A list of tables, one to a row, with an empty row to fill."""

    def __init__(
        self, title: str, labels: Sequence[str], typed: list[Typed], inputs: Callable[[Typed], Inputs]
    ) -> None:
        super().__init__(title)
        self.typed, self._inputs = typed, inputs
        self.rows: list[Inputs] = []
        self._table = QtWidgets.QTableWidget(0, len(labels))
        self._table.setHorizontalHeaderLabels(list(labels))
        self._table.horizontalHeader().setDefaultSectionSize(92 if len(labels) > 3 else 130)
        self._table.horizontalHeader().setSectionResizeMode(0, QtWidgets.QHeaderView.Stretch)
        for entry in (*typed, {}):
            self._add(entry)
        more = QtWidgets.QPushButton(say("Add a row", "Aggiungi una riga"))
        more.setAutoDefault(False)
        more.clicked.connect(lambda *_: self._add({}))
        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(self._table)
        layout.addWidget(more)

    def _add(self, typed: Typed) -> None:
        self.rows.append(self._inputs(typed))
        self._table.insertRow(len(self.rows) - 1)
        for column, field in enumerate(self.rows[-1].values()):
            self._table.setCellWidget(len(self.rows) - 1, column, field.widget)
        self._table.scrollToBottom()


class JobForm(_Form):
    def __init__(self, path: Path, materials: Sequence[str]) -> None:
        job = job_file(path)
        self.inputs: Inputs = {}
        self.layers, self.entries = _soil_layers(job), _element_entries(job, materials)
        self.tabs = QtWidgets.QTabWidget()
        for (title, keys), rows in zip(_pages().items(), (None, None, self.layers, self.entries)):
            self.tabs.addTab(self._page(job, keys, rows), title)
        note = say(
            "An empty field is assumed, and listed as such. A value may carry its own unit, as in 1.6 daN/cm3.",
            "Un campo vuoto viene ipotizzato, e segnalato. Un valore può avere la sua unità, come 1,6 daN/cm3.",
        )
        body = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(body)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.tabs, plain_label(note)):
            layout.addWidget(widget)
        super().__init__(Path(job["path"]).name, Path(job["path"]), body, self._changes)
        self.resize(840, 520)

    def _page(self, job: Typed, keys: dict[str, str], rows: _Rows | None) -> Any:
        page = QtWidgets.QWidget()
        layout = QtWidgets.QFormLayout(page)
        for name, label in keys.items():
            table, key = name.split(".")
            field = self.inputs[name] = _Input(job["tables"][table].get(key), job["words"][table].get(key, ()))
            field.widget.setToolTip(f"[{table}] {key}")
            layout.addRow(label, field.widget)
        if rows is not None:
            layout.addRow(rows)
        return page

    def _changes(self) -> list[Typed]:
        edits: list[Typed] = []
        for name, value in _changed(self.inputs).items():
            table, key = name.split(".")
            edits.append({"table": table, "values": {key: value}})
        for index, entry in enumerate(self.entries.rows):
            if values := _changed(entry):
                known = index if index < len(self.entries.typed) else None
                edits.append({"table": "elements", "entry": known, "values": values})
        if any(map(_changed, self.layers.rows)):
            pairs = zip(chain(self.layers.typed, repeat({})), self.layers.rows)
            layers = [{**typed, **_changed(row)} for typed, row in pairs if any(field.value for field in row.values())]
            edits.append({"table": "soil", "values": {"layers": layers or None}})
        return edits


def _soil_layers(job: Typed) -> _Rows:
    labels = {
        "name": say("Name", "Nome"),
        "thickness": "h (m)",
        "unit_weight": "γ (kN/m³)",
        "friction_angle": "φ′ (°)",
        "cohesion": "c′ (kPa)",
        "undrained_strength": "cu (kPa)",
        "modulus": "E (kPa)",
    }
    return _Rows(
        say("Soil, from the top: foundations need it", "Strati, dall'alto: servono per le fondazioni"),
        list(labels.values()),
        job["tables"]["soil"].get("layers", []),
        lambda typed: {key: _Input(typed.get(key)) for key in labels},
    )


def _element_entries(job: Typed, materials: Sequence[str]) -> _Rows:
    selectors = [*(f'IfcElement, material="{name}"' for name in materials if '"' not in name), *_CLASSES]
    return _Rows(
        say("Elements: later rows win", "Elementi: vale l'ultima riga"),
        [say("Elements", "Elementi"), *_role_and_material_labels()],
        job["tables"]["elements"],
        lambda typed: {"select": _Input(typed.get("select"), selectors), **_role_and_material(typed)},
    )


class ElementsForm(_Form):
    def __init__(self, path: Path, guids: Sequence[str]) -> None:
        self.inputs = _role_and_material({})
        body = QtWidgets.QWidget()
        layout = QtWidgets.QFormLayout(body)
        for label, field in zip(_role_and_material_labels(), self.inputs.values()):
            layout.addRow(label, field.widget)
        layout.addRow(plain_label(say("An empty field stays as it is.", "Un campo vuoto resta invariato.")))
        self._selector = " + ".join(sorted({guid.partition("#")[0] for guid in guids}))
        title = say(f"Selected elements: {len(guids)}", f"Elementi selezionati: {len(guids)}")
        super().__init__(title, path, body, self._changes)
        self.resize(380, 0)

    def _changes(self) -> list[Typed]:
        values = _changed(self.inputs)
        return [{"table": "elements", "values": {"select": self._selector, **values}}] if values else []


def _role_and_material(typed: Typed) -> Inputs:
    families = (say("masonry", "muratura"), say("masonry 5 MPa", "muratura 5 MPa"))
    return {
        "role": _Input(typed.get("role"), names=roles()),
        "material": _Input(typed.get("material"), (*_GRADES, *families)),
    }


def _role_and_material_labels() -> list[str]:
    return [say("Role", "Ruolo"), say("Material", "Materiale")]


def _changed(inputs: Inputs) -> dict[str, str | None]:
    return {key: field.value for key, field in inputs.items() if field.is_changed}
