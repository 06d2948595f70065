"""One or more IFC files as one building."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import ifcopenshell.util.selector
import numpy as np

from analysis.model.building import Building, Solid
from ifc_bridge.elements import physical_elements, read_elements
from ifc_bridge.source import parse, read_source


def read_building(paths: Sequence[Path], selectors: Sequence[str] = ()) -> Building:
    elements = []
    seen: set[str] = set()
    selections: dict[str, frozenset[str]] = dict.fromkeys(selectors, frozenset())
    for index, path in enumerate(paths):
        model = parse(read_source(Path(path)))
        guids = {}
        for entity in physical_elements(model):
            guid = entity.GlobalId if entity.GlobalId not in seen else f"{entity.GlobalId}#{index}.{entity.id()}"
            seen.add(guid)
            guids[entity.id()] = guid
        elements += read_elements(model, guids, index)
        for selector in selectors:
            matched = ifcopenshell.util.selector.filter_elements(model, selector)
            selections[selector] |= {guids[e.id()] for e in matched if e.id() in guids}
    centres = [e.solid.vertices.mean(axis=0) for e in elements if e.solid]
    origin = np.round(np.median(centres, axis=0)) * [1, 1, 0] if centres else np.zeros(3)
    origin *= np.abs(origin).max() > 1000
    moved = [replace(e, solid=Solid(e.solid.vertices - origin, e.solid.triangles)) if e.solid else e for e in elements]
    return Building(tuple(moved), Path(paths[0]).stem, (float(origin[0]), float(origin[1]), 0.0), selections=selections)
