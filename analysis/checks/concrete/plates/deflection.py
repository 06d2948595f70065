"""The long-term deflection of floors, cracked (C4.1.2.2.2).

The elastic deflection of each bay is multiplied by the softening of its strips, weighted by their bending energy.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.catalogue import record
from analysis.checks.concrete.plates.bending import Bending
from analysis.checks.concrete.plates.demands import BOTTOM, BOTTOM_SHEAR, TOP, TOP_SHEAR, Demands
from analysis.checks.concrete.plates.strips import grid_pitch
from analysis.checks.members import is_below
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats, Ints
from analysis.model.combinations import LimitState
from analysis.model.structure import Use
from analysis.model.verdicts import Check

_SPANNING = (Use.FLOOR, Use.ROOF, Use.STAIR)
_OPPOSITE = -0.5
_LEAST_REACH = 0.4


@dataclass(frozen=True, eq=False)
class Bay:
    centre: Floats
    span: float
    """Twice the length of a cantilever."""
    elastic: float
    row: int
    strips: Ints
    reach: float


def bays_of(subject: Subject, part: int, demands: Demands) -> list[Bay]:
    plate, rows = demands.field.plate, demands.basis.loadings.service.get(LimitState.QUASI_PERMANENT)
    held = _held_points(subject, part, demands) if plate.use in _SPANNING else np.zeros((0, 2))
    if rows is None or not len(held):
        return []
    strips = demands.strips
    points = np.unique(strips.centres[strips.bends].round(3), axis=0)
    sags = -rows.combine(demands.field.displacements(np.vstack([points, held])) @ plate.normal)
    at_points, at_held = sags[:, : len(points)], sags[:, len(points) :]
    lowest = at_points.max(axis=0)
    pairs = KDTree(points).query_pairs(1.5 * grid_pitch(plate), output_type="ndarray")
    around = lowest.copy()
    np.maximum.at(around, pairs.ravel(), lowest[pairs[:, ::-1].ravel()])
    # On supports that settle, the lowest point of a bay may be at one of them: the middles are tried too.
    clearance = KDTree(held).query(points)[0]
    widest = clearance.copy()
    np.maximum.at(widest, pairs.ravel(), clearance[pairs[:, ::-1].ravel()])
    is_lowest, is_middle = lowest >= around, clearance >= widest - 1e-6
    tree = KDTree(strips.centres)
    bays: list[Bay] = []
    candidates = np.flatnonzero((is_lowest | is_middle) & (clearance > _LEAST_REACH))
    for point in candidates[np.argsort(-lowest[candidates])]:
        if any(np.linalg.norm(bay.centre - points[point]) < bay.reach / 3 for bay in bays):
            continue
        rays = held - points[point]
        distances = np.linalg.norm(rays, axis=1)
        first = distances.argmin()
        facing = np.where(rays @ rays[first] < _OPPOSITE * distances * distances[first], distances, np.inf)
        second = facing.argmin() if facing.min() < 3 * distances[first] else first
        near, far = distances[first], distances[second]
        sag = at_points[:, point] - (far * at_held[:, first] + near * at_held[:, second]) / (near + far)
        own = np.array(tree.query_ball_point(points[point], 1.1 * far), dtype=np.int64)
        bays.append(Bay(points[point], near + far, sag.max(), int(sag.argmax()), own[strips.bends[own]], far))
    return [bay for bay in bays if bay.elastic > 0 and len(bay.strips)]


def deflections(bays: Sequence[Bay], bending: Bending) -> list[Check]:
    """One for each bay."""
    if not bays:
        return []
    demands, basis, plate = bending.demands, bending.basis, bending.mats.plate
    rows = basis.loadings.service[LimitState.QUASI_PERMANENT]
    forces = demands.lasting
    axial, moment = demands.resultants(forces[BOTTOM], forces[TOP])
    # Twist cracks a slab as much as bending does.
    twist = np.abs(forces[BOTTOM_SHEAR] - forces[TOP_SHEAR]) * demands.lever / 2
    provided, principal = bending.provided, moment + np.copysign(twist, moment)
    softening = bending.gross[0].softening(axial, principal, provided.area, provided.distance, basis.creep)
    energy = moment**2 + twist**2 + 1e-12
    scale = plate.material.elastic_modulus / basis.concrete.modulus * demands.one_way_factor
    scale *= (demands.field.plate.thickness / plate.thickness) ** 3
    found = []
    for bay in bays:
        factor = scale * np.average(softening[bay.row, bay.strips], weights=energy[bay.row, bay.strips])
        inputs = {"L": (bay.span, "m"), "f_el": (bay.elastic, "mm"), "k": (factor, ""), "φ": (basis.creep, "")}
        x, y, z = plate.frame.to_world(bay.centre).tolist()
        limit = bay.span / ntc.SPAN_OVER_DEFLECTION
        found.append(record("deflection", bay.elastic * factor, limit, rows.names[bay.row], (x, y, z), inputs))
    return found


def _held_points(subject: Subject, part: int, demands: Demands) -> Floats:
    """Along all that holds the plate up under its own weight."""
    plate = demands.field.plate
    if any(support.line is None and support.region is None for support in subject.supports_of[part]):
        return np.zeros((0, 2))
    lines = [support.line for support in subject.supports_of[part] if support.line is not None]
    for contact in subject.contacts_of[part]:
        if (contact.neighbour.use in (Use.WALL, Use.COLUMN) and is_below(contact)) or subject.joint_forces(contact)[
            0, 2
        ] > 0:
            lines.append(contact.joint.line)
    shapes = [shapely.multipoints(plate.frame.to_local(line)[:, :2]).convex_hull for line in lines]
    points = shapely.get_coordinates(shapely.segmentize(np.array(shapes, dtype=object), grid_pitch(plate) / 2))
    centres = demands.strips.centres
    bedded = [
        centres[shapely.intersects_xy(each.region, *centres.T)] for each in subject.supports_of[part] if each.region
    ]
    return np.concatenate([points, *bedded])
