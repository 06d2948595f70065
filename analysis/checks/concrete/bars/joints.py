"""Beam-column joints (§7.4.4.3). A non-dissipative building follows the rules of CD"B" (§7.4.1)."""

import math
from dataclasses import replace

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.cage import Cage
from analysis.checks.concrete.bars.capacity import Node
from analysis.checks.concrete.bars.loaded import LoadedBar
from analysis.checks.concrete.bars.shapes import Y, Z
from analysis.checks.concrete.catalogue import broken, record
from analysis.checks.concrete.criteria import TARGET
from analysis.checks.concrete.materials import bar_area
from analysis.checks.concrete.schedule import LINK_DIAMETERS, rounded_down, zone
from analysis.checks.members import MY, MZ, VY, VZ, Member, N
from analysis.model.arrays import MM, Floats
from analysis.model.verdicts import BarGroup, Check

_CONFINING_WIDTH = 0.75
_OUTER = 0.8
"""αj of an outer joint over that of an inner one."""
_CLOSEST = 50 * MM

ColumnForces = tuple[Floats, float, float]


class Joint:
    """At the head of a span of a column. Its demands do not depend on the column's bars."""

    def __init__(self, loaded: LoadedBar, node: Node, column_forces: dict[int, ColumnForces]) -> None:
        """`column_forces` holds, by axis, those that are known already: they are the same for any size."""
        self.loaded, self.node, self.basis, self.column_forces = loaded, node, loaded.basis, column_forces
        self.ductility = self.basis.ductility or ntc.DUCTILITIES["B"]
        self.place = loaded.member.point(node.seat.centre)
        self.struts: list[Check] = []
        self.ties: dict[int, tuple[float, float]] = {}
        """By axis: the force that the hoops must carry, and the height that they have for it."""
        self._hoops: dict[tuple[tuple[BarGroup, ...], float], list[BarGroup]] = {}
        directions = loaded.member.bar.frame.axes[1:]
        if self.ductility.name == "A" or not all(self._is_confined(axis, directions[axis]) for axis in (Y, Z)):
            for axis in (Y, Z):
                if node.along(directions[axis]):
                    self._load(axis, directions[axis])

    def checks(self, cage: Cage) -> list[Check]:
        hoops = [cage.links(np.array([self.node.seat.centre]), position) for position in ("hoops", "links")]
        found = list(self.struts)
        for axis, (force, height) in self.ties.items():
            area = max(
                each.legs[axis, 0] * bar_area(each.diameter[0]) * _sets(height, each.spacing[0]) for each in hoops
            )
            inputs = {"A_sh": (area, "mm²"), "h_jw": (height, "mm")}
            found.append(record("joint_hoops", force, area * self.basis.steel.fyd, "", self.place, inputs))
        return found

    def broken_rules(self, cage: Cage, widest: float) -> list[Check]:
        """§7.4.6.2.3: the links of the critical zones go on through the joint."""
        if self.basis.ductility is None:
            return []
        spacing = min(cage.links(np.array([self.node.seat.centre]), name).spacing[0] for name in ("hoops", "links"))
        return broken(
            "link_spacing", spacing, widest if self.struts else max(widest, min(2 * widest, 150 * MM)), self.place
        )

    def hoops(self, cage: Cage, widest: float) -> list[BarGroup]:
        """None where the column's links, carried through, are enough."""
        bare = Cage(cage.shape, cage.basis, tuple(cage.of("links")), cage.is_tied_both_ways)
        if (bare.groups, widest) not in self._hoops:
            self._hoops[bare.groups, widest] = self._lightest_hoops(bare, widest)
        return self._hoops[bare.groups, widest]

    def _lightest_hoops(self, bare: Cage, widest: float) -> list[BarGroup]:
        if not self.basis.ductility and all(
            check.utilisation <= TARGET for check in self.checks(bare)[len(self.struts) :]
        ):
            return []
        depth, centre = max(beam.depth for beam in self.node.beams), self.node.seat.centre
        box, least = zone(centre - depth / 2, centre + depth / 2), max(group.legs or 2 for group in bare.groups)
        spacings = np.arange(rounded_down(max(widest, _CLOSEST)), _CLOSEST - 1e-6, -10 * MM).round(3)
        groups = [BarGroup("hoops", 0.0, 0.0, legs=legs, zone=box) for legs in range(least, least + 3)]
        strengths = np.array([bar_area(size) for size in LINK_DIAMETERS]) * self.basis.steel.fyd * TARGET
        carried = np.multiply.outer(np.array([bare.legs(group) for group in groups]).T, strengths)
        is_enough = np.ones((len(groups), len(strengths), len(spacings)), dtype=bool)
        for axis, (force, height) in self.ties.items():
            is_enough &= force <= np.multiply.outer(carried[axis], _sets(height, spacings))
        legs, size, step = np.argwhere(is_enough)[0] if is_enough.any() else (-1, -1, -1)
        return [replace(groups[legs], diameter=LINK_DIAMETERS[size], spacing=float(spacings[step]))]

    def _is_confined(self, axis: int, direction: Floats) -> bool:
        face = self.loaded.shape.sizes[1 - axis]
        return (
            len({cosine > 0 for beam, cosine in self.node.along(direction) if beam.width >= _CONFINING_WIDTH * face})
            == 2
        )

    def _load(self, axis: int, direction: Floats) -> None:
        basis, shape, beams = self.basis, self.loaded.shape, self.node.along(direction)
        concrete, is_inner = basis.concrete, len({cosine > 0 for _, cosine in beams}) == 2
        gamma, lever = self.ductility.joint_shear, min(beam.lever for beam, _ in beams)
        pull = gamma * max(
            sum(abs(cosine) * beam.forces[sense * cosine > 0] for beam, cosine in beams) for sense in (1, -1)
        )
        if axis not in self.column_forces:
            self.column_forces[axis] = self._column_forces(direction)
        axial, column_shear, moments = self.column_forces[axis]
        tie = pull if is_inner else gamma * sum(abs(cosine) * beam.forces[0] for beam, cosine in beams)
        force = max(pull - column_shear, 0)
        if basis.ductility is None:
            # Beams that stay elastic cannot apply more than the earthquake does with q = 1.
            force = min(force, gamma * moments / lever)
            tie = min(tie, force + column_shear)
        depth, width, beam_width = shape.sizes[axis], shape.sizes[1 - axis], max(beam.width for beam, _ in beams)
        effective = min(max(width, beam_width), min(width, beam_width) + depth / 2)
        between = max(depth - 2 * (basis.cover + 16 * MM), depth / 4)
        low, high = np.clip([axial.min(), axial.max()], 0, None) / (shape.area * concrete.fcd)
        eta = concrete.cracked_efficiency * (1 if is_inner else _OUTER)
        capacity = eta * concrete.fcd * effective * between * math.sqrt(max(1 - high / eta, 0))
        inputs = {"b_j": (effective, "mm"), "h_jc": (between, "mm"), "η": (eta, ""), "ν_d": (high, "")}
        self.struts.append(record("joint_struts", force, capacity, "", self.place, inputs))
        uncracked = (force / (effective * between)) ** 2 / (concrete.fctd + low * concrete.fcd) - concrete.fctd
        self.ties[axis] = max(min(uncracked * effective * lever, tie * (1 - 0.8 * low)), 0), lever

    def _column_forces(self, direction: Floats) -> ColumnForces:
        """The compression and the shear of the column above, and the sum of both columns' elastic moments."""
        member, rows, seismic = (
            self.loaded.member,
            self.basis.loadings.seismic,
            self.loaded.member.subject.analysis.seismic,
        )
        assert rows and seismic
        ends = [(member, self.loaded.stations[self.node.station])]
        if self.node.beyond is not None and len(member.subject.beams_of[self.node.beyond]):
            above = Member(member.subject, self.node.beyond)
            station = above.bar.frame.to_local(np.array(self.place))[0]
            ends.append(
                (above, min((span.start + 1e-6 for span in above.spans), key=lambda start: abs(start - station)))
            )
        moments, axial, column_shear = 0.0, np.zeros(1), 0.0
        for number, (column, station) in enumerate(ends):
            forces, (along_y, along_z) = column.forces(np.array([station]))[:, 0], column.bar.frame.axes[1:] @ direction
            moments += np.abs(
                rows.amplified(seismic.behaviour_factor).combine(along_y * forces[:, MZ] - along_z * forces[:, MY])
            ).max()
            if number:
                axial = -rows.combine(forces[:, N])
                column_shear = np.abs(rows.combine(along_y * forces[:, VY] + along_z * forces[:, VZ])).max()
        return axial, float(column_shear), float(moments)


def _sets(height: float, spacing: Floats | float) -> Floats:
    """Between the top and the bottom bars of the beams."""
    return np.maximum(np.floor(height / spacing + 0.5), 0)
