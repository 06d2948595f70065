"""The checked copy of a model."""

from dataclasses import dataclass
from pathlib import Path

import ifcopenshell
from ifcopenshell import entity_instance

from analysis.model.building import Building
from analysis.model.existing import Safety
from analysis.model.notes import InputError, Language
from analysis.model.structure import Structure
from analysis.model.verdicts import Verification
from ifc_bridge.elements import physical_elements
from ifc_bridge.identity import unique_guids
from ifc_bridge.source import Source, read_source, refusing_damage, reopened
from ifc_bridge.step import append, highest_id
from ifc_bridge.write.additions import Additions
from ifc_bridge.write.analysis_model import add_analysis_model
from ifc_bridge.write.bars import add_bars
from ifc_bridge.write.colours import add_colours
from ifc_bridge.write.safety import EXISTING_SET, safety_values
from ifc_bridge.write.sets import Values, add_check, add_reinforcement, add_set


@dataclass(frozen=True, kw_only=True)
class WriteOptions:
    language: Language = "en"
    colours: bool = False
    bars: bool = False
    analysis_model: bool = False
    engine_version: str = "Portante"
    job_hash: str = ""
    safety: Safety | None = None


def write_checked(
    model: Path,
    target: Path,
    building: Building,
    structure: Structure,
    verification: Verification,
    options: WriteOptions,
    *,
    index: int = 0,
) -> None:
    """`model` is the file at place `index` among those that the building was read from."""
    source = read_source(model)
    if building.hashes and building.hashes[index] != source.sha256:
        raise InputError(
            f"{model.name} changed while it was being checked: check it again.",
            f"{model.name} è cambiato durante la verifica: ripeterla.",
        )
    with reopened(source) as parsed:
        with refusing_damage(model):
            entities = _entities(parsed, building, index)
            new = Additions(parsed, highest_id(source.text) + 1, building.origin, options.engine_version)
            if (options.colours or options.bars or options.analysis_model) and not new.context:
                raise ValueError("no geometric context")
        checked = {guid: entity for guid, entity in entities.items() if guid in verification.elements}
        _add_sets(new, checked, structure, verification, _provenance(source, building, options), options)
        if options.colours:
            add_colours(new, checked, building, verification)
        if options.bars:
            add_bars(new, checked, structure, verification)
        if options.analysis_model:
            add_analysis_model(new, checked, structure)
        target.write_bytes(append(source.text, new.lines()).encode("ascii"))


def _add_sets(
    new: Additions,
    checked: dict[str, entity_instance],
    structure: Structure,
    verification: Verification,
    provenance: Values,
    options: WriteOptions,
) -> None:
    assignments = {assignment.guid: assignment for assignment in structure.assignments}
    for guid, entity in checked.items():
        verdict = verification.elements[guid]
        add_check(new, entity, verdict, provenance, options.language)
        if verdict.reinforcement:
            add_reinforcement(new, entity, verdict.reinforcement, assignments[guid])
    if options.safety:
        for whole in new.model.by_type("IfcBuilding") or new.model.by_type("IfcProject"):
            add_set(new, whole, EXISTING_SET, safety_values(options.safety, options.language))


def _entities(model: ifcopenshell.file, building: Building, index: int) -> dict[str, entity_instance]:
    taken = {element.guid for element in building.elements if element.source < index}
    return {guid: model.by_id(key) for key, guid in unique_guids(physical_elements(model), index, taken).items()}


def _provenance(source: Source, building: Building, options: WriteOptions) -> Values:
    others = " ".join(digest for digest in building.hashes if digest != source.sha256)
    values = {
        "InputHash": ("IfcLabel", source.sha256),
        "OtherInputHashes": ("IfcText", others),
        "JobHash": ("IfcLabel", options.job_hash),
        "EngineVersion": ("IfcLabel", options.engine_version),
    }
    return {name: typed for name, typed in values.items() if typed[1]}
