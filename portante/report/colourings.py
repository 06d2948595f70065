"""Ways to colour the model, each with its legend. The viewer and the printed figures share them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from analysis.model.arrays import Bools, Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.notes import Text
from analysis.model.structure import Structure
from analysis.model.verdicts import Status
from portante.report import palette, words
from portante.report.entries import Entry
from portante.report.fields import Field
from portante.report.surface import Surface, cell_elements, join, mesh_surface, solids_surface
from portante.run import Run


@dataclass(frozen=True)
class Swatch:
    label: Text | str
    colour: str
    hatched: bool = False


@dataclass(frozen=True, eq=False)
class Colouring:
    field: Field
    per_element: bool
    """Values and classes are then for the building's elements and not for the cells."""
    classes: Ints
    """Into the legend, whose last two swatches are for no value and for what is unchecked."""
    legend: tuple[Swatch, ...]

    def of_faces(self, surface: Surface) -> Ints:
        if self.per_element:
            return self.classes[surface.element]
        return np.append(self.classes, len(self.legend) - 1)[surface.cell]

    def swatches_for(self, classes: Ints) -> list[Swatch]:
        """A scale shows whole; categories and the two closing swatches only where they occur."""
        graded, used = len(self.legend) - 2 if self.limits else 0, set(np.unique(classes).tolist())
        return [swatch for index, swatch in enumerate(self.legend) if index < graded or index in used]

    @property
    def limits(self) -> tuple[float, float] | None:
        known = self.field.values[~np.isnan(self.field.values)]
        return (float(known.min()), float(known.max())) if len(known) else None


_MODEL = Text("Model", "Modello")
_NO_VALUE = Swatch(Text("No value", "Nessun valore"), palette.NO_VALUE)
_UNCHECKED = Swatch(words.STATUSES["unchecked"], palette.UNCHECKED, hatched=True)
_LEFT_OUT = replace(_UNCHECKED, label=Text("Not in the analysis", "Escluso dall'analisi"))


def analysed_surface(run: Run, entries: Sequence[Entry]) -> Surface:
    """The mesh, and the solids of the structural elements that it leaves out."""
    left_out = [index for index, entry in enumerate(entries) if entry.is_structural and not entry.parts]
    return join([mesh_surface(run.building, run.structure, run.mesh), solids_surface(run.building, left_out)])


def element_colourings(entries: Sequence[Entry]) -> list[Colouring]:
    utilisation = np.array([entry.verdict.utilisation for entry in entries], dtype=float)
    by_element = Text("Utilisation, by element", "Sfruttamento, per elemento")
    field = Field("utilisation", words.UTILISATION, by_element, "", utilisation)
    verdicts = _by_utilisation(field, True, np.array([entry.status is Status.UNCHECKED for entry in entries], bool))
    not_structure = replace(_NO_VALUE, label=Text("Not structural", "Non strutturale"))
    families = [entry.material.family if entry.material else "unknown" for entry in entries]
    colourings = [
        replace(verdicts, legend=(*verdicts.legend[:-2], not_structure, _UNCHECKED)),
        _by_category("role", words.ROLE, [entry.assignment.role for entry in entries], words.ROLES),
        _by_category("material", words.MATERIAL, families, words.FAMILIES),
    ]
    steel = np.array([(entry.steel_kg or np.nan) / (entry.assignment.volume or np.nan) for entry in entries])
    if not np.isnan(steel).all():
        title = Text("Steel per volume of concrete", "Incidenza dell'armatura")
        colourings.append(by_value(Field("steel", Text("Steel", "Armatura"), title, "kg/m³", steel), per_element=True))
    return colourings


def cell_colouring(run: Run, entries: Sequence[Entry], field: Field) -> Colouring:
    if field.id != "utilisation-map":
        return by_value(field)
    unchecked = np.array([entry.status is Status.UNCHECKED for entry in entries], dtype=bool)
    return _by_utilisation(field, False, unchecked[cell_elements(run.building, run.structure, run.mesh)])


def by_use(structure: Structure, mesh: Mesh) -> Colouring:
    parts = _by_category("use", words.USE, [part.use for part in structure.parts], words.USES)
    classes = parts.classes[np.concatenate([mesh.shells.part, mesh.beams.part])]
    field = replace(parts.field, values=np.full(len(classes), np.nan))
    return Colouring(field, False, classes, (*parts.legend[:-1], _LEFT_OUT))


def by_value(field: Field, *, per_element: bool = False) -> Colouring:
    scale = palette.scale_for(field.values)
    swatches = map(Swatch, scale.labels, scale.colours)
    return Colouring(field, per_element, _classes(scale, field.values), (*swatches, _NO_VALUE, _LEFT_OUT))


def _by_utilisation(field: Field, per_element: bool, unchecked: Bools) -> Colouring:
    scale = palette.UTILISATION
    labels: list[Text | str] = [
        *scale.labels[:-1],
        words.joined(scale.labels[-1], Text("fails", "non verificato"), separator=": "),
    ]
    legend = (*map(Swatch, labels, scale.colours), _NO_VALUE, _UNCHECKED)
    # The checks that an unchecked element did pass say nothing of those that were not made.
    classes = np.where(unchecked, len(legend) - 1, _classes(scale, field.values))
    return Colouring(replace(field, values=np.where(unchecked, np.nan, field.values)), per_element, classes, legend)


def _by_category(key: str, title: Text, categories: Sequence[str], names: Mapping[str, Text]) -> Colouring:
    order = list(names)
    classes = np.array([order.index(name) if name in names else len(order) for name in categories], dtype=np.int64)
    field = Field(key, _MODEL, title, "", np.full(len(classes), np.nan))
    return Colouring(field, True, classes, (*map(Swatch, names.values(), palette.CATEGORIES), _NO_VALUE, _UNCHECKED))


def _classes(scale: palette.Scale, values: Floats) -> Ints:
    classes = scale.classify(values)
    return np.where(classes < 0, len(scale.colours), classes)
