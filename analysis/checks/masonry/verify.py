"""The verdicts of masonry elements under NTC 2018."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from analysis.checks.masonry import notes, piers, rules, spandrels, strength
from analysis.checks.masonry.bearings import concentrated_loads
from analysis.checks.masonry.columns import column_checks, is_column
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.outline import Box
from analysis.checks.masonry.properties import assumptions_about, masonry_of
from analysis.checks.masonry.resultants import Forces
from analysis.checks.masonry.seismic import Duty, duties
from analysis.checks.masonry.walls import Panel, Pier, is_wall
from analysis.checks.subject import Subject
from analysis.model.arrays import MM
from analysis.model.combinations import Combinations, LimitState
from analysis.model.verdicts import Check, ElementVerdict, Verification, governing_checks

if TYPE_CHECKING:
    from analysis.checks.settings import CheckSettings

_WEIGHTS = ("G1", "G2", "Q", "snow", "fill")
_NO_COMBINATION = ("",)


def verify(subject: Subject, guids: Sequence[str], settings: "CheckSettings") -> Verification:
    """An existing building gets only its static checks here: its assessment adds the earthquake."""
    own, parts = settings.masonry, subject.structure.parts
    model = MasonryModel(subject, own)
    checker = _Checker(model)
    checks: defaultdict[int, list[Check]] = defaultdict(list)
    shell_map, beam_map = np.full(len(subject.mesh.shells), np.nan), np.full(len(subject.mesh.beams), np.nan)
    for panel in model.panels:
        for box, found in checker.of_panel(panel):
            for part in panel.parts_in(box):
                checks[part] += found
            shells = model.shells[panel].within(box)
            shell_map[shells] = np.fmax(shell_map[shells], max(check.utilisation for check in found))
        for part in panel.parts:
            depth = own.of(parts[part].guid).bearing_depth
            checks[part] += concentrated_loads(subject, panel, part, checker.static, depth)
    masonries = set()
    elements = {}
    for guid in guids:
        for part in subject.parts_of[guid]:
            masonries.add(masonry := masonry_of(guid, parts[part].material, own))
            if is_column(parts[part]):
                shaken = subject.analysis.combinations.of(LimitState.SLV)
                checks[part] = column_checks(subject, part, masonry, checker.static, shaken, is_new=not own.existing)
                beam_map[subject.beams_of[part]] = max(check.utilisation for check in checks[part])
        elements[guid] = _verdict(subject, guid, [check for part in subject.parts_of[guid] for check in checks[part]])
    return Verification(
        elements,
        {"utilisation": shell_map},
        {"utilisation": beam_map},
        (*assumptions_about(masonries, own), *notes.defaults([own.of(guid) for guid in guids], own)),
        not_covered=notes.NOT_COVERED,
        tables=(notes.material_table(masonries, own),),
    )


def _verdict(subject: Subject, guid: str, checks: list[Check]) -> ElementVerdict:
    parts = [subject.structure.parts[part] for part in subject.parts_of[guid]]
    reason = None
    if not all(is_wall(part) or is_column(part) for part in parts):
        reason = notes.NOT_A_WALL
    elif not any(check.id == rules.COMPRESSION.id for check in checks):
        reason = notes.NO_PIER
    verdict = ElementVerdict(guid, governing_checks(checks), reason)
    if verdict.governing and verdict.governing.utilisation > 1:
        return replace(verdict, cure=notes.CURES.get(verdict.governing.id))
    return verdict


def sideways(subject: Subject, combinations: Combinations) -> Combinations:
    """The same combinations without their weights."""
    is_weight = np.array([case.kind in _WEIGHTS for case in subject.analysis.cases])
    applied = subject.analysis.response.applied[: len(is_weight)]
    is_weight &= np.linalg.norm(applied[:, :2], axis=1) <= 1e-6 * np.abs(applied[:, 2])
    return replace(combinations, factors=combinations.factors * ~is_weight)


class _Checker:
    def __init__(self, model: MasonryModel) -> None:
        self._model, analysis = model, model.subject.analysis
        self._is_new = model.settings.existing is None
        self.static = analysis.combinations.of(LimitState.ULS, LimitState.ACCIDENTAL)
        self._shaken = analysis.combinations.of(LimitState.SLV)
        self._sideways = [(sideways(model.subject, self.static), False)]
        self._duties: dict[Pier, Duty] = {}
        if self._is_new and analysis.seismic and len(self._shaken):
            self._pga = analysis.seismic.spectra[LimitState.SLV].pga
            self._duties = duties(model, self._shaken, self._pga)
            self._sideways.append((sideways(model.subject, self._shaken), True))
        levels = model.subject.mesh.nodes[:, 2]
        self._base, self._height = levels.min(), np.ptp(levels)

    def of_panel(self, panel: Panel) -> Iterator[tuple[Box, list[Check]]]:
        """For each pier and spandrel. A piece of wall over or under an opening shares the fate of the piers by it."""
        by_pier = {pier: [*self._static(panel, pier), *self._seismic(panel, pier)] for pier in panel.piers}
        covered = {part for pier in panel.piers for part in panel.parts_in(pier.box)}
        yield from ((pier.box, checks) for pier, checks in by_pier.items())
        for part in panel.parts.keys() - covered if by_pier else ():
            box = Box(*panel.parts[part].bounds)
            yield box, by_pier[min(panel.piers, key=lambda pier: abs(pier.box.centre[0] - box.centre[0]))]
        for spandrel in panel.spandrels:
            yield spandrel, list(self._coupling(panel, spandrel))

    def _static(self, panel: Panel, pier: Pier) -> Iterator[Check]:
        model, thickness, places = self._model, panel.thickness, self._model.sections(panel, pier)
        strengths, forces = panel.masonry.design(seismic=False), Forces.of(self.static.combine(model.rows[pier]))
        loads = piers.Eccentricities(
            model.top_eccentricity(panel, pier, self.static.combine),
            self.static.combine(model.shells[panel].lateral_pressure[:, None])[:, 0],
        )
        found = piers.eccentric_compression(pier, thickness, strengths, forces, loads)
        found += piers.in_plane(pier, thickness, strengths, forces)
        yield from (comparison.worst(self.static.names, places) for comparison in found)
        limits = [piers.slenderness(pier, thickness)]
        if self._is_new:
            limits.append(Comparison(rules.THICKNESS, panel.masonry.rules["thickness"] / MM, round(thickness / MM)))
        yield from (limit.worst(_NO_COMBINATION, places[1:]) for limit in limits)

    def _seismic(self, panel: Panel, pier: Pier) -> Iterator[Check]:
        if pier not in self._duties:
            return
        (amplification, excess), rows = self._duties[pier], self._model.rows[pier]
        strengths, places = panel.masonry.design(seismic=True), self._model.sections(panel, pier)
        if excess:
            yield excess.worst([LimitState.SLV.value], places[1:])
        else:
            forces = Forces.of(self._shaken.amplified(amplification).combine(rows))
            found = piers.in_plane(pier, panel.thickness, strengths, forces)
            yield from (comparison.worst(self._shaken.names, places) for comparison in found)
            yield Comparison(rules.STOREY_HEIGHT, pier.span.height, 5.0).worst(_NO_COMBINATION, places[1:])
        acceleration = strength.wall_acceleration(self._pga, pier.box.centre[1] - self._base, self._height)
        parts = [self._model.subject.structure.parts[part] for part in panel.parts]
        finishes = sum(part.finish_weight for part in parts) / sum(part.volume for part in parts)
        weight = (panel.masonry.unit_weight + finishes) * panel.thickness
        axial = Forces.of(self._shaken.amplified(0).combine(rows)).axial
        comparison = piers.out_of_plane(pier, panel.thickness, strengths, axial, weight, acceleration)
        yield comparison.worst([LimitState.SLV.value] * len(axial), places[1:])

    def _coupling(self, panel: Panel, spandrel: Box) -> Iterator[Check]:
        model = self._model
        rows = model.shells[panel].coupling_shear(spandrel)[:, None]
        tie = spandrels.RING_BEAM if self._is_new else model.tie_force(panel)
        for combinations, seismic in self._sideways:
            strengths = panel.masonry.design(seismic=seismic)
            for found in spandrels.coupling(
                spandrel, panel.thickness, strengths, combinations.combine(rows)[:, 0], tie
            ):
                yield found.worst(combinations.names, [panel.point(*spandrel.centre)])
