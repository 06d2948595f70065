"""A small IFC writer. Arguments are metres in the building's own axes, whatever the file's unit and placement."""

import math
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import ifcopenshell
import ifcopenshell.api.aggregate
import ifcopenshell.api.context
import ifcopenshell.api.feature
import ifcopenshell.api.material
import ifcopenshell.api.owner
import ifcopenshell.api.project
import ifcopenshell.api.pset
import ifcopenshell.api.root
import ifcopenshell.api.spatial
import ifcopenshell.api.unit
import ifcopenshell.guid
import numpy as np
from numpy.typing import ArrayLike

from samples.sections import Section, rectangle

Entity = Any
XY = tuple[float, float]
XYZ = tuple[float, float, float]
Layers = Sequence[tuple[str, float]]
"""(material, thickness): from a wall's right-hand face, or from a slab's underside."""
Opening = tuple[float, float, float, float]
"""Distance from the wall's start, sill above its base, width, height."""

CONCRETE = "Calcestruzzo C25/30"
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
_X, _Z = (1.0, 0.0, 0.0), (0.0, 0.0, 1.0)
_UNORDERED = ("RelatedObjects", "RelatedElements", "Units")


def box(x0: float, y0: float, x1: float, y1: float) -> list[XY]:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


class Builder:
    """Elements go in the storey that was added last. The same calls give the same GlobalIds and the same bytes."""

    def __init__(
        self,
        name: str = "Building",
        *,
        schema: Literal["IFC2X3", "IFC4", "IFC4X3"] = "IFC4",
        unit: Literal["m", "cm", "mm", "ft"] = "m",
        offset: XYZ = (0.0, 0.0, 0.0),
        rotation: float = 0.0,
        site: XYZ | None = None,
    ) -> None:
        """`rotation` is in degrees about z, applied before `offset`; `site` is latitude, longitude and altitude."""
        self.file: Any = ifcopenshell.api.project.create_file(version=schema)
        self._name, self._metres, self._named = name, _METRES[unit], 0
        self._materials: dict[str, Entity] = {}
        self._storey: Entity = None
        project = self._project(unit)
        turn = (math.cos(math.radians(rotation)), math.sin(math.radians(rotation)), 0.0)
        self.site = self._spatial("IfcSite", "Site", project, self._axes((0, 0, 0)))
        self.building = self._spatial("IfcBuilding", name, self.site, self._axes(offset, _Z, turn))
        if site:
            self.site.RefLatitude, self.site.RefLongitude = _sexagesimal(site[0]), _sexagesimal(site[1])
            self.site.RefElevation = self._length(site[2])

    def storey(self, name: str, elevation: float) -> Entity:
        self._storey = self._spatial("IfcBuildingStorey", name, self.building, self._axes((0, 0, elevation)))
        self._storey.Elevation = self._length(elevation)
        return self._storey

    def wall(
        self, start: XY, end: XY, base: float, height: float, thickness: float, *,
        openings: Sequence[Opening] = (), **options: Any,
    ) -> Entity:  # fmt: skip
        """Centred on the line from start to end. `options` are those of `element`."""
        origin, along = np.array([*start, base]), np.array([end[0] - start[0], end[1] - start[1], 0.0])
        length = float(np.linalg.norm(along))
        plan = self._outline(box(0, -thickness / 2, length, thickness / 2))
        wall = self.element("IfcWall", self._extrusion(plan, height), origin, _Z, along, **options)
        self._lay(wall, "AXIS2", -thickness / 2)
        for distance, sill, width, clear_height in openings:
            void = self._extrusion(self._outline(box(distance, -thickness, distance + width, thickness)), clear_height)
            self._cut(wall, void, origin + np.multiply(sill, _Z), along)
        return wall

    def slab(
        self, outline: Sequence[XY], top: float, thickness: float, *,
        holes: Sequence[Sequence[XY]] = (), ifc_class: str = "IfcSlab", **options: Any,
    ) -> Entity:  # fmt: skip
        solid = self._extrusion(self._outline(outline), thickness)
        slab = self.element(ifc_class, solid, (0, 0, top - thickness), **options)
        self._lay(slab, "AXIS3", 0.0)
        for hole in holes:
            self._cut(slab, self._extrusion(self._outline(hole), 3 * thickness), (0, 0, top - 2 * thickness), _X)
        return slab

    def footing(self, outline: Sequence[XY], top: float, thickness: float, **options: Any) -> Entity:
        return self.slab(outline, top, thickness, ifc_class="IfcFooting", **options)

    def column(self, at: XY, base: float, height: float, section: Section | XY, **options: Any) -> Entity:
        """A pair of numbers is a rectangle, x by y."""
        return self.element("IfcColumn", self._extrusion(self._profile(section), height), (*at, base), **options)

    def beam(
        self, start: XYZ, end: XYZ, section: Section | XY, *, ifc_class: str = "IfcBeam", **options: Any
    ) -> Entity:
        """Start and end are on the centre of the section, whose depth points up. A pair is width by depth."""
        along = np.subtract(end, start)
        across = np.cross(_Z, along)
        solid = self._extrusion(self._profile(section), float(np.linalg.norm(along)))
        return self.element(ifc_class, solid, start, along, across if across.any() else _X, **options)

    def prism(
        self, ifc_class: str, outline: Sequence[XY], depth: float, origin: XYZ, normal: XYZ = _Z, x_axis: XYZ = _X,
        **options: Any,
    ) -> Entity:  # fmt: skip
        """An outline in any plane, extruded along its normal: a pitched roof, a gable, a flight of stairs."""
        solid = self._extrusion(self._outline(outline), depth)
        return self.element(ifc_class, solid, origin, normal, x_axis, **options)

    def element(
        self, ifc_class: str, solid: Entity, origin: ArrayLike, z_axis: ArrayLike = _Z, x_axis: ArrayLike = _X, *,
        name: str = "", material: str | Layers | None = CONCRETE, predefined_type: str | None = None,
        load_bearing: bool | None = None,
    ) -> Entity:  # fmt: skip
        storey = self._storey or self.storey("Ground floor", 0.0)
        label = name or f"{ifc_class[3:]} {len(self.file.by_type(ifc_class)) + 1}"
        element = ifcopenshell.api.root.create_entity(self.file, ifc_class, predefined_type, label)
        if ifc_class == "IfcFooting" and not predefined_type:
            element.PredefinedType = "NOTDEFINED"
        ifcopenshell.api.spatial.assign_container(self.file, [element], storey)
        self._shape(element, solid, origin, z_axis, x_axis)
        if material is not None:
            self._assign_material(element, material)
        if load_bearing is not None:
            common = ifcopenshell.api.pset.add_pset(self.file, element, f"Pset_{ifc_class[3:]}Common")
            flag = self.file.createIfcPropertySingleValue("LoadBearing", None, self.file.createIfcBoolean(load_bearing))
            common.HasProperties = [flag]
        self._assign_guids()
        return element

    def write(self, path: Path) -> Path:
        self._assign_guids()
        for entity in (*self.file.by_type("IfcRelationship"), *self.file.by_type("IfcUnitAssignment")):
            for name in _UNORDERED:
                if members := getattr(entity, name, None):
                    setattr(entity, name, sorted(members, key=lambda member: member.id()))
        for history in self.file.by_type("IfcOwnerHistory"):
            history.CreationDate = history.LastModifiedDate = 0
        header = self.file.header.file_name
        header.name, header.time_stamp = self._name, "2025-01-01T00:00:00"
        header.preprocessor_version, header.originating_system = "IfcOpenShell", "Portante samples"
        path.write_text(self.file.to_string(), encoding="ascii", newline="\n")
        return path

    def _project(self, unit: str) -> Entity:
        if self.file.schema == "IFC2X3":
            person = ifcopenshell.api.owner.add_person(self.file, "samples", "Samples", "Portante")
            office = ifcopenshell.api.owner.add_organisation(self.file, "Portante", "Portante")
            ifcopenshell.api.owner.add_person_and_organisation(self.file, person, office)
            ifcopenshell.api.owner.add_application(self.file, office, "1", "Portante samples", "Portante")
        project = ifcopenshell.api.root.create_entity(self.file, "IfcProject", name=self._name)
        if unit == "ft":
            length = ifcopenshell.api.unit.add_conversion_based_unit(self.file, "foot")
        else:
            length = ifcopenshell.api.unit.add_si_unit(
                self.file, "LENGTHUNIT", {"cm": "CENTI", "mm": "MILLI"}.get(unit)
            )
        others = [ifcopenshell.api.unit.add_si_unit(self.file, f"{of}UNIT") for of in ("AREA", "VOLUME", "PLANEANGLE")]
        ifcopenshell.api.unit.assign_unit(self.file, [length, *others])
        model = ifcopenshell.api.context.add_context(self.file, "Model")
        self._body = ifcopenshell.api.context.add_context(self.file, "Model", "Body", "MODEL_VIEW", parent=model)
        return project

    def _spatial(self, ifc_class: str, name: str, parent: Entity, axes: Entity) -> Entity:
        entity = ifcopenshell.api.root.create_entity(self.file, ifc_class, name=name)
        ifcopenshell.api.aggregate.assign_object(self.file, [entity], parent)
        entity.ObjectPlacement = self.file.createIfcLocalPlacement(getattr(parent, "ObjectPlacement", None), axes)
        return entity

    def _assign_guids(self) -> None:
        for entity in self.file.by_type("IfcRoot"):
            if entity.id() > self._named:
                name = f"portante:{self._name}:{entity.id()}"
                entity.GlobalId = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_URL, name).hex)
        self._named = max(entity.id() for entity in self.file.by_type("IfcRoot"))

    def _assign_material(self, element: Entity, material: str | Layers) -> None:
        if isinstance(material, str):
            ifcopenshell.api.material.assign_material(self.file, [element], material=self._material(material))
            return
        layers = [self.file.createIfcMaterialLayer(self._material(name), self._length(t)) for name, t in material]
        usage = self.file.createIfcMaterialLayerSetUsage(
            self.file.createIfcMaterialLayerSet(layers), "AXIS3", "POSITIVE"
        )
        usage.OffsetFromReferenceLine = 0.0
        link = ifcopenshell.api.root.create_entity(self.file, "IfcRelAssociatesMaterial")
        link.RelatedObjects, link.RelatingMaterial = [element], usage

    def _material(self, name: str) -> Entity:
        if name not in self._materials:
            self._materials[name] = ifcopenshell.api.material.add_material(self.file, name)
        return self._materials[name]

    def _lay(self, element: Entity, direction: str, offset: float) -> None:
        for link in element.HasAssociations:
            if link.RelatingMaterial.is_a("IfcMaterialLayerSetUsage"):
                link.RelatingMaterial.LayerSetDirection = direction
                link.RelatingMaterial.OffsetFromReferenceLine = self._length(offset)

    def _cut(self, element: Entity, void: Entity, origin: ArrayLike, x_axis: ArrayLike) -> None:
        opening = ifcopenshell.api.root.create_entity(self.file, "IfcOpeningElement", name="Opening")
        ifcopenshell.api.feature.add_feature(self.file, opening, element)
        self._shape(opening, void, origin, _Z, x_axis)

    def _shape(self, element: Entity, solid: Entity, origin: ArrayLike, z_axis: ArrayLike, x_axis: ArrayLike) -> None:
        axes = self._axes(origin, z_axis, x_axis)
        element.ObjectPlacement = self.file.createIfcLocalPlacement(self.building.ObjectPlacement, axes)
        body = self.file.createIfcShapeRepresentation(self._body, "Body", "SweptSolid", [solid])
        element.Representation = self.file.createIfcProductDefinitionShape(None, None, [body])

    def _extrusion(self, profile: Entity, depth: float) -> Entity:
        return self.file.createIfcExtrudedAreaSolid(
            profile, self._axes((0, 0, 0)), self._direction(_Z), self._length(depth)
        )

    def _outline(self, corners: Sequence[XY]) -> Entity:
        points = [self._point(corner) for corner in corners]
        return self.file.createIfcArbitraryClosedProfileDef(
            "AREA", None, self.file.createIfcPolyline([*points, points[0]])
        )

    def _profile(self, section: Section | XY) -> Entity:
        shape = section if isinstance(section, Section) else rectangle(*section)
        dimensions = {name: self._length(value) for name, value in shape.dimensions.items()}
        position = self.file.createIfcAxis2Placement2D(self._point((0, 0)))
        return self.file.create_entity(shape.ifc_class, "AREA", shape.name, position, **dimensions)

    def _axes(self, origin: ArrayLike, z_axis: ArrayLike = _Z, x_axis: ArrayLike = _X) -> Entity:
        return self.file.createIfcAxis2Placement3D(
            self._point(origin), self._direction(z_axis), self._direction(x_axis)
        )

    def _point(self, point: ArrayLike) -> Entity:
        return self.file.createIfcCartesianPoint([self._length(value) for value in np.asarray(point, float).tolist()])

    def _direction(self, vector: ArrayLike) -> Entity:
        along = np.asarray(vector, float)
        return self.file.createIfcDirection((np.round(along / np.linalg.norm(along), 12) + 0.0).tolist())

    def _length(self, metres: float) -> float:
        # Rounded, so that the last bit of a platform's arithmetic does not reach the file.
        return round(float(metres) / self._metres, 9) + 0.0


def _sexagesimal(degrees: float) -> list[int]:
    seconds, millionths = divmod(round(abs(degrees) * 3600e6), 1_000_000)
    sign = -1 if degrees < 0 else 1
    return [sign * part for part in (seconds // 3600, seconds // 60 % 60, seconds % 60, millionths)]
