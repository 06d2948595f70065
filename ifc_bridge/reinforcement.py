"""Reinforcement that a model holds: as bars and meshes, and in our own property set."""

from collections.abc import Mapping

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance
from ifcopenshell.util.element import get_material
from ifcopenshell.util.placement import get_local_placement

from analysis.model.arrays import Floats
from analysis.model.building import Solid
from analysis.model.notes import Finding, Text
from analysis.model.rebar import ModelledBar, StoredBars
from ifc_bridge.earlier import REINFORCEMENT_SET
from ifc_bridge.geometry import body_of, item_solids
from ifc_bridge.properties import definitions_of, single_values, value_of
from ifc_bridge.relations import attribute, type_of
from ifc_bridge.units import project_scale, scale

_Line = tuple[Floats, float]
"""A centre line and a diameter."""

_PLAUSIBLE_DIAMETER = (0.003, 0.06)
_CLOSEST_WIRES = 0.02


def read_bars(model: ifcopenshell.file, guids: Mapping[int, str]) -> tuple[list[ModelledBar], list[Finding]]:
    bars: list[ModelledBar] = []
    unread = []
    metres = project_scale(model)
    for entity in (*model.by_type("IfcReinforcingBar"), *model.by_type("IfcReinforcingMesh")):
        lines, guid = _lines(entity, metres), guids[entity.id()]
        grade = entity.SteelGrade or attribute(get_material(entity), "Name", None) or ""
        nominal = (_attribute(entity, "NominalDiameter") or 0.0) * metres
        # Some exporters draw the bar over its ribs. Of two diameters the smaller is the safe one.
        sized = [(line[0], min(line[1], nominal) if _is_plausible(nominal) else line[1]) for line in lines if line]
        found = [ModelledBar(guid, round(size, 6), points, grade) for points, size in sized if _is_plausible(size)]
        bars += found
        unread += [guid] if not found or len(found) < len(lines) else []
    text = Text(
        f"{len(unread)} reinforcing bars or meshes have no shape that can be read; they count for nothing.",
        f"{len(unread)} barre o reti d'armatura non hanno una forma leggibile; non sono state considerate.",
    )
    return bars, [Finding("unread_bars", text, tuple(unread))] if unread else []


def read_stored_bars(model: ifcopenshell.file, guids: Mapping[int, str]) -> dict[str, StoredBars]:
    """From the model as it was saved, with its earlier results."""
    stored = {}
    for element in model.by_type("IfcElement"):
        for definition in definitions_of(element) if element.id() in guids else ():
            if definition.Name == REINFORCEMENT_SET and definition.is_a("IfcPropertySet"):
                stored[guids[element.id()]] = _stored(single_values(definition.HasProperties), project_scale(model))
    return stored


def _stored(properties: Mapping[str, entity_instance], metres: float) -> StoredBars:
    def text(name: str) -> str:
        return str(value_of(properties[name]) or "").strip() if name in properties else ""

    cover, length = properties.get("Cover"), None
    if cover is not None and isinstance(value := value_of(cover), int | float):
        length = value * (scale(cover.Unit) if cover.Unit else metres)
    return StoredBars(text("Mode").casefold(), text("Bars"), length, text("Exposure"), text("SteelGrade"))


def _lines(entity: entity_instance, metres: float) -> list[_Line | None]:
    # Imported here: scipy is slow to load, and few models hold bars.
    from ifc_bridge.centre_lines import curve_points, placed_items
    from ifc_bridge.shells import shells_of

    body = body_of(entity)
    if body is None:
        return []
    items = list(placed_items(body, get_local_placement(entity.ObjectPlacement)))
    if not all(item.is_a("IfcSweptDiskSolid") for item, _ in items):
        shells = [shell for solid in item_solids(entity) for shell in shells_of(solid)]
        return [line for shell in shells for line in _faceted_lines(entity, shell, metres)]
    curves = {item: curve_points(item.Directrix, metres) for item in {item for item, _ in items}}
    return [
        ((points @ matrix[:3, :3].T + matrix[:3, 3]) * metres, 2 * item.Radius * metres * _stretch(matrix))
        if (points := curves[item]) is not None and len(points) > 1
        else None
        for item, matrix in items
    ]


def _faceted_lines(entity: entity_instance, shell: Solid, metres: float) -> list[_Line | None]:
    from ifc_bridge.centre_lines import sheet_wires, tube_axis

    if tube := tube_axis(shell):
        # Facets cut the corners of a round bar, so the stated diameter is the better one when the two are close.
        nominal = (_attribute(entity, "NominalDiameter") or 0.0) * metres
        return [(tube[0], nominal if tube[1] < nominal < 1.5 * tube[1] else round(tube[1], 3))]
    (along, across), diameters = (
        [(_attribute(entity, f"{way}Bar{name}") or 0.0) * metres for way in ("Longitudinal", "Transverse")]
        for name in ("Spacing", "NominalDiameter")
    )
    wires = sheet_wires(shell, (along, across)) if min(along, across) >= _CLOSEST_WIRES else None
    return [(wire, size) for way, size in zip(wires, diameters, strict=True) for wire in way] if wires else [None]


def _attribute(entity: entity_instance, name: str) -> float | None:
    return attribute(entity, name, None) or attribute(type_of(entity), name, None)


def _stretch(matrix: Floats) -> float:
    return float(np.linalg.norm(matrix[:3, :3], axis=0).min())


def _is_plausible(diameter: float) -> bool:
    return _PLAUSIBLE_DIAMETER[0] <= diameter <= _PLAUSIBLE_DIAMETER[1]
