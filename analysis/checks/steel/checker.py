"""Verifies the steel elements of a model, and finds the profile that would cure each failure."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from analysis.checks.frames.demands import Demands, Loads
from analysis.checks.frames.gathering import Gathering
from analysis.checks.frames.ledger import Ledger
from analysis.checks.frames.member import Member, build_member
from analysis.checks.frames.panels import Panel
from analysis.checks.frames.service import Service
from analysis.checks.frames.settings import FrameSettings
from analysis.checks.settings import CheckSettings
from analysis.checks.steel import notes, rules
from analysis.checks.steel.bars import SteelBar
from analysis.checks.steel.local_buckling import THINNEST_TUBE, epsilon
from analysis.checks.steel.plates import FLOOR_LIMITS, ROOF_LIMITS, TRANSFER_LIMITS, add_deflection, check_plate
from analysis.checks.steel.profiles import Profile, profile_of
from analysis.checks.steel.recognition import Recognised, recognise
from analysis.checks.steel.resistance import GAMMA_M0
from analysis.checks.steel.seismic import Dissipation
from analysis.checks.steel.shapes import Form, series_of
from analysis.checks.subject import Subject
from analysis.model.arrays import UP
from analysis.model.mesh import BeamSection
from analysis.model.notes import Text
from analysis.model.structure import Bar, Use
from analysis.model.verdicts import Verification

_SLENDERNESS_LIMIT = 250.0
_SLACK = 1.3
"""The slenderness from which a crossed brace buckles harmlessly (§7.5.5)."""


def verify_steel(subject: Subject, guids: Sequence[str], settings: CheckSettings) -> Verification:
    return _Steelwork(subject, [part for guid in guids for part in subject.parts_of[guid]], settings.frames).verify()


class _Steelwork:
    def __init__(self, subject: Subject, parts: list[int], settings: FrameSettings) -> None:
        self._subject, self._parts, self._settings = subject, parts, settings
        self._loads, self._gathering = Loads(subject), Gathering(subject)
        self._service = Service(self._loads)
        self._sections: dict[int, Recognised] = {}
        self._members: dict[int, Member] = {}
        for part in parts:
            if isinstance(bar := subject.structure.parts[part], Bar):
                found = self._sections[part] = self._recognise(part, bar)
                self._members[part] = build_member(
                    subject, part, found.placing + found.profile.turn, settings.of(bar.guid)
                )
        profiles = {part: found.profile for part, found in self._sections.items()}
        self._dissipation = Dissipation(self._loads, self._members, profiles)
        self._braces = [member for member in self._members.values() if member.bar.use is Use.BRACE]
        self._brace_middles = np.array([member.bar.ends.mean(axis=0) for member in self._braces])
        self._slender: list[str] = []
        self._slack: list[str] = []

    def verify(self) -> Verification:
        for part in self._parts:
            if part in self._members:
                self._check_bar(self._members[part], self._sections[part].profile)
            else:
                panel = Panel(self._subject, part)
                limit = self._settings.of(panel.plate.guid).deflection_limit
                check_plate(self._gathering, panel, self._service, self._dissipation.earthquake_on(part), limit)
        found = [(self._members[part].bar, section) for part, section in self._sections.items()]
        self._gathering.findings += notes.findings(found, self._slender, self._slack)
        self._gathering.assumptions += notes.assumptions(found, self._settings)
        return self._gathering.verification(notes.tables(found))

    def _recognise(self, part: int, bar: Bar) -> Recognised:
        outline = shapely.transform(bar.section, lambda points: points.round(6))
        return recognise(outline, self._settings.profile_names.get(bar.guid, ""), self._modelled(part).torsion_constant)

    def _modelled(self, part: int) -> BeamSection:
        beams = self._subject.mesh.beams
        return beams.sections[beams.section[self._subject.beams_of[part][0]]]

    def _check_bar(self, member: Member, profile: Profile) -> None:
        demands = self._loads.on(member, self._dissipation.earthquake_on(member.part))
        steel = SteelBar(member, profile, demands, bool(self._settings.hot_finished))
        ledger, is_slack = self._ledger(steel)
        if is_slack:
            self._slack.append(member.bar.guid)
        elif _is_too_slender(steel):
            self._slender.append(member.bar.guid)
        unchecked = _obstacle(steel) or self._dissipation.obstacle(member.part)
        self._gathering.add_member(member, ledger, unchecked, None if ledger.passes else self._cure(steel, ledger))

    def _ledger(self, steel: SteelBar) -> tuple[Ledger, bool]:
        """Also says whether it was taken as a brace that works only in tension."""
        member, ledger, partner = steel.member, _resistance(steel), self._crossing(steel.member)
        is_slack = False
        if partner is not None:
            # A trial profile takes the place of both diagonals.
            is_trial = steel.profile is not self._sections[member.part].profile
            demands = self._loads.on(partner, self._dissipation.earthquake_on(member.part))
            profile = steel.profile if is_trial else self._sections[partner.part].profile
            other = replace(steel, member=partner, profile=profile, demands=demands)
            is_slack = _goes_slack(steel, ledger) or _goes_slack(other, _resistance(other))
        if is_slack and partner is not None:
            ledger = Ledger(member.points, member.own) if _can_go_slack(steel) else ledger
            tension = steel.demands.forces[0] - demands.forces[0][:, partner.own].min(axis=1, keepdims=True).clip(max=0)
            ledger.add(rules.TENSION, demands.combinations.names, tension, steel.profile.area * steel.fy / GAMMA_M0)
        # The analysis has the solid's stiffness, and this profile may have less or more.
        modelled = self._modelled(member.part)
        polar = modelled.inertia_y + modelled.inertia_z
        softening = polar / sum(steel.profile.inertia)
        for sag in self._service.sags(member, softening):
            add_deflection(ledger, self._service.rare.names, sag, self._deflection_limits(member))
        self._service.add_sway(ledger, member, softening)
        self._dissipation.add(ledger, steel, partner is not None)
        return ledger, is_slack

    def _crossing(self, member: Member) -> Member | None:
        """The other diagonal of an X."""
        bar = member.bar
        if bar.use is not Use.BRACE:
            return None
        gaps = np.linalg.norm(self._brace_middles - bar.ends.mean(axis=0), axis=1)
        for other in (self._braces[index] for index in np.flatnonzero(gaps < 0.1 * bar.length)):
            if abs(other.bar.axis @ bar.axis) < 0.95:
                return other
        return None

    def _deflection_limits(self, member: Member) -> tuple[float, float]:
        subject, bar = self._subject, member.bar
        carried = [c for c in subject.contacts_of[member.part] if subject.joint_forces(c)[0, :3] @ UP < 0]
        uses = {contact.neighbour.use for contact in carried}
        is_roof = not uses & {Use.FLOOR, Use.STAIR} and (Use.ROOF in uses or abs(bar.axis[2]) > 0.08)
        limits = ROOF_LIMITS if is_roof else FLOOR_LIMITS
        for contact in carried:
            post, share = contact.neighbour, bar.frame.to_local(contact.joint.line[0])[0] / bar.length
            if isinstance(post, Bar) and post.use is Use.COLUMN and post.length > 2 and 0.1 < share < 0.9:
                limits = limits if is_roof else TRANSFER_LIMITS
        given = member.choices.deflection_limit
        return (given, given * limits[1] / limits[0]) if given else limits

    def _cure(self, steel: SteelBar, failed: Ledger) -> Text | None:
        """Under the same forces. A profile is tried in full only if it passes in the combinations that failed."""
        own = steel.profile
        if own.shape is None or not (series := series_of(own.shape)):
            return None
        names = steel.demands.combinations.names
        rows = sorted({names.index(check.combination) for check in failed.checks if check.combination in names})
        demands = steel.demands
        few = Demands(demands.combinations.take(rows), demands.forces[:, rows], demands.alpha_cr)
        in_service = max((check.utilisation for check in failed.checks if check.unit == "mm"), default=0.0)
        for shape in series:
            profile = profile_of(shape)
            is_too_soft = sum(profile.inertia) < in_service * sum(own.inertia)
            if is_too_soft or profile.area < 0.6 * own.area or abs(profile.turn - own.turn) > np.pi / 4:
                continue
            quick, trial = Ledger(steel.member.points, steel.member.own), replace(steel, profile=profile, demands=few)
            if self._crossing(steel.member) is None:
                trial.add_strength(quick)
                if quick.passes:
                    trial.add_stability(quick)
            if quick.passes and self._ledger(full := replace(steel, profile=profile))[0].passes and not _obstacle(full):
                return notes.cure(shape)
        return notes.no_cure(series[-1])


def _resistance(steel: SteelBar) -> Ledger:
    ledger = Ledger(steel.member.points, steel.member.own)
    steel.add_strength(ledger)
    steel.add_stability(ledger)
    return ledger


def _can_go_slack(steel: SteelBar) -> bool:
    return bool(steel.profile.area * steel.fy > _SLACK**2 * np.min(steel.euler_loads))


def _goes_slack(steel: SteelBar, resistance: Ledger) -> bool:
    return not resistance.passes and _can_go_slack(steel)


def _is_too_slender(steel: SteelBar) -> bool:
    """§4.2.4.1.3.1 advises this limit, for a member that is really in compression."""
    critical = np.minimum(*steel.euler_loads)[:, steel.member.own]
    slenderness = np.pi * np.sqrt(steel.member.bar.material.elastic_modulus * steel.profile.area / critical)
    is_pressed = -steel.demands.forces[0][:, steel.member.own] > 0.04 * critical
    return bool((is_pressed & (slenderness > _SLENDERNESS_LIMIT)).any())


def _obstacle(steel: SteelBar) -> Text | None:
    profile = steel.profile
    if profile.shape and profile.form is Form.TUBE:
        return notes.SHELL if profile.shape.h / profile.shape.tw > THINNEST_TUBE * epsilon(steel.fy) ** 2 else None
    if profile.shape or profile.is_closed:
        return None
    walls = profile.walls
    is_slender = (~walls.is_outstand & (walls.widths > 33 * epsilon(steel.fy) * walls.thickness)).any()
    is_curved = not len(walls.ends) and profile.outline.length**2 > 200 * profile.area
    return notes.DISTORTION if (is_slender and profile.thickness < 0.004) or is_curved else None
