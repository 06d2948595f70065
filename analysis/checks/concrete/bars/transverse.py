"""Shear and torsion of members (§4.1.2.3.5, §4.1.2.3.6)."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete import shear
from analysis.checks.concrete.bars.cage import Layout, Links
from analysis.checks.concrete.bars.loaded import MOMENT_Z, SHEAR_Z, LoadedBar, Sheared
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
        self._records: list[Callable[[], Check]] = []
        """Design asks only for utilisations, so the records wait."""
        forces, start = loaded.ultimate, 0
        cot_theta = self.check("shear", forces)
        pull = self.tube.tension(forces.torque, cot_theta)
        for rows in self.basis.loadings.ultimate.values():
            self.pull[rows], start = pull[start : start + len(rows)], start + len(rows)
        if not loaded.is_column:
            self._end_ties(forces, cot_theta)

    def checks(self) -> list[Check]:
        return [make() for make in self._records]

    def check(self, name: str, forces: Sheared) -> Floats:
        """Records the check, and returns the least cotθ that the links allow: it pulls least on the bars."""
        shape, (concrete, steel) = self.loaded.shape, (self.basis.concrete, self.basis.steel)
        compression, shears, torque = forces.compression, forces.shears, forces.torque
        leg = np.maximum(self.links.leg, NO_STEEL)
        depths, webs = self.depths[:, None], np.array(shape.webs)[:, None, None]
        legs = (math.pi / 4 if shape.is_round else 1.0) * self.links.legs[:, None] * leg
        links = (shears / shear.link_resistance(steel, 0.9 * depths, legs)).max(axis=0)
        struts = _length(shears / (0.9 * depths * webs)) / forces.strut_resistance
        ratio = self.faces.min(axis=1)[:, None] / (webs * depths)
        plain = [
            own / (shear.unreinforced_strength(concrete, depth, steel_ratio, compression) * (web * depth))
            for own, depth, steel_ratio, web in zip(shears, depths, ratio, shape.webs, strict=True)
        ]
        unlinked = _length(plain) + forces.unlinked
        truss = shear.best_truss(links, struts, self.flattest)
        alone = np.minimum(truss.utilisation, unlinked)
        self._records.append(partial(self._record, name, forces, alone, truss.cot_theta))
        links = links + torque / self.tube.link_resistance(steel, leg)
        struts = struts + torque / self.tube.strut_resistance(concrete)
        # EN 1992-1-1 (6.31).
        unlinked = unlinked + torque / (2 * self.tube.area * self.tube.wall * concrete.fctd)
        truss = shear.best_truss(links, struts, self.flattest)
        used = np.minimum(truss.utilisation, unlinked)
        if (is_notable := (used > alone + _NOTABLE_TORSION) | ((used > 1) & (alone <= 1))).any():
            self._records.append(partial(self._torsion_record, forces, used * is_notable, truss.cot_theta))
        self.used = np.maximum(self.used, used.max(axis=0))
        if (needs_links := unlinked > TARGET).any():
            needed = shear.link_growth(links, struts / TARGET, self.flattest) * needs_links
            self.legs = np.maximum(self.legs, leg * needed.max(axis=0) / TARGET)
        return np.minimum(np.maximum(links * (unlinked > 1), 1.0), self.flattest)

    def _torsion_record(self, forces: Sheared, used: Floats, cot_theta: Floats) -> Check:
        row, station = np.unravel_index(used.argmax(), used.shape)
        inputs = {
            "T_Ed": (forces.torque[row, station], "kNm"),
            "V_Ed": (forces.shears[:, row, station].max(), "kN"),
            "cotθ": (cot_theta[row, station], ""),
            "A": (self.tube.area, "mm²"),
            "t": (self.tube.wall, "mm"),
        }
        return record("torsion", used[row, station], 1.0, forces.names[row], self._place(station), inputs)

    def _record(self, name: str, forces: Sheared, used: Floats, cot_theta: Floats) -> Check:
        (row, station), shears = np.unravel_index(used.argmax(), used.shape), forces.shears
        axis = Y if shears[Y, row, station] > shears[Z, row, station] else Z
        force = shears[axis, row, station]
        inputs = {
            "b_w": (self.loaded.shape.webs[axis], "mm"),
            "d": (self.depths[axis, station], "mm"),
            "A_sw/s": (self.links.legs[axis, station] * self.links.leg[station], "mm²/m"),
            "cotθ": (cot_theta[row, station], ""),
            "σ_cp": (forces.compression[row, station], "MPa"),
        }
        capacity = force / max(used[row, station], shear.TINY)
        return record(name, force, capacity, forces.names[row], self._place(station), inputs)

    def _end_ties(self, forces: Sheared, cot_theta: Floats) -> None:
        spans, fyd = self.loaded.member.spans, self.basis.steel.fyd
        for station, seat, sign in ((0, spans[0].seats[0], -1), (-1, spans[-1].seats[1], 1)):
            if seat is None:
                continue
            # Hogging at the support relieves the bottom bars.
            relief = np.minimum(forces.signed[MOMENT_Z, :, station], 0) / (0.9 * self.depths[Z, station])
            tension = np.maximum(sign * forces.signed[SHEAR_Z, :, station], 0) * cot_theta[:, station] / 2 + relief
            row = int(tension.argmax())
            if tension[row] > 0:
                self.end_ties[station] = max(self.end_ties[station], tension[row] / fyd / TARGET)
                capacity, where = self.faces[Z, 0, station] * fyd, (forces.names[row], self._place(station))
                self._records.append(partial(record, "end_tie", tension[row], capacity, *where))

    def _place(self, station: int | np.integer) -> tuple[float, float, float]:
        return self.loaded.member.point(self.loaded.stations[station])


def _length(components: Floats | list[Floats]) -> Floats:
    """Several times faster than hypot."""
    return np.sqrt(components[0] ** 2 + components[1] ** 2)
