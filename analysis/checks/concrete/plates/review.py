"""One plate under its forces, and all its checks for one layout of bars."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.materials import Concrete
from analysis.checks.concrete.notation import LAYERS
from analysis.checks.concrete.plates.bending import Bending
from analysis.checks.concrete.plates.deflection import Bay, bays_of, deflections
from analysis.checks.concrete.plates.demands import Demands
from analysis.checks.concrete.plates.ductile_walls import DuctileWall
from analysis.checks.concrete.plates.mats import Mats
from analysis.checks.concrete.plates.needs import Needs
from analysis.checks.concrete.plates.perimeters import Spot, spots_of
from analysis.checks.concrete.plates.piers import Cut, cuts_of, piers_of
from analysis.checks.concrete.plates.punching import Punching, answered_for
from analysis.checks.concrete.plates.strips import seats_of, strip_width, strips_of
from analysis.checks.concrete.plates.transverse import Transverse
from analysis.checks.concrete.plates.walls import Walls
from analysis.checks.cuts import MX, MXY, MY, PlateField
from analysis.checks.subject import Subject
from analysis.model.arrays import MM, Floats, Ints
from analysis.model.structure import Plate, Use
from analysis.model.verdicts import Check, Interaction, governing_checks

MOST_ONE_WAY_FACTOR = 2.0


@dataclass(frozen=True, eq=False)
class LoadedPlate:
    plate: Plate
    basis: Basis
    demands: Demands
    spots: list[Spot]
    cuts: list[Cut]
    bays: list[Bay]
    ductile: DuctileWall | None

    def reduced(self, strips: Ints, bays: list[Bay], thickness: float) -> "LoadedPlate":
        """Some of its strips and bays, with another thickness and the same forces."""
        strips = np.unique(np.concatenate([strips, *(bay.strips for bay in bays)]))
        bays = [replace(bay, strips=np.searchsorted(strips, bay.strips)) for bay in bays]
        plate = replace(self.plate, thickness=thickness)
        return replace(self, plate=plate, demands=self.demands.subset(strips, thickness), bays=bays)


def loaded_plate(subject: Subject, part: int, basis: Basis, walls: Walls) -> LoadedPlate | None:
    """None if it is too small to have a strip."""
    field, seats = PlateField(subject, part), seats_of(subject, part)
    plate, is_wall = field.plate, field.plate.use is Use.WALL
    depth = max(plate.thickness - basis.cover - 16 * MM, plate.thickness / 2)
    spots = spots_of(subject, part, seats, depth)
    strips = strips_of(plate, seats, depth, answered_for(spots, depth, strip_width(plate.thickness)))
    if not strips.bends.any():
        return None
    buckling = walls.buckling(part, strips) if is_wall else None
    demands = Demands(field, strips, basis, plate.thickness, buckling, _one_way_factor(subject, field))
    cuts = cuts_of(field, seats, basis) if is_wall else []
    ductile = DuctileWall(walls, part) if is_wall and basis.ductility else None
    return LoadedPlate(plate, basis, demands, spots, cuts, bays_of(subject, part, demands), ductile)


def _one_way_factor(subject: Subject, field: PlateField) -> float:
    """Ribs are given the load that the analysis carries across them too, by the ratio of the bending energies."""
    if field.plate.ribs is None:
        return 1.0
    shells = subject.mesh.shells
    flexibility = 1 / np.diag(shells.sections[shells.section[field.shells[0]]].bending)
    moments = subject.analysis.response.shell_forces[0, field.shells, :, MX : MXY + 1].mean(axis=1)
    corners = subject.mesh.nodes[shells.nodes[field.shells]]
    areas = np.linalg.norm(np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]), axis=1)
    energies = areas @ moments**2 * flexibility + 1e-30
    factor = float(min(energies.sum() / energies[0], MOST_ONE_WAY_FACTOR))
    across = np.abs(subject.analysis.response.shell_forces[0, field.shells, :, MY]).max()
    cracking = Concrete(field.plate.material.strength).cracking_stress * field.plate.ribs.topping**2 / 6
    # A floor that lies on the ground hardly bends, and the ratio then means nothing.
    return factor if factor < MOST_ONE_WAY_FACTOR or across > cracking / 2 else 1.0


class Review:
    def __init__(self, loaded: LoadedPlate, mats: Mats, needs: Needs, earlier: "Review | None" = None) -> None:
        self.loaded, self.mats, self.is_whole = loaded, mats, earlier is None
        self.bending: Bending = Bending(loaded.demands, mats, earlier.bending if earlier else None)
        self.transverse = Transverse(self.bending)
        self.punching = [Punching(spot, mats, loaded.demands.field) for spot in loaded.spots]
        self.deflections = deflections(loaded.bays, self.bending)
        piers = piers_of(loaded.cuts, mats)
        self.in_plane = [check for pier in piers for check in pier.review(needs)]
        if loaded.ductile:
            self.in_plane += loaded.ductile.review(piers, needs)

    def conclude(self) -> tuple[tuple[Check, ...], Floats, Interaction | None]:
        """The governing records, the utilisation of each strip, and the domain of the strip that is most used."""
        bending, used, interaction = self.bending.checks()
        shear, sheared = self.transverse.checks()
        used, centres = np.maximum(used, sheared), self.bending.strips.centres
        checks = [*bending, *shear, *self.deflections, *self.in_plane, *self.loaded.basis.broken_rules()]
        for punching in self.punching:
            checks += (own := punching.checks())
            near = (
                np.linalg.norm(centres - punching.spot.centre, axis=1) < punching.spot.sides.max() + 2 * punching.depth
            )
            used[near] = np.maximum(used[near], max((check.utilisation for check in own), default=0.0))
        return governing_checks(checks), used, interaction

    def maps(self, used: Floats) -> dict[str, Floats]:
        """Each shell shows its nearest strip, and any worse one that lies in it."""
        centres, strips = self.loaded.demands.field.centres, self.bending.strips
        maps = {"utilisation": np.zeros(len(centres))}
        for axis in (0, 1):
            own = np.flatnonzero((strips.axis == axis) & strips.bends)
            if len(own):
                nearest = own[KDTree(strips.centres[own]).query(centres)[1]]
                maps["utilisation"] = np.maximum(maps["utilisation"], used[nearest])
                for face in (0, 1):
                    maps[LAYERS[2 * axis + face]] = self.bending.provided.area[nearest, face] / MM**2
        np.maximum.at(maps["utilisation"], KDTree(centres).query(strips.centres)[1], used)
        maps["utilisation"] = maps["utilisation"].clip(max=999.0)
        return maps
