"""Dissipative steel frames and concentric bracing, NTC 2018 §7.5."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from analysis.checks.frames.demands import Loads
from analysis.checks.frames.ledger import Ledger
from analysis.checks.frames.member import Member
from analysis.checks.steel import rules
from analysis.checks.steel.bars import SteelBar
from analysis.checks.steel.profiles import Profile
from analysis.checks.steel.resistance import GAMMA_M0, yield_strength
from analysis.checks.steel.shapes import Form
from analysis.checks.subject import Contact
from analysis.model.arrays import MPA, Floats
from analysis.model.combinations import LimitState
from analysis.model.notes import Text
from analysis.model.structure import Use

GAMMA_RD = 1.3
"""Tab. 7.2.I, for the columns of steel frames."""
_SHORTEST_COLUMN = 1.0
_BRACE_TUBE, _BRACE_BOX = 36.0, 18.0
"""The greatest d/t and c/t of a hollow dissipative brace, §7.5.5."""
_BRACED_BEAM = Text(
    "Dissipative braces meet it in its span: the unbalanced force of V bracing and the links of eccentric bracing "
    "(§7.5.5, §7.5.6) are not checked.",
    "Diagonali dissipative vi convergono in campata: la forza non equilibrata dei controventi a V e gli elementi di "
    "connessione dei controventi eccentrici (§7.5.5, §7.5.6) non sono verificati.",
)


class Dissipation:
    """Beams that are fixed to standing columns dissipate, and so do the braces that meet those columns."""

    def __init__(self, loads: Loads, members: Mapping[int, Member], profiles: Mapping[int, Profile]) -> None:
        self._loads, self._subject, self._members, self._profiles = loads, loads.subject, members, profiles
        self._design = seismic = loads.subject.analysis.seismic
        self._shaken = loads.ultimate.of(LimitState.SLV)
        is_dissipative = seismic is not None and seismic.ductility != "non-dissipative" and len(self._shaken)
        self.columns = {part for part in members if is_dissipative and self._stands(part)}
        self.beams = {part for part in members if self._hinges(part)}
        self.braces = {part for part in members if self._is_bracing(part)}

    def earthquake_on(self, part: int) -> float:
        """1.1·γ_ov·Ω for what must stay elastic [7.5.7], but no more than if nothing dissipated (§7.2.2)."""
        if part in self.beams or part in self.braces:
            return 1.0
        return min(self._overstrength, self._loads.elastic_factor)

    def obstacle(self, part: int) -> Text | None:
        bar = self._members[part].bar
        for contact in self._subject.contacts_of[part]:
            share = bar.frame.to_local(contact.joint.line[0])[0] / bar.length
            if bar.use is Use.BEAM and contact.other in self.braces and 0.1 < share < 0.9:
                return _BRACED_BEAM
        return None

    def add(self, ledger: Ledger, steel: SteelBar, is_crossed: bool) -> None:
        part = steel.member.part
        if part not in self.columns | self.beams | self.braces or self._design is None:
            return
        rows = np.array([state is LimitState.SLV for state in steel.demands.combinations.states])
        names, forces = self._shaken.names, steel.demands.forces[:, rows]
        squash = steel.profile.area * steel.fy / GAMMA_M0
        is_hinge = part not in self.columns or any(s.kind != "pinned" for s in self._subject.supports_of[part])
        q = self._design.behaviour_factor
        if is_hinge and (q > 2 or self._design.ductility == "A"):
            needed = 1 if q > 4 or self._design.ductility == "A" else 2
            ratios = steel.class_ratios[needed - 1, rows]
            ledger.add(rules.DUCTILE_CLASS, names, ratios, 1.0, {"class": (needed, ""), "q": (q, "")})
        if part in self.braces:
            self._add_brace(ledger, steel, is_crossed)
        elif part in self.beams:
            ledger.add(rules.HINGE_AXIAL, names, np.abs(forces[0]), 0.15 * squash, {"k": (0.15, "")})
            gravity = np.abs(self._shaken.amplified(0).combine(steel.member.forces[..., 2]))
            plastic = steel.profile.plastic_moduli[0] * steel.fy / GAMMA_M0
            hinges = min(len(self._hinges(part)), 2) * plastic / self._clear_span(part)
            inputs = {"V_Ed,G": (gravity, "kN"), "V_Ed,M": (hinges, "kN")}
            ledger.add(rules.HINGE_SHEAR, names, gravity + hinges, steel.shear_resistance(1) / 2, inputs)
        elif self._frames_into(part):
            if is_hinge:
                ledger.add(rules.HINGE_AXIAL, names, -forces[0], 0.3 * squash, {"k": (0.3, "")})
            for axis in (0, 1):
                ledger.add(rules.HINGE_SHEAR, names, np.abs(forces[1 + axis]), steel.shear_resistance(axis) / 2)
            self._add_hierarchy(ledger, steel)

    def _stands(self, part: int) -> bool:
        """A post in a roof truss rests on other steel."""
        bar = self._members[part].bar
        if bar.use is not Use.COLUMN or bar.length < _SHORTEST_COLUMN:
            return False
        below = [c for c in self._subject.contacts_of[part] if bar.frame.to_local(c.joint.line[0])[0] < 0.3]
        on_others = any(c.other not in self._members or c.neighbour.use is Use.COLUMN for c in below)
        return on_others or bool(self._subject.supports_of[part])

    def _hinges(self, part: int) -> list[Contact]:
        member = self._members[part]
        contacts = self._subject.contacts_of[part] if member.bar.use is Use.BEAM else []
        return [
            c for c in contacts if c.other in self.columns and np.linalg.norm(c.joint.released @ member.axes[1]) < 0.5
        ]

    def _frames_into(self, column: int) -> list[Contact]:
        contacts = (c for c in self._subject.contacts_of[column] if c.other in self.beams)
        return [c for c in contacts if any(hinge.number == c.number for hinge in self._hinges(c.other))]

    def _is_bracing(self, part: int) -> bool:
        bar = self._members[part].bar
        meets_column = any(contact.other in self.columns for contact in self._subject.contacts_of[part])
        return bar.use is Use.BRACE and abs(bar.axis[2]) > 0.25 and meets_column

    def _clear_span(self, part: int) -> float:
        member = self._members[part]
        spans = [bay.length for bay in member.buckling_bays[0] if bay.root is None and bay.length > 0.5]
        return min([member.bar.length, *spans])

    def _fyd(self, part: int) -> float:
        return yield_strength(self._members[part].bar.material.strength, self._profiles[part].thickness) / GAMMA_M0

    @cached_property
    def _omegas(self) -> dict[int, float]:
        """How many times the design earthquake each dissipative member takes to yield."""
        omegas = {}
        for part in self.beams | self.braces:
            member, profile = self._members[part], self._profiles[part]
            values = member.forces[:, member.own, 4 if part in self.beams else 0]
            total, gravity = self._shaken.combine(values), self._shaken.amplified(0).combine(values)
            if part in self.beams:
                spare, demand = profile.plastic_moduli[0] * self._fyd(part) - np.abs(gravity), total - gravity
            else:
                spare, demand = np.full(total.shape, profile.area * self._fyd(part)), total
            omegas[part] = float((spare / np.maximum(np.abs(demand), 1e-9)).min())
        return omegas

    @cached_property
    def _overstrength(self) -> float:
        if not self._omegas:
            return np.inf
        gamma_ov = max(
            1.25 if self._members[part].bar.material.strength <= 355 * MPA else 1.15 for part in self._omegas
        )
        return 1.1 * gamma_ov * max(min(self._omegas.values()), 1.0)

    def _add_brace(self, ledger: Ledger, steel: SteelBar, is_crossed: bool) -> None:
        """Its overstrength is compared with that of all the braces that resist the same direction."""
        names, own, shape = self._shaken.names[:1], steel.member.part, steel.profile.shape
        if shape and steel.profile.form is Form.TUBE:
            ledger.add(rules.BRACE_WALL, names, shape.h / shape.tw, _BRACE_TUBE)
        elif steel.profile.is_closed:
            walls = steel.profile.walls
            ledger.add(rules.BRACE_WALL, names, (walls.widths / walls.thickness).max(initial=0), _BRACE_BOX)
        alike = [part for part in self.braces if abs(self._heading(part) @ self._heading(own)) > 0.7]
        if len(alike) > 1:
            least = min(self._omegas[part] for part in alike)
            ledger.add(rules.BRACE_OVERSTRENGTH, names, self._omegas[own], 1.25 * least, {"Ω_min": (least, "")})
        if len({self._storey(part) for part in self.braces}) > 2:
            slenderness = np.sqrt(steel.profile.area * steel.fy / np.min(steel.euler_loads))
            ledger.add(rules.BRACE_SLENDERNESS, names, slenderness, 2.0)
            ledger.add(rules.BRACE_SLENDERNESS, names, 1.3 * is_crossed, slenderness)

    def _heading(self, brace: int) -> Floats:
        level = self._members[brace].bar.axis[:2]
        return level / max(float(np.linalg.norm(level)), 1e-9)

    def _storey(self, brace: int) -> int:
        middles = np.sort([self._members[part].bar.ends[:, 2].mean() for part in self.braces])
        floors = middles[1:][np.diff(middles) > 1.5]
        return int(np.searchsorted(floors, self._members[brace].bar.ends[:, 2].mean(), side="right"))

    def _add_hierarchy(self, ledger: Ledger, steel: SteelBar) -> None:
        """[7.5.11] about each axis of the column, at each floor that has a column above it."""
        member, joints = steel.member, self._frames_into(steel.member.part)
        for point in (joint.joint.line[0] for joint in joints):
            columns = [(part, side) for part in self.columns for side in self._sides(part, point)]
            if not any(side > 0 for _, side in columns):
                continue
            beams = {c.other for part, _ in columns for c in self._frames_into(part) if _near(c.joint.line[0], point)}
            here = Ledger(point[None])
            for axis in member.axes[1:]:
                demand = sum(
                    len(self._sides(part, point))
                    * abs(self._members[part].axes[1] @ axis)
                    * self._profiles[part].plastic_moduli[0]
                    * self._fyd(part)
                    for part in beams
                )
                capacity = sum(self._column_moment(part, steel, point, side, axis) for part, side in columns)
                inputs = {"γ_Rd": (GAMMA_RD, "")}
                here.add(rules.HIERARCHY, self._shaken.names, GAMMA_RD * demand, np.reshape(capacity, (-1, 1)), inputs)
            ledger.checks += here.checks

    def _sides(self, part: int, point: Floats) -> list[int]:
        """On which sides of a point, along it, a bar that passes there goes on."""
        bar = self._members[part].bar
        x, *across = bar.frame.to_local(point)
        if np.hypot(*across) > 0.5 or not -0.6 < x < bar.length + 0.6:
            return []
        return [side for side, reach in ((-1, x), (1, bar.length - x)) if reach > 0.6]

    def _column_moment(self, part: int, steel: SteelBar, point: Floats, side: int, axis: Floats) -> Floats:
        """Its plastic moment in each seismic combination, less what its axial force takes [4.2.33]."""
        member = self._members[part]
        profile = steel.profile if part == steel.member.part else self._profiles[part]
        station = np.abs(member.x - member.bar.frame.to_local(point)[0] - 0.5 * side).argmin()
        shaken = self._shaken.amplified(self.earthquake_on(part))
        n = np.abs(shaken.combine(member.forces[:, station, 0])) / (profile.area * self._fyd(part))
        web = (
            min(1 - 2 * profile.shape.b * profile.shape.tf / profile.area, 0.5)
            if profile.shape and profile.is_upright_i
            else 0
        )
        modulus = profile.plastic_moduli[int(abs(member.axes[2] @ axis) > abs(member.axes[1] @ axis))]
        return modulus * self._fyd(part) * np.clip((1 - n) / (1 - web / 2), 0, 1)


def _near(first: Floats, second: Floats) -> bool:
    return bool(np.linalg.norm(first - second) < 0.6)
