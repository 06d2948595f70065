"""The idealised structure as an IfcStructuralAnalysisModel: members linked to their elements, joints and supports."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import shapely
from ifcopenshell import entity_instance

from analysis.model.arrays import Floats
from analysis.model.structure import Bar, Part, Plate, Structure, Support
from ifc_bridge.write.additions import Additions, label

_NEWTONS = 1e3
_ALONG_AN_AXIS = 0.99


def add_analysis_model(new: Additions, elements: Mapping[str, entity_instance], structure: Structure) -> None:
    """Only what belongs to these elements: a joint with an element of another file is left out."""
    parts = {index: part for index, part in enumerate(structure.parts) if part.guid in elements}
    if not parts:
        return
    writer = _Writer(new)
    members = {index: writer.member(part, elements[part.guid]) for index, part in parts.items()}
    for joint in structure.joints:
        if all(index in members for index in joint.parts):
            first, second = (members[index] for index in joint.parts)
            writer.joint(first, second, joint.line, joint.released)
    for support in structure.supports:
        if support.part in members:
            writer.support(members[support.part], parts[support.part], support)
    shared = {} if new.is_2x3 else {"SharedPlacement": writer.placement}
    key = next(iter(members.values())).GlobalId
    model = new.rooted("IfcStructuralAnalysisModel", key, "Portante", PredefinedType="LOADING_3D", **shared)
    new.gather(model, writer.items)
    if buildings := new.model.by_type("IfcBuilding"):
        new.rooted("IfcRelServicesBuildings", key, RelatingSystem=model, RelatedBuildings=buildings)


class _Writer:
    def __init__(self, new: Additions) -> None:
        self._new = new
        self._materials: dict[str, entity_instance] = {}
        self.placement = None if new.is_2x3 else new.placement()
        self.items: list[entity_instance] = []

    def member(self, part: Part, element: entity_instance) -> entity_instance:
        new, name = self._new, element.Name or element.is_a()
        if isinstance(part, Plate):
            size = {"PredefinedType": "SHELL", "Thickness": new.in_units(part.thickness)}
            member = self._item("IfcStructuralSurfaceMember", part.guid, name, self._face(part), **size)
        else:
            axis = {} if new.is_2x3 else {"Axis": new.direction(part.frame.axes[2])}
            kind = {"PredefinedType": "RIGID_JOINED_MEMBER", **axis}
            member = self._item("IfcStructuralCurveMember", part.guid, name, self._edge(part.ends), **kind)
        key = member.GlobalId
        if new.is_2x3:
            new.rooted("IfcRelConnectsStructuralElement", key, RelatingElement=element, RelatedStructuralMember=member)
        else:
            new.rooted("IfcRelAssignsToProduct", key, RelatedObjects=[member], RelatingProduct=element)
        self._material(member, part)
        return member

    def joint(self, first: entity_instance, second: entity_instance, line: Floats, released: Floats) -> None:
        connection = self._connection(first.GlobalId + second.GlobalId, "Joint", line)
        self._connect(first, connection)
        if not len(released):
            self._connect(second, connection)
            return
        # The condition is given in axes that begin with the released ones.
        axes = np.linalg.svd(released)[2]
        directions = map(self._new.direction, (np.cross(axes[0], axes[1]), axes[0]))
        system = self._new.add("IfcAxis2Placement3D", *self._new.points([(0, 0, 0)]), *directions)
        held = [True] * 3 + [index >= len(released) for index in range(3)]
        self._connect(
            second, connection, AppliedCondition=self._condition(connection, held), ConditionCoordinateSystem=system
        )

    def support(self, member: entity_instance, part: Part, support: Support) -> None:
        key, name = f"{member.GlobalId}:support", f"Support, {support.kind}"
        if support.line is not None:
            connection = self._connection(key, name, support.line)
        elif isinstance(part, Plate):
            connection = self._item("IfcStructuralSurfaceConnection", key, name, self._face(part))
        else:
            connection = self._connection(key, name, part.ends)
        if support.kind != "winkler":
            connection.AppliedCondition = self._condition(connection, [True] * 3 + [support.kind == "fixed"] * 3)
        elif connection.is_a("IfcStructuralSurfaceConnection"):
            connection.AppliedCondition = self._bedding(*support.moduli)
        self._connect(member, connection)

    def _item(self, ifc_class: str, key: str, name: str, item: entity_instance, **attributes: Any) -> entity_instance:
        new = self._new
        kind = {"IfcVertexPoint": "Vertex", "IfcEdge": "Edge"}.get(item.is_a(), "Face")
        context = getattr(new.context, "ParentContext", new.context)
        topology = new.add("IfcTopologyRepresentation", context, "Reference", kind, [item])
        shape = new.add("IfcProductDefinitionShape", Representations=[topology])
        # Later schemas demand one placement for all; in IFC2X3 each places one product.
        placement = new.placement() if new.is_2x3 else self.placement
        self.items.append(
            new.rooted(ifc_class, key, name, ObjectPlacement=placement, Representation=shape, **attributes)
        )
        return self.items[-1]

    def _connection(self, key: str, name: str, line: Floats) -> entity_instance:
        along = line[1] - line[0]
        if np.linalg.norm(along) < 1e-6:
            return self._item("IfcStructuralPointConnection", key, name, self._vertices(line[:1])[0])
        connection = self._item("IfcStructuralCurveConnection", key, name, self._edge(line))
        if not self._new.is_2x3:
            is_upright = abs(along[2]) > _ALONG_AN_AXIS * np.linalg.norm(along)
            # By place, since IFC4X3 renames it.
            connection[len(connection) - 1] = self._new.direction((1, 0, 0) if is_upright else (0, 0, 1))
        return connection

    def _connect(self, member: entity_instance, connection: entity_instance, **attributes: Any) -> None:
        ends = {"RelatingStructuralMember": member, "RelatedStructuralConnection": connection}
        self._new.rooted("IfcRelConnectsStructuralMember", member.GlobalId + connection.GlobalId, **ends, **attributes)

    def _condition(self, connection: entity_instance, held: Sequence[bool]) -> entity_instance:
        kind = {"IfcStructuralPointConnection": "Node", "IfcStructuralCurveConnection": "Edge"}.get(connection.is_a())
        # IFC2X3 writes a rigid restraint as -1.
        values = [
            (-1.0 if fixed else 0.0) if self._new.is_2x3 else self._new.typed("IfcBoolean", fixed) for fixed in held
        ]
        return self._new.add(f"IfcBoundary{kind or 'Face'}Condition", None, *values[: 6 if kind else 3])

    def _bedding(self, vertical: float, horizontal: float) -> entity_instance:
        new = self._new
        moduli = [
            new.in_units(k * _NEWTONS, "MODULUSOFSUBGRADEREACTIONUNIT") for k in (horizontal, horizontal, vertical)
        ]
        values = moduli if new.is_2x3 else [new.typed("IfcModulusOfSubgradeReactionMeasure", k) for k in moduli]
        return new.add("IfcBoundaryFaceCondition", None, *values)

    def _material(self, member: entity_instance, part: Part) -> None:
        new, name = self._new, part.material.grade or part.material.name
        if name not in self._materials:
            self._materials[name] = new.add("IfcMaterial", label(name))
        material = self._materials[name]
        link: dict[str, Any] = {"RelatedObjects": [member]}
        if isinstance(part, Bar):
            profile = self._profile(part.section)
            if new.is_2x3:
                holder = new.add("IfcGeneralProfileProperties", None, profile)
                new.rooted(
                    "IfcRelAssociatesProfileProperties", member.GlobalId, RelatingProfileProperties=holder, **link
                )
            else:
                profiles = [new.add("IfcMaterialProfile", Material=material, Profile=profile)]
                material = new.add(
                    "IfcMaterialProfileSetUsage", new.add("IfcMaterialProfileSet", MaterialProfiles=profiles)
                )
        new.rooted("IfcRelAssociatesMaterial", member.GlobalId, RelatingMaterial=material, **link)

    def _profile(self, section: shapely.Polygon) -> entity_instance:
        rings = [self._new.points(ring) for ring in _rings(section)]
        outer, *inner = (self._new.add("IfcPolyline", [*points, points[0]]) for points in rings)
        if inner:
            return self._new.add("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, inner)
        return self._new.add("IfcArbitraryClosedProfileDef", "AREA", None, outer)

    def _vertices(self, points: Floats) -> list[entity_instance]:
        return [self._new.add("IfcVertexPoint", point) for point in self._new.points(points)]

    def _edge(self, ends: Floats) -> entity_instance:
        return self._new.add("IfcEdge", *self._vertices(ends))

    def _face(self, plate: Plate) -> entity_instance:
        new, frame = self._new, plate.frame
        outer, *inner = (self._loop(frame.to_world(ring)) for ring in _rings(plate.outline))
        bounds = [new.add("IfcFaceOuterBound", outer, True), *(new.add("IfcFaceBound", loop, True) for loop in inner)]
        axes = new.add("IfcAxis2Placement3D", *new.points([frame.origin]), *map(new.direction, frame.axes[[2, 0]]))
        return new.add("IfcFaceSurface", bounds, new.add("IfcPlane", axes), True)

    def _loop(self, corners: Floats) -> entity_instance:
        new, vertices = self._new, self._vertices(corners)
        edges = [new.add("IfcEdge", *ends) for ends in zip(vertices, [*vertices[1:], vertices[0]], strict=True)]
        return new.add(
            "IfcEdgeLoop", [new.add("IfcOrientedEdge", EdgeElement=edge, Orientation=True) for edge in edges]
        )


def _rings(polygon: shapely.Polygon) -> list[Floats]:
    """The outer one first and anticlockwise, none closed."""
    return [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.orient_polygons(polygon))]
