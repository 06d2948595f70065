"""The verdicts of masonry elements under NTC 2018."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from analysis.checks.masonry import notes, piers, rules, sharing, spandrels, strength
from analysis.checks.masonry.bearings import concentrated_loads
from analysis.checks.masonry.columns import column_checks, is_column
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.outline import Box
from analysis.checks.masonry.properties import assumptions_about, masonry_in
from analysis.checks.masonry.resultants import Forces
from analysis.checks.masonry.seismic import Duty, duties
from analysis.checks.masonry.walls import Panel, Pier, is_wall
from analysis.checks.subject import Subject
from analysis.model.arrays import MM, Floats
from analysis.model.combinations import LimitState
from analysis.model.masonry import MasonrySettings
from analysis.model.verdicts import Check, ElementVerdict, Verification, governing_checks

if TYPE_CHECKING:
    from analysis.checks.settings import CheckSettings

_NO_COMBINATION = ("",)


def verify(subject: Subject, guids: Sequence[str], settings: "CheckSettings") -> Verification:
    """An existing building gets only its static checks here: its assessment adds the earthquake."""
    own, parts = settings.masonry, subject.structure.parts
    if own.existing == "umbria-marche-1998":
        return _described(subject, guids, own, {guid: ElementVerdict(guid, unchecked=notes.BY_1998) for guid in guids})
    model = MasonryModel(subject, own)
    checker = _Checker(model)
    checks: defaultdict[int, list[Check]] = defaultdict(list)
    shell_map, beam_map = np.full(len(subject.mesh.shells), np.nan), np.full(len(subject.mesh.beams), np.nan)
    for panel in model.panels:
        for box, own_checks in checker.of_panel(panel):
            for part in panel.parts_in(box):
                checks[part] += own_checks
            shells = model.shells[panel].within(box)
            shell_map[shells] = np.fmax(shell_map[shells], max(check.utilisation for check in own_checks))
        for part in panel.own_parts:
            depth = own.of(parts[part].guid).bearing_depth
            checks[part] += concentrated_loads(subject, panel, part, checker.static, depth)
    elements = {}
    for guid in guids:
        for part in subject.parts_of[guid]:
            masonry = masonry_in(parts[part], own)
            if is_column(parts[part]):
                shaken = subject.analysis.combinations.of(LimitState.SLV)
                checks[part] = column_checks(subject, part, masonry, checker.static, shaken, is_new=not own.existing)
                beam_map[subject.beams_of[part]] = max(check.utilisation for check in checks[part])
        elements[guid] = _verdict(subject, guid, [check for part in subject.parts_of[guid] for check in checks[part]])
    found = _described(subject, guids, own, elements)
    return replace(found, shell_maps={"utilisation": shell_map}, beam_maps={"utilisation": beam_map})


def pier_utilisations(model: MasonryModel) -> list[float]:
    """In the order of the panels, and of the piers in each."""
    checker = _Checker(model)
    by_pier = (checks for panel in model.panels for checks in checker.of_piers(panel).values())
    return [max(check.utilisation for check in checks if check.combination) for checks in by_pier]


def _described(
    subject: Subject, guids: Sequence[str], settings: MasonrySettings, elements: dict[str, ElementVerdict]
) -> Verification:
    parts = subject.structure.parts
    masonries = {masonry_in(parts[part], settings) for guid in guids for part in subject.parts_of[guid]}
    return Verification(
        elements,
        assumptions=(*assumptions_about(masonries, settings), *notes.defaults([*map(settings.of, guids)], settings)),
        not_covered=notes.NOT_COVERED,
        tables=(notes.material_table(masonries, settings),),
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


class _Checker:
    def __init__(self, model: MasonryModel) -> None:
        self._model, analysis = model, model.subject.analysis
        self._is_new = model.settings.existing is None
        self.static = analysis.combinations.of(LimitState.ULS, LimitState.ACCIDENTAL)
        self._shaken = analysis.combinations.of(LimitState.SLV)
        self._sideways = [(model.sideways(self.static), False)]
        self._duties: dict[Pier, Duty] = {}
        if self._is_new and analysis.seismic and len(self._shaken):
            self._pga = analysis.seismic.spectra[LimitState.SLV].pga
            self._duties = duties(model, self._shaken, self._pga)
            self._sideways.append((model.sideways(self._shaken), True))
        levels = model.subject.mesh.nodes[:, 2]
        self._base, self._height = levels.min(), np.ptp(levels)

    def of_panel(self, panel: Panel) -> Iterator[tuple[Box, list[Check]]]:
        """For each pier and spandrel. A piece of wall over or under an opening shares the fate of the piers by it."""
        by_pier = self.of_piers(panel)
        covered = {part for pier in panel.piers for part in panel.parts_in(pier.box)}
        yield from ((pier.box, checks) for pier, checks in by_pier.items())
        for part in panel.own_parts - covered if by_pier else ():
            box = Box(*panel.parts[part].bounds)
            yield box, by_pier[min(panel.piers, key=lambda pier: abs(pier.box.centre[0] - box.centre[0]))]
        for spandrel in panel.spandrels:
            yield spandrel, list(self._coupling(panel, spandrel))

    def of_piers(self, panel: Panel) -> dict[Pier, list[Check]]:
        tops = self._model.top_eccentricities(panel, self.static.combine)
        by_pier = {pier: [*self._static(panel, pier, top), *self._seismic(panel, pier)] for pier, top in tops.items()}
        for pier, checks in self._in_plane(panel):
            by_pier[pier] += checks
        return by_pier

    def _in_plane(self, panel: Panel) -> Iterator[tuple[Pier, list[Check]]]:
        primary = {
            pier: duty.amplification for pier in panel.piers if (duty := self._duties.get(pier)) and not duty.excess
        }
        for combinations, seismic, factors in (
            (self.static, False, dict.fromkeys(panel.piers, 1.0)),
            (self._shaken, True, primary),
        ):
            split = {pier: self._model.split_forces(panel, pier, combinations) for pier in factors}
            wall = [(pier, weights, factors[pier] * sideways) for pier, (weights, sideways) in split.items()]
            compared = sharing.in_plane(wall, panel.thickness, panel.masonry.design(seismic=seismic))
            for pier, found in zip(factors, compared, strict=True):
                yield pier, [one.worst(combinations.names, self._model.sections(panel, pier)) for one in found]

    def _static(self, panel: Panel, pier: Pier, top: Floats) -> Iterator[Check]:
        model, thickness, places = self._model, panel.thickness, self._model.sections(panel, pier)
        strengths, elastic = panel.masonry.design(seismic=False), Forces.of(self.static.combine(model.rows[pier]))
        forces = Forces.of(np.add(*model.split_forces(panel, pier, self.static)))
        loads = piers.Eccentricities(
            top,
            self.static.combine(model.shells[panel].lateral_pressure[:, None])[:, 0],
            elastic.moment,
        )
        found = piers.eccentric_compression(pier, thickness, strengths, forces, loads)
        found.append(piers.hanging(pier, thickness, elastic.axial, model.weight_over(panel, pier)))
        yield from (comparison.worst(self.static.names, places) for comparison in found)
        limits = [piers.slenderness(pier, thickness)]
        if self._is_new:
            limits.append(Comparison(rules.THICKNESS, panel.masonry.rules["thickness"] / MM, round(thickness / MM)))
        yield from (limit.worst(_NO_COMBINATION, places[1:]) for limit in limits)

    def _seismic(self, panel: Panel, pier: Pier) -> Iterator[Check]:
        if pier not in self._duties:
            return
        excess, weights = self._duties[pier].excess, self._model.split_forces(panel, pier, self._shaken)[0]
        strengths, places = panel.masonry.design(seismic=True), self._model.sections(panel, pier)
        if excess:
            yield excess.worst([LimitState.SLV.value], places[1:])
        else:
            yield Comparison(rules.STOREY_HEIGHT, pier.span.height, 5.0).worst(_NO_COMBINATION, places[1:])
        acceleration = strength.wall_acceleration(self._pga, pier.box.centre[1] - self._base, self._height)
        parts = [self._model.subject.structure.parts[part] for part in panel.parts]
        finishes = sum(part.finish_weight for part in parts) / sum(part.volume for part in parts)
        weight = (panel.masonry.unit_weight + finishes) * panel.thickness
        axial = Forces.of(weights).axial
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
