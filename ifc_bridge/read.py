"""One or more IFC files as one building."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import ifcopenshell
import numpy as np
from ifcopenshell import entity_instance

from analysis.model.arrays import Floats
from analysis.model.building import Building, Element, Solid, Space
from analysis.model.clashes import OtherModels
from analysis.model.notes import Finding
from analysis.model.rebar import StoredBars
from ifc_bridge.clash.scope import is_obstacle, out_of_reach
from ifc_bridge.earlier import REINFORCEMENT_SET
from ifc_bridge.elements import physical_elements, read_elements
from ifc_bridge.faults import file_faults, repeated_ids
from ifc_bridge.geometry import body_of, tessellate
from ifc_bridge.identity import unique_guids
from ifc_bridge.place import read_site, read_storeys
from ifc_bridge.reinforcement import read_bars, read_stored_bars
from ifc_bridge.selection import select
from ifc_bridge.source import Source, parse, read_source, refusing_damage

_FAR = 1000.0
"""A building farther than this from its model's origin is moved."""


@dataclass(frozen=True)
class _File:
    source: Source
    model: ifcopenshell.file
    index: int
    guids: dict[int, str]
    matches: dict[str, list[entity_instance]]

    def selected(self, selector: str) -> frozenset[str]:
        return frozenset(self.guids[entity.id()] for entity in self.matches[selector])


def read_building(paths: Sequence[Path], selectors: Sequence[str] = ()) -> Building:
    """Raises InputError for a file or a selector that cannot be read."""
    building = Building((), selections=dict.fromkeys(selectors, frozenset()))
    for file in _open(paths, selectors):
        with refusing_damage(file.source.path):
            building = _with_file(building, file)
    if repeated := tuple(element.guid for element in building.elements if "#" in element.guid):
        building = replace(building, findings=(*building.findings, repeated_ids(repeated)))
    return _near_origin(building)


def match_selectors(paths: Sequence[Path], selectors: Sequence[str]) -> dict[str, frozenset[str]]:
    """What `Building.selections` would be, without building any geometry."""
    selections: dict[str, frozenset[str]] = dict.fromkeys(selectors, frozenset())
    for file in _open(paths, selectors):
        selections = {selector: guids | file.selected(selector) for selector, guids in selections.items()}
    return selections


def read_others(paths: Sequence[Path], building: Building, selectors: Sequence[str] = ()) -> OtherModels:
    """Models to test the building against for clashes. Of one of its own files, only the services count."""
    elements: list[Element] = []
    findings: list[Finding] = []
    selections: dict[str, frozenset[str]] = dict.fromkeys(selectors, frozenset())
    shift = np.array(building.origin)
    for file in _open(paths, selectors):
        is_own = file.source.sha256 in building.hashes
        wanted = partial(is_obstacle, only_services=is_own)
        with refusing_damage(file.source.path):
            found = list(filter(wanted, read_elements(file.model, file.guids, file.index, wanted)))
            findings += () if is_own else file_faults(file.source, file.model)
        found = [replace(e, solid=_moved(e.solid, shift)) if e.solid else e for e in found]
        findings += out_of_reach(file.source.path.name, found, building)
        elements += found
        selections = {selector: guids | file.selected(selector) for selector, guids in selections.items()}
    return OtherModels(tuple(elements), selections, tuple(findings))


def _open(paths: Sequence[Path], selectors: Sequence[str]) -> Iterator[_File]:
    taken: set[str] = set()
    # All are read first, so that a wrong last file is refused before minutes are spent on the others.
    for index, source in enumerate([read_source(Path(path)) for path in paths]):
        model = parse(source)
        with refusing_damage(source.path):
            guids = unique_guids([*physical_elements(model), *model.by_type("IfcSpace")], index, taken)
            matches = {s: [entity for entity in select(model, s) if entity.id() in guids] for s in selectors}
        yield _File(source, model, index, guids, matches)


def _with_file(building: Building, file: _File) -> Building:
    physical = {entity.id(): file.guids[entity.id()] for entity in physical_elements(file.model)}
    storeys = dict.fromkeys((*building.storeys, *read_storeys(file.model)))
    if building.latitude is None and (site := read_site(file.model)):
        building = replace(building, latitude=site[0], longitude=site[1], altitude=site[2])
    bars, unread_bars = read_bars(file.model, physical)
    return replace(
        building,
        elements=(*building.elements, *read_elements(file.model, physical, file.index)),
        name=building.name or _name(file),
        storeys=tuple(sorted(storeys, key=lambda storey: storey.elevation)),
        spaces=(*building.spaces, *_spaces(file)),
        selections={selector: guids | file.selected(selector) for selector, guids in building.selections.items()},
        findings=(*building.findings, *file_faults(file.source, file.model), *unread_bars),
        bars=(*building.bars, *bars),
        stored_bars={**building.stored_bars, **_stored_bars(file.source, physical)},
        hashes=(*building.hashes, file.source.sha256),
    )


def _stored_bars(source: Source, guids: dict[int, str]) -> dict[str, StoredBars]:
    if f"'{REINFORCEMENT_SET}'" not in source.text_with_results:
        return {}
    return read_stored_bars(parse(replace(source, text=source.text_with_results)), guids)


def _name(file: _File) -> str:
    names = (
        entity.Name or "" for ifc_class in ("IfcProject", "IfcBuilding") for entity in file.model.by_type(ifc_class)
    )
    # Exporters put a project number there when nobody gave a name.
    return next((name.strip() for name in names if any(map(str.isalpha, name))), file.source.path.stem)


def _spaces(file: _File) -> list[Space]:
    matched = {e.id(): e for entities in file.matches.values() for e in entities if e.is_a("IfcSpace") and body_of(e)}
    solids = sorted(tessellate(list(matched.values())).items())
    return [Space(file.guids[key], matched[key].LongName or matched[key].Name or "", solid) for key, solid in solids]


def _near_origin(building: Building) -> Building:
    centres = [element.solid.vertices.mean(axis=0) for element in building.elements if element.solid]
    x, y = np.round(np.median(centres, axis=0)[:2]).tolist() if centres else (0.0, 0.0)
    if max(abs(x), abs(y)) <= _FAR:
        return building
    shift = np.array([x, y, 0.0])
    return replace(
        building,
        origin=(x, y, 0.0),
        elements=tuple(replace(e, solid=_moved(e.solid, shift)) if e.solid else e for e in building.elements),
        spaces=tuple(replace(space, solid=_moved(space.solid, shift)) for space in building.spaces),
        bars=tuple(replace(bar, points=bar.points - shift) for bar in building.bars),
    )


def _moved(solid: Solid, shift: Floats) -> Solid:
    return Solid(solid.vertices - shift, solid.triangles)
