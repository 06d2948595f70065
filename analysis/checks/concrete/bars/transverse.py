"""Shear and torsion of members (§4.1.2.3.5, §4.1.2.3.6)."""

import math

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete import shear
from analysis.checks.concrete.bars.cage import Layout, Links
from analysis.checks.concrete.bars.loaded import AXIAL, MOMENT_Z, SHEAR_Y, SHEAR_Z, TORQUE, LoadedBar
from analysis.checks.concrete.bars.shapes import Y, Z
from analysis.checks.concrete.catalogue import record
from analysis.checks.concrete.criteria import TARGET
from analysis.checks.concrete.reinforced import NO_STEEL
from analysis.model.arrays import MM, Floats
from analysis.model.combinations import Combinations
from analysis.model.verdicts import Check

_NOTABLE_TORSION = 0.02
"""Torsion has a record where it adds this much to the utilisation in shear, or makes it fail."""


class Transverse:
    def __init__(self, loaded: LoadedBar, layout: Layout, links: Links) -> None:
        self.loaded, self.basis, self.links, count = loaded, loaded.basis, links, len(loaded.stations)
        self.depths, self.faces = layout.depths, np.array([each.areas[:, 0] for each in layout.bending])
        self.tube = loaded.shape.tube(self.basis.cover + 16 * MM)
        is_steep = (
            loaded.is_critical
            & (self.basis.ductility is not None and self.basis.ductility.name == "A")
            & (not loaded.is_post)
        )
        self.flattest = np.where(is_steep, 1.0, ntc.MAX_COT_THETA)
        self.used, self.legs, self.end_ties = np.zeros((3, count))
        """`legs` is the area per length that each leg needs; `end_ties` the area that the bottom needs."""
        self.pull: dict[Combinations, Floats] = {}
        self.checks: list[Check] = []
        for rows in self.basis.loadings.ultimate.values():
            forces = loaded.forces[rows]
            cot_theta = self.check(
                "shear", rows, forces[AXIAL], np.abs(forces[[SHEAR_Y, SHEAR_Z]]), np.abs(forces[TORQUE])
            )
            self.pull[rows] = self.tube.tension(forces[TORQUE], cot_theta)
            if not loaded.is_column:
                self._end_ties(rows, forces, cot_theta)

    def check(self, name: str, rows: Combinations, axial: Floats, shears: Floats, torque: Floats) -> Floats:
        """Records the check, and returns the least cotθ that the links allow: it pulls least on the bars."""
        shape, (concrete, steel) = self.loaded.shape, (self.basis.concrete, self.basis.steel)
        compression, leg = axial / shape.area, np.maximum(self.links.leg, NO_STEEL)
        if shape.is_round:
            shears = np.stack([0 * axial, np.hypot(*shears)])
        depths, webs = self.depths[:, None], np.array(shape.webs)[:, None, None]
        efficiency = math.pi / 4 if shape.is_round else 1.0
        links = (shears / shear.link_resistance(steel, 0.9 * depths, efficiency * self.links.legs[:, None] * leg)).max(
            axis=0
        )
        struts = np.hypot(*(shears / shear.strut_resistance(concrete, 0.9 * depths, webs, compression)))
        ratio = self.faces.min(axis=1)[:, None] / (webs * depths)
        plain = np.hypot(
            *(shears / (shear.unreinforced_strength(concrete, depths, ratio, compression) * webs * depths))
        )
        # The concrete's own strength is not relied on where the member yields.
        plain = np.where(self.loaded.is_critical & (rows is self.basis.loadings.seismic), np.inf, plain)
        truss = shear.best_truss(links, struts, self.flattest)
        alone = np.minimum(truss.utilisation, plain)
        self._record(name, rows, alone, shears, truss.cot_theta, compression)
        twist = torque / self.tube.strut_resistance(concrete)
        links, struts = links + torque / self.tube.link_resistance(steel, leg), struts + twist
        # EN 1992-1-1 (6.31).
        plain = plain + torque / (2 * self.tube.area * self.tube.wall * concrete.fctd)
        truss = shear.best_truss(links, struts, self.flattest)
        used = np.minimum(truss.utilisation, plain)
        if (is_notable := (used > alone + _NOTABLE_TORSION) | ((used > 1) & (alone <= 1))).any():
            row, station = np.unravel_index(np.argmax(used * is_notable), used.shape)
            inputs = {
                "T_Ed": (torque[row, station], "kNm"),
                "V_Ed": (shears[:, row, station].max(), "kN"),
                "cotθ": (truss.cot_theta[row, station], ""),
                "A": (self.tube.area, "mm²"),
                "t": (self.tube.wall, "mm"),
            }
            self.checks.append(
                record("torsion", used[row, station], 1.0, rows.names[row], self._place(station), inputs)
            )
        self.used = np.maximum(self.used, used.max(axis=0))
        needed = leg * shear.link_growth(links, struts / TARGET, self.flattest) / TARGET
        self.legs = np.maximum(self.legs, (needed * (plain > TARGET)).max(axis=0))
        return np.where(plain <= 1, 1.0, np.clip(links, 1.0, self.flattest))

    def _record(
        self, name: str, rows: Combinations, used: Floats, shears: Floats, cot_theta: Floats, compression: Floats
    ) -> None:
        row, station = np.unravel_index(used.argmax(), used.shape)
        axis = Y if shears[Y, row, station] > shears[Z, row, station] else Z
        force = shears[axis, row, station]
        inputs = {
            "b_w": (self.loaded.shape.webs[axis], "mm"),
            "d": (self.depths[axis, station], "mm"),
            "A_sw/s": (self.links.legs[axis, station] * self.links.leg[station], "mm²/m"),
            "cotθ": (cot_theta[row, station], ""),
            "σ_cp": (compression[row, station], "MPa"),
        }
        capacity = force / max(used[row, station], shear.TINY)
        self.checks.append(record(name, force, capacity, rows.names[row], self._place(station), inputs))

    def _end_ties(self, rows: Combinations, forces: Floats, cot_theta: Floats) -> None:
        spans, fyd = self.loaded.member.spans, self.basis.steel.fyd
        for station, seat, sign in ((0, spans[0].seats[0], -1), (-1, spans[-1].seats[1], 1)):
            if seat is None:
                continue
            # Hogging at the support relieves the bottom bars.
            relief = np.minimum(forces[MOMENT_Z, :, station], 0) / (0.9 * self.depths[Z, station])
            tension = np.maximum(sign * forces[SHEAR_Z, :, station], 0) * cot_theta[:, station] / 2 + relief
            row = int(tension.argmax())
            if tension[row] > 0:
                self.end_ties[station] = max(self.end_ties[station], tension[row] / fyd / TARGET)
                self.checks.append(
                    record(
                        "end_tie", tension[row], self.faces[Z, 0, station] * fyd, rows.names[row], self._place(station)
                    )
                )

    def _place(self, station: int | np.integer) -> tuple[float, float, float]:
        return self.loaded.member.point(self.loaded.stations[station])
