"""Designs or verifies every concrete element."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.checks.concrete import bedding, notation, notes
from analysis.checks.concrete.bars.check import check_bar
from analysis.checks.concrete.bars.surroundings import Surroundings
from analysis.checks.concrete.basis import Basis, Given, basis_of
from analysis.checks.concrete.outcome import Outcome
from analysis.checks.concrete.plates.check import check_plate
from analysis.checks.concrete.plates.walls import Walls
from analysis.checks.concrete.settings import Choices
from analysis.checks.concrete.sources import Sources
from analysis.checks.members import UPRIGHT
from analysis.checks.settings import CheckSettings
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats
from analysis.model.choices import FloorType
from analysis.model.notes import InputError, Text
from analysis.model.structure import Part, Plate
from analysis.model.verdicts import ElementVerdict, Reinforcement, Verification, merged_verdict

_NOT_CAST = Text(
    "Hollow-core planks and floors on joists are not checked: their capacity comes from their maker or their joists.",
    "Lastre alveolari e solai su travetti non sono verificati: la portata dipende dal produttore o dai travetti.",
)
_NO_COMBINATIONS = Text("There is no ultimate combination.", "Non c'è alcuna combinazione allo stato limite ultimo.")


def verify(subject: Subject, guids: Sequence[str], settings: CheckSettings) -> Verification:
    parts = subject.structure.parts
    sources = Sources(subject, settings.concrete, [part for guid in guids for part in subject.parts_of[guid]])
    elements: dict[str, ElementVerdict] = {}
    plans: dict[int, tuple[Choices, Basis, Given | None]] = {}
    for guid in guids:
        try:
            choices, given = sources.of(guid)
        except InputError as refusal:
            elements[guid] = ElementVerdict(guid, unchecked=refusal.text)
            continue
        for part in subject.parts_of[guid]:
            plans[part] = (
                choices,
                basis_of(parts[part], choices, settings.concrete, subject.analysis),
                given and given[part],
            )

    rigid = [part for part in plans if bedding.is_held_rigidly(subject, part)]
    subjects = dict.fromkeys(rigid, bedding.on_soil(subject, rigid)) if rigid else {}
    walls, surroundings, outcomes = Walls(subject), Surroundings(subject), {}
    for index in sorted(plans, key=lambda index: _turn(parts[index])):
        part, (_, basis, bars), own = parts[index], plans[index], subjects.get(index, subject)
        if "bending" not in basis.loadings.ultimate:
            outcomes[index] = Outcome((), (), {}, unchecked=_NO_COMBINATIONS)
        elif not isinstance(part, Plate):
            outcomes[index] = check_bar(own, index, basis, bars, surroundings)
        elif part.ribs and part.ribs.floor is not FloorType.LATERO_CEMENTO:
            outcomes[index] = Outcome((), (), {}, unchecked=_NOT_CAST)
        else:
            outcomes[index] = surroundings.plates[index] = check_plate(own, index, basis, bars, walls)

    for guid in guids:
        if guid not in elements:
            own_parts = subject.parts_of[guid]
            _, basis, bars = plans[own_parts[0]]
            elements[guid] = _verdict(
                guid, {part: outcomes[part] for part in own_parts}, basis, is_designed=bars is None
            )
    used = [(choices, basis) for choices, basis, _ in plans.values()]
    return Verification(
        elements,
        *_maps(subject, outcomes),
        assumptions=(*notes.assumptions(used, settings.concrete), *([notes.RIGID_FOOTINGS] if rigid else [])),
        not_covered=notes.NOT_COVERED,
        tables=(notes.strengths(basis for _, basis in used),) if used else (),
    )


def _turn(part: Part) -> tuple[int, float]:
    """Plates from the ground up, then beams, then columns: each needs the strengths of those before it."""
    if isinstance(part, Plate):
        return 0, float(part.frame.to_world(np.array(part.outline.bounds[:2]))[2])
    return 1 + int(abs(part.axis[2]) > UPRIGHT), 0.0


def _verdict(guid: str, outcomes: dict[int, Outcome], basis: Basis, is_designed: bool) -> ElementVerdict:
    each = [
        ElementVerdict(guid, own.checks, own.unchecked, None, own.cure, own.interaction) for own in outcomes.values()
    ]
    groups = tuple(replace(group, part=part) for part, outcome in outcomes.items() for group in outcome.groups)
    mode = "designed" if is_designed else "verified"
    bars = Reinforcement(
        mode, groups, basis.steel_grade, basis.cover, basis.exposure, notation.write(groups, [*outcomes])
    )
    return replace(merged_verdict(each), reinforcement=bars if groups else None)


def _maps(subject: Subject, outcomes: dict[int, Outcome]) -> tuple[dict[str, Floats], dict[str, Floats]]:
    shells: defaultdict[str, Floats] = defaultdict(lambda: np.full(len(subject.mesh.shells), np.nan))
    beams: defaultdict[str, Floats] = defaultdict(lambda: np.full(len(subject.mesh.beams), np.nan))
    for part, outcome in outcomes.items():
        is_plate = isinstance(subject.structure.parts[part], Plate)
        for name, values in outcome.maps.items():
            (shells if is_plate else beams)[name][(subject.shells_of if is_plate else subject.beams_of)[part]] = values
    return dict(shells), dict(beams)
