"""The strength and stability of one timber bar, over all its combinations and stations."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely import Polygon, affinity

from analysis.checks.frames import outlines
from analysis.checks.frames.demands import Demands
from analysis.checks.frames.lateral import Rigidity, held_edge_moment, lateral_buckling
from analysis.checks.frames.ledger import Inputs, Ledger, Rule
from analysis.checks.frames.member import Member
from analysis.checks.timber import rules
from analysis.checks.timber.strengths import Grade, k_crit_c, k_crit_m, section_ratio
from analysis.model.arrays import MPA, Floats


@dataclass(frozen=True)
class Section:
    """In principal axes, with y the major one. Pairs are about, or along, y and z."""

    turn: float
    area: float
    inertia: tuple[float, float]
    moduli: tuple[float, float]
    shear_areas: tuple[float, float]
    width: float
    depth: float
    torsion_constant: float
    torsion_modulus: float
    k_m: float
    k_sh: float


@lru_cache(maxsize=1024)
def section_of(drawn: Polygon, torsion_constant: float) -> Section:
    turn = outlines.principal_angle(drawn)
    outline = outlines.in_axes(drawn, turn)
    own, (y0, z0, y1, z1) = outlines.moments(outline), outline.bounds
    width, depth = y1 - y0, z1 - z0
    k_m, k_sh, torsion_modulus = 1.0, 1.0, torsion_constant * outline.length / (4 * own.area)
    if own.area > 0.95 * width * depth:
        k_m, k_sh = 0.7, min(1 + 0.15 * max(depth / width, width / depth), 2.0)
        torsion_modulus = outlines.rectangle_torsion(width, depth)[1]
    elif own.area > 0.93 * shapely.minimum_bounding_circle(outline).area:
        k_sh = 1.2
    sideways = affinity.affine_transform(outline, [0, 1, 1, 0, 0, 0])
    shear_areas = (outlines.peak_shear_area(sideways), outlines.peak_shear_area(outline))
    moduli, inertia = outlines.elastic_moduli(outline), (own.Iy, own.Iz)
    return Section(
        turn, own.area, inertia, moduli, shear_areas, width, depth, torsion_constant, torsion_modulus, k_m, k_sh
    )


def critical_stress(section: Section, grade: Grade, length: Floats | float) -> Floats:
    """σ_m,crit by EN 1995-1-1 (6.32) for a rectangle, else (6.31) with G = E/16."""
    if section.k_m < 1:
        return 0.78 * section.width**2 * grade.E05 / (section.depth * np.asarray(length))
    rigidity = grade.E05 * np.sqrt(section.inertia[1] * section.torsion_constant / 16)
    return np.pi * rigidity / (section.moduli[0] * np.asarray(length))


@dataclass(frozen=True, eq=False)
class TimberBar:
    member: Member
    section: Section
    grade: Grade
    demands: Demands
    factors: Floats
    """k_mod/γ_M of each combination."""

    @cached_property
    def _bending_strengths(self) -> list[Floats]:
        sides = (self.section.depth, self.section.width)
        return [self.factors * self.grade.fm * self.grade.k_h(side) for side in sides]

    def add_strength(self, ledger: Ledger) -> None:
        section, grade, forces = self.section, self.grade, self.demands.forces
        axial = forces[0] / section.area
        ft, fc = self.factors * grade.ft0 * grade.k_h(max(section.depth, section.width)), self.factors * grade.fc0
        self._add(ledger, rules.TENSION, axial, ft)
        self._add(ledger, rules.COMPRESSION, -axial, fc)
        bending = []
        for moment, modulus, fm in zip(forces[4:], section.moduli, self._bending_strengths, strict=True):
            self._add(
                ledger,
                rules.BENDING,
                np.abs(moment) / modulus,
                fm,
                {"M_Ed": (moment, "kNm"), "W": (modulus * 1e6, "cm³")},
            )
            bending.append(np.abs(moment) / modulus / fm)
        ratio = section_ratio(axial / np.where(axial > 0, ft, fc), bending[0], bending[1], section.k_m)
        inputs = {"N_Ed": (forces[0], "kN"), "M_y,Ed": (forces[4], "kNm"), "M_z,Ed": (forces[5], "kNm")}
        self._add(ledger, rules.INTERACTION, ratio, 1.0, {**inputs, "k_m": (section.k_m, "")})
        fv = self.factors * grade.fv
        shear = np.hypot(forces[1] / section.shear_areas[0], forces[2] / section.shear_areas[1]) / grade.k_cr
        self._add(ledger, rules.SHEAR, shear, fv, {"V_Ed": (np.hypot(*forces[1:3]), "kN"), "k_cr": (grade.k_cr, "")})
        # Where shear alone fails, it says so itself.
        twist = np.abs(forces[3]) / section.torsion_modulus / (section.k_sh * fv)
        inputs = {"T_Ed": (forces[3], "kNm"), "k_sh": (section.k_sh, "")}
        self._add(ledger, rules.TORSION, (twist + np.minimum(shear / fv, 1) ** 2) * (twist > 1e-3), 1.0, inputs)

    def add_stability(self, ledger: Ledger) -> None:
        """With the interactions (6.23), (6.24) and (6.35) of EN 1995-1-1."""
        member, section, grade, forces = self.member, self.section, self.grade, self.demands.forces
        critical = self.demands.euler_loads(member, (grade.E05 * section.inertia[0], grade.E05 * section.inertia[1]))
        bending = [
            member.peaks(np.abs(forces[4 + axis]), stretches) / section.moduli[axis] / self._bending_strengths[axis]
            for axis, stretches in enumerate(member.buckling_bays)
        ]
        lateral = self._add_lateral_buckling(ledger, bending[1])
        for axis, stretches in enumerate(member.buckling_bays):
            stress = member.peaks(np.maximum(-forces[0], 0), stretches) / section.area
            slenderness = np.sqrt(grade.fc0 * section.area / critical[axis])
            reduction = k_crit_c(slenderness, grade.is_glulam)
            strength = reduction * self.factors * grade.fc0
            length = np.pi * np.sqrt(grade.E05 * section.inertia[axis] / critical[axis])
            inputs = {f"l_0,{'yz'[axis]}": (length, "m"), "λ_rel,c": (slenderness, ""), "k_crit,c": (reduction, "")}
            self._add(ledger, rules.BUCKLING, stress, strength, inputs)
            moments = bending[axis] + section.k_m * bending[1 - axis]
            if axis:
                moments = np.maximum(moments, lateral**2 + bending[1])
            is_slender = (slenderness > 0.3) & (stress > 0)
            self._add(ledger, rules.BEAM_COLUMN, (stress / strength + moments) * is_slender, 1.0, inputs)

    def _add_lateral_buckling(self, ledger: Ledger, sideways: Floats) -> Floats:
        """[4.4.11], joined by [4.4.5] to the share of its strength that bending about z takes."""
        member, section, grade, My = self.member, self.section, self.grade, self.demands.forces[4]
        given, ratios = member.choices.lateral_buckling_length, np.zeros(My.shape)
        rigidity = Rigidity(
            grade.E05 * section.inertia[1],
            grade.E05 / 16 * section.torsion_constant,
            0.0,
            (section.depth / 2, section.depth / 2),
        )
        for side in (1, -1) if section.inertia[0] > 1.01 * section.inertia[1] else ():
            edge = lateral_buckling(member, My, rigidity, side)
            # Tab. 6.1 of EN 1995-1-1, with no more gain than an even load gives, and the load on the compressed edge.
            free = edge.length
            length = free * np.maximum(1 / edge.C1, 0.9) + 2 * section.depth * (free > 0.01)
            critical = critical_stress(section, grade, length)
            if given is None:
                between = member.lengths(member.buckling_bays[1])
                about_edge = held_edge_moment(rigidity, free, section.depth / 2) / section.moduli[0]
                held = np.minimum(about_edge, critical_stress(section, grade, between + 2 * section.depth))
                critical = np.where(between < free, np.maximum(critical, held), critical)
            slenderness = np.sqrt(grade.fm / critical)
            stress = edge.moment / section.moduli[0]
            strength = k_crit_m(slenderness) * self._bending_strengths[0]
            inputs: Inputs = {
                "l_ef": (length, "m"),
                "λ_rel,m": (slenderness, ""),
                "k_crit,m": (k_crit_m(slenderness), ""),
                "σ_m,y,d": (stress / MPA, "MPa"),
                "σ_m,z,d/f_m,z,d": (sideways, ""),
                "k_m": (section.k_m, ""),
            }
            combined = strength * section_ratio(0.0, stress / strength, sideways, section.k_m)
            self._add(ledger, rules.LATERAL_BUCKLING, combined * (slenderness > 0.75) * (stress > 0), strength, inputs)
            ratios = np.maximum(ratios, stress / strength)
        return ratios

    def _add(
        self, ledger: Ledger, rule: Rule, demand: Floats, capacity: Floats | float, inputs: Inputs | None = None
    ) -> None:
        add_stress(ledger, rule, self.demands.combinations.names, self.factors, demand, capacity, inputs)


def add_stress(
    ledger: Ledger, rule: Rule, names: tuple[str, ...], factors: Floats, demand: Floats, capacity: Floats | float,
    inputs: Inputs | None = None,
) -> None:  # fmt: skip
    unit = MPA if rule.unit == "MPa" else 1.0
    ledger.add(rule, names, demand / unit, capacity / unit, {**(inputs or {}), "k_mod/γ_M": (factors, "")})
