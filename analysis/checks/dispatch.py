"""Sends each structural element to the checks of its material, and gathers what they say."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from analysis.checks.concrete.verify import verify as verify_concrete
from analysis.checks.ground.checker import verify_ground
from analysis.checks.masonry.verify import verify as verify_masonry
from analysis.checks.settings import CheckSettings
from analysis.checks.steel.checker import verify_steel
from analysis.checks.subject import Subject
from analysis.checks.timber.checker import verify_timber
from analysis.model.analysis import Analysis
from analysis.model.arrays import Floats
from analysis.model.choices import Role
from analysis.model.materials import Family
from analysis.model.mesh import Mesh
from analysis.model.notes import Text
from analysis.model.structure import Structure
from analysis.model.verdicts import ElementVerdict, Verification, merged_verdict

Checker = Callable[[Subject, Sequence[str], CheckSettings], Verification]
"""Takes the guids of the elements to check. `Subject.parts_of` gives their parts."""

BY_FAMILY: dict[Family, Checker] = {
    Family.CONCRETE: verify_concrete,
    Family.MASONRY: verify_masonry,
    Family.STEEL: verify_steel,
    Family.TIMBER: verify_timber,
}
"""Each must give a verdict for every guid."""

FURTHER: tuple[Checker, ...] = ()
"""Each sees all the solved elements and adds to the verdicts of some, but never clears an `unchecked`."""

_NOT_SOLVED = Text("It is not in the analysis model.", "Non fa parte del modello di calcolo.")
_NO_VERDICT = Text("No check applies to it.", "Nessuna verifica gli è applicabile.")
_MIXED = Text("Its parts are of different materials.", "Le sue parti sono di materiali diversi.")
_NO_CHECKS = Text(
    "It carries load in the analysis, but there are no checks for its material.",
    "È portante nell'analisi, ma non sono disponibili verifiche per il suo materiale.",
)


def verify(structure: Structure, mesh: Mesh, analysis: Analysis, settings: CheckSettings | None = None) -> Verification:
    subject, settings = Subject(structure, mesh, analysis), settings or CheckSettings()
    reasons: dict[str, Text | None] = {}
    by_family: defaultdict[Family, list[str]] = defaultdict(list)
    for assignment in structure.assignments:
        if assignment.role is not Role.STRUCTURAL:
            continue
        guid = assignment.guid
        families = {structure.parts[part].material.family for part in subject.parts_of.get(guid, ())}
        reasons[guid] = assignment.unsolved or assignment.approximate or _obstacle(families)
        # What is left of a partly solved element is still checked, since it may fail.
        if not assignment.approximate and not _obstacle(families):
            by_family[families.pop()].append(guid)

    results = [BY_FAMILY[family](subject, guids, settings) for family, guids in by_family.items()]
    judged = {guid for result in results for guid, verdict in result.elements.items() if verdict.checks}
    judged |= {guid for result in results for guid, verdict in result.elements.items() if verdict.unchecked}
    solved = [guid for guid in reasons if guid in subject.parts_of]
    sections = {guid: verdict for result in results for guid, verdict in result.elements.items()}
    results.append(verify_ground(subject, settings.ground, sections))
    results += [checker(subject, solved, settings) for checker in FURTHER]
    elements = {}
    for guid, reason in reasons.items():
        own = ElementVerdict(guid, unchecked=reason or (None if guid in judged else _NO_VERDICT))
        elements[guid] = merged_verdict([own, *(each.elements[guid] for each in results if guid in each.elements)])
    return Verification(
        elements,
        _merged_maps(result.shell_maps for result in results),
        _merged_maps(result.beam_maps for result in results),
        tuple(dict.fromkeys(note for result in results for note in result.assumptions)),
        tuple(note for result in results for note in result.findings),
        tuple(dict.fromkeys(text for result in results for text in result.not_covered)),
        tuple(table for result in results for table in result.tables),
    )


def _obstacle(families: set[Family]) -> Text | None:
    if len(families) != 1:
        return _MIXED if families else _NOT_SOLVED
    return None if families <= BY_FAMILY.keys() else _NO_CHECKS


def _merged_maps(all_maps: Iterable[Mapping[str, Floats]]) -> dict[str, Floats]:
    merged: dict[str, Floats] = {}
    for maps in all_maps:
        for name, values in maps.items():
            merged[name] = np.fmax(merged.get(name, values), values)
    return merged
