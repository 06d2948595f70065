"""A document's building as IFC4 triangles, in millimetres. FreeCAD's own exporter needs ifcopenshell."""

from __future__ import annotations

import re
from collections import defaultdict
from pathlib import Path
from typing import Any, Iterable, Iterator

import Part

from ..client.words import Problem, say
from .members import Member, containers, guid_of, ifc_class, layers, native_projects

_DEVIATION_MM = 2.0
# Other elements have nine, and the ninth is their predefined type.
_ATTRIBUTES = {
    "(Door|Window)(StandardCase)?|StairFlight": 13,
    "Pile|ElementAssembly|TendonAnchor": 10,
    "(Civil|Furnishing|Distribution|DistributionControl|DistributionFlow)Element|EnergyConversionDevice|"
    "Flow(?!Instrument|Meter).*": 8,
    "MechanicalFastener": 11,
    "ReinforcingBar": 14,
    "ReinforcingMesh": 18,
    "Tendon": 17,
}
_TEXT_TYPES = ("IfcLabel", "IfcText", "IfcIdentifier")


class _Word(str):
    """Written as it is: a reference, an enumeration or a typed value."""


def write_models(document: Any, found: list[Member], folder: Path) -> list[Path]:
    """The IFC files that the document edits in place, as they now are, and one for all its other objects."""
    stem = re.sub(r"[^\w -]", "_", document.Label).strip()[:80] or "model"
    models = []
    for number, project in enumerate(native_projects(document), 1):
        opened = getattr(getattr(project, "Proxy", None), "ifcfile", None)
        if opened is not None:
            models.append(folder / f"{stem}-{number}.ifc")
            opened.write(str(models[-1]))
        elif project.IfcFilePath:
            models.append(Path(project.IfcFilePath))
    if found:
        models.append(folder / f"{stem}.ifc")
        models[-1].write_text(_Writer(document).text(found), encoding="ascii")
    if not models:
        raise Problem(
            say(
                "This document holds no walls, slabs or other solids: model some, or check an IFC file.",
                "Il documento non contiene pareti, solai o altri solidi: modellarli, oppure verificare un file IFC.",
            )
        )
    return models


class _Writer:
    def __init__(self, document: Any) -> None:
        self._document = document
        self._lines: list[str] = []
        self._materials: dict[str, _Word] = {}
        self._origin = self._add("IfcAxis2Placement3D", self._add("IfcCartesianPoint", (0.0, 0.0, 0.0)), None, None)
        self._context = self._add("IfcGeometricRepresentationContext", None, "Model", 3, 0.01, self._origin, None)

    def text(self, found: list[Member]) -> str:
        building = self._project()
        storeys: dict[Any, list[Member]] = defaultdict(list)
        for member in found:
            storeys[next(iter(containers(member.owner, "BuildingStorey")), None)].append(member)
        for storey, held in storeys.items():
            self._fill(building if storey is None else self._storey(storey, building), held)
        header = (
            "ISO-10303-21;",
            "HEADER;",
            "FILE_DESCRIPTION(('ViewDefinition [ReferenceView_V1.2]'),'2;1');",
            f"FILE_NAME({_step(self._document.Label)},'',(''),(''),'Portante','FreeCAD','');",
            "FILE_SCHEMA(('IFC4'));",
            "ENDSEC;",
            "DATA;",
        )
        return "\n".join((*header, *self._lines, "ENDSEC;", "END-ISO-10303-21;", ""))

    def _project(self) -> _Word:
        """Gives the building."""
        name = self._document.Label
        units = [
            self._add("IfcSIUnit", _Word("*"), _Word(f".{kind}UNIT."), prefix, _Word(f".{unit}."))
            for kind, prefix, unit in (
                ("LENGTH", _Word(".MILLI."), "METRE"),
                ("AREA", None, "SQUARE_METRE"),
                ("VOLUME", None, "CUBIC_METRE"),
                ("PLANEANGLE", None, "RADIAN"),
            )
        ]
        assigned = self._add("IfcUnitAssignment", units)
        project = self._rooted("IfcProject", "project", name, None, None, None, [self._context], assigned)
        place = next((each for each in self._document.Objects if getattr(each, "Latitude", 0)), None)
        where = (_angle(place.Latitude), _angle(place.Longitude), float(place.Elevation) or None) if place else ()
        site = self._spatial("IfcSite", "site", place.Label if place else name, project, (*where, *[None] * 5)[:5])
        return self._spatial("IfcBuilding", "building", name, site, [None] * 3)

    def _storey(self, storey: Any, building: _Word) -> _Word:
        return self._spatial("IfcBuildingStorey", storey.Name, storey.Label, building, [storey.Placement.Base.z])

    def _spatial(self, name: str, key: str, label: str, parent: _Word, rest: Iterable[Any]) -> _Word:
        entity = self._rooted(name, key, label, None, self._placement(), None, None, _Word(".ELEMENT."), *rest)
        self._rooted("IfcRelAggregates", f"{key}/in", None, parent, [entity])
        return entity

    def _fill(self, container: _Word, held: list[Member]) -> None:
        spaces = [self._element(member) for member in held if ifc_class(member.original) == "IfcSpace"]
        elements = [self._element(member) for member in held if ifc_class(member.original) != "IfcSpace"]
        if spaces:
            self._rooted("IfcRelAggregates", f"{container}/spaces", None, container, spaces)
        if elements:
            self._rooted("IfcRelContainedInSpatialStructure", f"{container}/elements", None, elements, container)

    def _element(self, member: Member) -> _Word:
        name = ifc_class(member.original)
        items = [self._triangles(part) for part in _bodies(member.shape)]
        body = self._add("IfcShapeRepresentation", self._context, "Body", "Tessellation", items)
        shape = self._add("IfcProductDefinitionShape", None, None, [body])
        count = next((size for names, size in _ATTRIBUTES.items() if re.fullmatch(names, name[3:])), 9)
        rest: list[Any] = [None] * ((11 if name == "IfcSpace" else count) - 7)
        predefined = str(getattr(member.original, "PredefinedType", ""))
        if len(rest) == 2 and re.fullmatch("(?!USERDEFINED)[A-Z_]+", predefined):
            rest[1] = _Word(f".{predefined}.")
        element = self._add(name, member.guid, None, member.name, None, None, self._placement(), shape, *rest)
        if material := self._material(layers(member.original)):
            self._rooted("IfcRelAssociatesMaterial", f"{member.guid}/material", None, [element], material)
        for set_name, values in _property_sets(member.original).items():
            key = f"{member.guid}/{set_name}"
            singles = [self._add("IfcPropertySingleValue", label, None, value, None) for label, value in values.items()]
            definition = self._rooted("IfcPropertySet", key, set_name, singles)
            self._rooted("IfcRelDefinesByProperties", f"{key}/of", None, [element], definition)
        return element

    def _triangles(self, shape: Any) -> _Word:
        points, triangles = shape.copy().tessellate(_DEVIATION_MM)
        corners = self._add("IfcCartesianPointList3D", [tuple(point) for point in points])
        counted_from_one = [(a + 1, b + 1, c + 1) for a, b, c in triangles]
        return self._add("IfcTriangulatedFaceSet", corners, None, None, counted_from_one, None)

    def _material(self, given: list[tuple[str, float | None]]) -> _Word | None:
        for name, _ in given:
            if name not in self._materials:
                self._materials[name] = self._add("IfcMaterial", name, None, None)
        if len(given) < 2:
            return self._materials[given[0][0]] if given else None
        parts = [self._add("IfcMaterialLayer", self._materials[name], size, *[None] * 5) for name, size in given]
        return self._add("IfcMaterialLayerSet", parts, None, None)

    def _placement(self) -> _Word:
        return self._add("IfcLocalPlacement", None, self._origin)

    def _rooted(self, name: str, key: str, label: str | None, *rest: Any) -> _Word:
        return self._add(name, guid_of(f"{self._document.Uid}/{name}/{key}"), None, label, None, *rest)

    def _add(self, name: str, *attributes: Any) -> _Word:
        reference = _Word(f"#{len(self._lines) + 1}")
        self._lines.append(f"{reference}={name.upper()}{_step(attributes)};")
        return reference


def _bodies(shape: Any) -> list[Any]:
    """The layers of a wall are solids side by side, and the engine is told of them through the material."""
    solids = shape.Solids
    if 1 < len(solids) <= 12:
        try:
            fused = solids[0].fuse(solids[1:]).removeSplitter()
            if fused.isValid() and fused.Solids:
                return list(fused.Solids)
        except Part.OCCError:
            pass
    return list(solids or [shape])


def _property_sets(original: Any) -> dict[str, dict[str, _Word]]:
    """Flags and texts. Those of an earlier check are left behind."""
    sets: dict[str, dict[str, _Word]] = defaultdict(dict)
    for set_name, name, kind, value in _properties(original):
        if kind == "IfcBoolean":
            sets[set_name][name] = _Word(f"IFCBOOLEAN(.{'T' if value.strip('.').upper() in ('TRUE', 'T') else 'F'}.)")
        elif kind in _TEXT_TYPES:
            sets[set_name][name] = _Word(f"{kind.upper()}({_step(value)})")
    return {name: values for name, values in sets.items() if not name.startswith("Portante_")}


def _properties(original: Any) -> Iterator[tuple[str, str, str, str]]:
    """FreeCAD has two spellings: name → set;;type;;value, and name;;set → type;;value."""
    for key, text in (getattr(original, "IfcProperties", None) or {}).items():
        fields = f"{key};;{text}".split(";;")
        if len(fields) >= 4:
            yield fields[1], fields[0], fields[2], fields[3]


def _angle(degrees: float) -> list[int]:
    seconds, millionths = divmod(round(abs(degrees) * 3.6e9), 10**6)
    return [part if degrees >= 0 else -part for part in (seconds // 3600, seconds // 60 % 60, seconds % 60, millionths)]


def _step(value: Any) -> str:
    if value is None:
        return "$"
    if isinstance(value, (_Word, int)):
        return str(value)
    if isinstance(value, float):
        return f"{value:.4f}".rstrip("0")
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace("'", "''")
        return "'" + re.sub("[^ -~]+", _encoded, escaped) + "'"
    return f"({','.join(map(_step, value))})"


def _encoded(run: re.Match[str]) -> str:
    if max(run[0]) > "\uffff":
        return f"\\X4\\{run[0].encode('utf-32-be', 'replace').hex().upper()}\\X0\\"
    return f"\\X2\\{run[0].encode('utf-16-be', 'replace').hex().upper()}\\X0\\"
