"""Designs or verifies every concrete element."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import Literal

import numpy as np

from analysis.checks.concrete import bedding, notation, notes
from analysis.checks.concrete.bars.check import check_bar
from analysis.checks.concrete.bars.surroundings import BeamEnd, Surroundings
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
from analysis.model.cores import shared_out
from analysis.model.memory import key_of, recall_each
from analysis.model.notes import InputError, Text
from analysis.model.structure import Part, Plate, Use
from analysis.model.verdicts import ElementVerdict, Reinforcement, Verification, merged_verdict

_NOT_CAST = Text(
    "Hollow-core planks and floors on joists are not checked: their capacity comes from their maker or their joists.",
    "Lastre alveolari e solai su travetti non sono verificati: la portata dipende dal produttore o dai travetti.",
)
_NO_COMBINATIONS = Text("There is no ultimate combination.", "Non c'è alcuna combinazione allo stato limite ultimo.")
_LEAST_PLATES, _LEAST_BARS = 2, 12
"""For one core: fewer do not repay a process."""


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
                given[part] if given else None,
            )

    rigid = [part for part in plans if bedding.is_held_rigidly(subject, part)]
    subjects = dict.fromkeys(rigid, bedding.on_soil(subject, rigid)) if rigid else {}
    outcomes = _outcomes(subject, subjects, plans)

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
        not_covered=(
            *notes.NOT_COVERED,
            *[notes.NOT_COVERED_IF_DISSIPATIVE] * any(basis.ductility for _, basis in used),
        ),
        tables=(notes.strengths(basis for _, basis in used),) if used else (),
    )


def _outcomes(
    subject: Subject, on_soil: dict[int, Subject], plans: dict[int, tuple[Choices, Basis, Given | None]]
) -> dict[int, Outcome]:
    parts, walls, surroundings = subject.structure.parts, Walls(subject), Surroundings(subject)

    def check(index: int) -> tuple[Outcome, bool, list[BeamEnd] | None]:
        """With what later turns need to know, as it may run in another process."""
        part, (_, basis, bars), own = parts[index], plans[index], on_soil.get(index, subject)
        if "bending" not in basis.loadings.ultimate:
            return Outcome((), (), {}, unchecked=_NO_COMBINATIONS), False, None
        if not isinstance(part, Plate):
            return check_bar(own, index, basis, bars, surroundings), False, surroundings.beam_ends.get(index)
        if part.ribs and part.ribs.floor is not FloorType.LATERO_CEMENTO:
            return Outcome((), (), {}, unchecked=_NOT_CAST), False, None
        return check_plate(own, index, basis, bars, walls), True, None

    def own_inputs(index: int) -> tuple[object, ...]:
        """The loadings follow from the analysis and the part."""
        choices, basis, bars = plans[index]
        return index, choices, {name: value for name, value in vars(basis).items() if name != "loadings"}, bars

    context = key_of("concrete", lambda: (subject, sorted(on_soil)))
    order, outcomes = sorted(plans, key=lambda index: _turn(parts[index])), {}
    # A dissipative wall needs the strength of the one under it, so those go in order.
    stacked = [index for index in order if isinstance(parts[index], Plate) and plans[index][1].ductility]
    stacked = [index for index in stacked if parts[index].use is Use.WALL]
    for turn, group in groupby(order, key=lambda index: _turn(parts[index])[0]):
        members = list(group)
        found = {index: check(index) for index in members if index in stacked}
        others = sorted(set(members) - set(stacked), key=lambda index: -len(subject.shells_of[index]))
        keys = {index: key_of(context, partial(own_inputs, index)) for index in members}
        share = partial(shared_out, check, least=_LEAST_BARS if turn else _LEAST_PLATES)
        found |= recall_each({index: keys[index] for index in others}, share)
        # Any member of a later turn may depend on any of these.
        context = key_of(context, keys.copy) if all(keys.values()) else None
        for index in members:
            outcomes[index], is_plate, ends = found[index]
            if is_plate:
                surroundings.plates[index] = outcomes[index]
            if ends is not None:
                surroundings.beam_ends[index] = ends
    return outcomes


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
    mode: Literal["designed", "verified"] = "designed" if is_designed else "verified"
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
