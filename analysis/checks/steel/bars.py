"""The strength and stability of one steel bar with one profile, over all its combinations and stations."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.checks.frames.demands import Demands
from analysis.checks.frames.lateral import Rigidity, equivalent_factors, lateral_buckling
from analysis.checks.frames.ledger import Inputs, Ledger, Rule
from analysis.checks.frames.member import Member
from analysis.checks.steel import resistance, rules, stability
from analysis.checks.steel.local_buckling import Effective, effective_section, section_class, slenderness_ratios
from analysis.checks.steel.profiles import Profile
from analysis.checks.steel.resistance import GAMMA_M0, GAMMA_M1
from analysis.checks.steel.shapes import Form
from analysis.model.arrays import MPA, Floats, Ints

_CM2, _CM3 = 1e4, 1e6
_NO_LATERAL_BUCKLING = 1.01
"""A section whose inertias are within this ratio has no weak side to buckle to."""


@dataclass(frozen=True, eq=False)
class SteelBar:
    member: Member
    profile: Profile
    demands: Demands
    hot_finished: bool = False

    @cached_property
    def fy(self) -> float:
        return resistance.yield_strength(self.member.bar.material.strength, self.profile.thickness)

    @cached_property
    def effective(self) -> Effective:
        return effective_section(self.profile, self.fy)

    @cached_property
    def class_ratios(self) -> Floats:
        N, _, _, _, My, Mz = self.demands.forces
        return slenderness_ratios(self.profile, self.fy, -N, My, Mz)

    @cached_property
    def classes(self) -> Ints:
        """Sections with no axis of symmetry in the plane of bending stay elastic."""
        is_plastic = self.profile.is_doubly_symmetric or self.profile.form is Form.CHANNEL
        return np.maximum(section_class(self.class_ratios), 1 if is_plastic else 3)

    @cached_property
    def euler_loads(self) -> tuple[Floats, Floats]:
        modulus = self.member.bar.material.elastic_modulus
        return self.demands.euler_loads(
            self.member, (modulus * self.profile.inertia[0], modulus * self.profile.inertia[1])
        )

    def shear_resistance(self, axis: int) -> float:
        return float(self.profile.shear_areas[axis] * self.fy / (np.sqrt(3) * GAMMA_M0))

    def add_strength(self, ledger: Ledger) -> None:
        profile, fyd = self.profile, self.fy / GAMMA_M0
        N, _, _, _, My, Mz = self.demands.forces
        self._add(ledger, rules.TENSION, N, profile.area * fyd, {"A": (profile.area * _CM2, "cm²")})
        area = self.effective.area
        self._add(ledger, rules.COMPRESSION, -N, area * fyd, {"A_eff": (area * _CM2, "cm²")})
        moduli = self._moduli(self.classes)
        for moment, modulus in zip((My, Mz), moduli, strict=True):
            inputs = {"W": (modulus * _CM3, "cm³"), "class": (self.classes, "")}
            self._add(ledger, rules.BENDING, np.abs(moment), modulus * fyd, inputs)
        self._add_interaction(ledger, moduli, self._add_shear(ledger))

    def add_stability(self, ledger: Ledger) -> None:
        member, profile = self.member, self.profile
        N, _, _, _, My, Mz = self.demands.forces
        about_y, about_z = member.buckling_bays
        squash = self.effective.area * self.fy
        curves = stability.curves(profile, member.bar.material.strength, self.hot_finished)
        critical = (self.euler_loads[0], np.minimum(self.euler_loads[1], self._torsional_load()))
        slenderness = (np.sqrt(squash / critical[0]), np.sqrt(squash / critical[1]))
        compressions = [member.peaks(np.maximum(-N, 0), stretches) for stretches in (about_y, about_z)]
        n = []
        for axis, name in enumerate("yz"):
            chi = stability.chi(slenderness[axis], stability.IMPERFECTION[curves[axis]])
            length = np.pi * np.sqrt(member.bar.material.elastic_modulus * profile.inertia[axis] / critical[axis])
            inputs = {f"L_cr,{name}": (length, "m"), f"λ_{name}": (slenderness[axis], ""), "χ": (chi, "")}
            inputs["α_cr"] = (self.demands.alpha_cr[axis], "")
            self._add(ledger, rules.BUCKLING, compressions[axis], chi * squash / GAMMA_M1, inputs)
            n.append(compressions[axis] * GAMMA_M1 / (chi * squash))

        # A bay has the class of its most stressed section, under its greatest compression.
        peaks = [member.peaks(np.abs(My), about_y), member.peaks(np.abs(Mz), about_z)]
        is_stressed = np.abs(My) >= 0.5 * peaks[0]
        classes = np.maximum(
            *(member.peaks(np.where(is_stressed, self.classes, 1), bays) for bays in (about_y, about_z))
        )
        classes = np.where(is_stressed, np.maximum(classes, self.classes), classes)
        strengths = [modulus * self.fy for modulus in self._moduli(classes)]
        lateral, twists = self._add_lateral_buckling(ledger, strengths[0])
        shifts = np.abs(self.effective.shift[::-1])
        my, mz = ((peaks[i] + compressions[i] * shifts[i]) * GAMMA_M1 / strengths[i] for i in (0, 1))
        my = np.maximum(my, lateral)
        if profile.is_doubly_symmetric:
            alpha_m = [equivalent_factors(member, My, about_y), equivalent_factors(member, Mz, about_z)]
            for factors, alpha_cr in zip(alpha_m, self.demands.alpha_cr, strict=True):
                factors[:, np.isfinite(alpha_cr)] = 0.9
            kyy, kyz, kzy, kzz = stability.interaction_factors(
                (n[0], n[1]),
                slenderness,
                (alpha_m[0], alpha_m[1], equivalent_factors(member, My, member.edge_bays(0))),
                is_plastic=classes <= 2,
                twists=twists,
                is_open=not profile.is_closed,
            )
        else:
            # Method A [C4.2.36], with the greatest moments for the equivalent ones.
            # Where the axial force alone buckles it, the amplification would only be a meaningless figure.
            kyy, kzz = (1 / (1 - compressions[i] / self.euler_loads[i] * (n[i] < 1)) for i in (0, 1))
            kyz, kzy = kzz, kyy
        for axial, k_y, k_z in ((n[0], kyy, kyz), (n[1], kzy, kzz)):
            inputs = {"N_Ed/N_b,Rd": (axial, ""), "M_y,Ed/M_b,Rd": (my, ""), "M_z,Ed/M_z,Rd": (mz, "")}
            inputs |= {"k_y": (k_y, ""), "k_z": (k_z, ""), "class": (classes, "")}
            self._add(ledger, rules.BEAM_COLUMN, axial + k_y * my + k_z * mz, 1.0, inputs)

    def _add(self, ledger: Ledger, rule: Rule, demand: Floats, capacity: Floats | float, inputs: Inputs) -> None:
        ledger.add(rule, self.demands.combinations.names, demand, capacity, {**inputs, "f_yk": (self.fy / MPA, "MPa")})

    def _moduli(self, classes: Ints) -> list[Floats]:
        profile = self.profile
        by_axis = zip(profile.plastic_moduli, profile.elastic_moduli, self.effective.moduli, strict=True)
        return [np.array([plastic, plastic, *others])[classes - 1] for plastic, *others in by_axis]

    def _add_shear(self, ledger: Ledger) -> list[Floats]:
        """Returns ρ along y and z."""
        profile, torque = self.profile, np.abs(self.demands.forces[3])
        torsion = profile.torsion_modulus * self.fy / (np.sqrt(3) * GAMMA_M0)
        self._add(ledger, rules.TORSION, torque, torsion, {"W_t": (profile.torsion_modulus * _CM3, "cm³")})
        # Where torsion alone fails, it says so itself.
        left = resistance.shear_left_by_torsion(torque / torsion, profile.is_closed)
        shares = []
        for axis, shear in enumerate(np.abs(self.demands.forces[1:3])):
            capacity = left * self.shear_resistance(axis)
            inputs = {"A_v": (profile.shear_areas[axis] * _CM2, "cm²"), "k_T": (left, "")}
            self._add(ledger, rules.SHEAR, shear, capacity, inputs)
            if (buckling := resistance.shear_buckling_resistance(profile, self.fy, axis)) is not None:
                self._add(ledger, rules.SHEAR_BUCKLING, shear, buckling, {})
                capacity = np.minimum(capacity, buckling)
            shares.append(resistance.rho(shear / capacity))
        return shares

    def _add_interaction(self, ledger: Ledger, moduli: list[Floats], rhos: list[Floats]) -> None:
        profile, fyd = self.profile, self.fy / GAMMA_M0
        N, _, _, _, My, Mz = self.demands.forces
        # The shares of the area and of the two moduli that shear along z weakens: the webs [4.2.32], else all.
        webs = (1.0, 1.0, 1.0)
        if profile.shape and profile.is_upright_i:
            depth, tw = profile.shape.h - 2 * profile.shape.tf, profile.shape.tw
            webs = (depth * tw / profile.area, depth**2 * tw / 4 / profile.plastic_moduli[0], 0.0)
        elif profile.form in (Form.BOX, Form.CHANNEL) and not profile.turn:
            webs = (profile.shear_areas[1] / profile.area, profile.shear_areas[1] / profile.area, 1.0)
        left_n, left_y, left_z = (fyd * (1 - np.maximum(rhos[0], rhos[1] * share)) for share in webs)
        is_slender = (self.classes == 4) & (N < 0)
        n = np.abs(N) / (np.where(is_slender, self.effective.area, profile.area) * left_n)
        shifts = np.abs(self.effective.shift)
        my = (np.abs(My) - is_slender * N * shifts[1]) / (moduli[0] * left_y)
        mz = (np.abs(Mz) - is_slender * N * shifts[0]) / (moduli[1] * left_z)
        utilisation = n + (np.hypot(my, mz) if profile.form in (Form.TUBE, Form.ROUND) else my + mz)
        if profile.is_doubly_symmetric:
            # The sum is never less than the plastic value, nor its greatest term more: only these places can govern.
            floor = np.maximum(n, np.maximum(my, mz))
            is_plastic = self.classes <= 2
            near = is_plastic & (utilisation >= floor.max(axis=0))
            utilisation = np.where(is_plastic, floor, utilisation)
            utilisation[near] = resistance.plastic_utilisation(profile, n[near], my[near], mz[near])
        elif profile.form is not Form.CHANNEL:
            y, z = profile.corners.T[..., None, None]
            stress = np.abs(N / profile.area + My * z / profile.inertia[0] - Mz * y / profile.inertia[1]).max(axis=0)
            utilisation = np.where(self.classes == 4, utilisation, stress / left_n)
        inputs = {"N_Ed": (N, "kN"), "M_y,Ed": (My, "kNm"), "M_z,Ed": (Mz, "kNm"), "ρ": (np.maximum(*rhos), "")}
        self._add(ledger, rules.INTERACTION, utilisation, 1.0, {**inputs, "class": (self.classes, "")})

    def _torsional_load(self) -> Floats | float:
        member, material = self.member, self.member.bar.material
        if self.profile.is_closed:
            return np.inf
        length = member.lengths(member.edge_bays(0), member.choices.buckling_length_z)
        moduli = (material.elastic_modulus, material.shear_modulus)
        return stability.torsional_load(self.profile, moduli, length, self.euler_loads)

    def _add_lateral_buckling(self, ledger: Ledger, strength: Floats) -> tuple[Floats, Floats]:
        """Returns the moment over its buckling resistance, and where the section is free to twist."""
        profile, material, My = self.profile, self.member.bar.material, self.demands.forces[4]
        ratios, twists = np.zeros(My.shape), np.zeros(My.shape, dtype=bool)
        if profile.inertia[0] < _NO_LATERAL_BUCKLING * profile.inertia[1]:
            return ratios, twists
        _, bottom, _, top = np.abs(np.subtract(profile.outline.bounds, profile.shear_centre[1]))
        rigidity = Rigidity(
            material.elastic_modulus * profile.inertia[1],
            material.shear_modulus * profile.torsion_constant,
            material.elastic_modulus * profile.warping_constant,
            (bottom, top),
            profile.monosymmetry,
        )
        for side in (1, -1):
            edge = lateral_buckling(self.member, My, rigidity, side)
            slenderness = np.sqrt(strength / edge.critical)
            chi = stability.chi_LT(profile, slenderness)
            inputs = {"L": (edge.length, "m"), "C_1": (edge.C1, ""), "M_cr": (edge.critical, "kNm")}
            inputs |= {"λ_LT": (slenderness, ""), "χ_LT": (chi, "")}
            self._add(ledger, rules.LATERAL_BUCKLING, edge.moment, chi * strength / GAMMA_M1, inputs)
            ratios = np.maximum(ratios, edge.moment * GAMMA_M1 / (chi * strength))
            twists |= (edge.moment > 0) & (edge.length > 0.01) & (not profile.is_closed)
        return ratios, twists
