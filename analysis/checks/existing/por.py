"""The POR method of Circolare 21745/1981: elastic-plastic piers under a rigid floor that shifts and twists."""

from dataclasses import dataclass

import numpy as np

from analysis.model.arrays import Floats

_HARDENING = 1e-7
"""Keeps a storey whose piers have all yielded on its way to the ductility limit."""


@dataclass(frozen=True, eq=False)
class Springs:
    """The piers of a storey in plan. Each resists only in its own plane."""

    centres: Floats
    directions: Floats
    stiffness: Floats

    def levers(self, point: Floats) -> Floats:
        """(piers, 3): the drift of each for a shift along x, along y, and a twist about a point."""
        (x, y), (cos, sin) = (self.centres - point).T, self.directions.T
        return np.column_stack([cos, sin, x * sin - y * cos])

    def shares(self, point: Floats, direction: Floats) -> Floats | None:
        """The elastic shear of each pier under a unit force, or None if they cannot hold it."""
        levers = self.levers(point)
        motion = _motion(levers, self.stiffness, direction)
        return None if motion is None else self.stiffness * (levers @ motion)

    @property
    def centre(self) -> Floats:
        """Of stiffness."""
        levers = self.levers(np.zeros(2))
        matrix = levers.T * self.stiffness @ levers
        shift = np.linalg.lstsq(matrix[:2, :2], matrix[:2, 2])[0]
        return np.array([shift[1], -shift[0]])


@dataclass(frozen=True, eq=False)
class CapacityCurve:
    """From the origin, with a point wherever a pier yields."""

    displacements: Floats
    forces: Floats
    critical: int
    """The pier that ends it."""

    @property
    def elastic_limit(self) -> float:
        return float(self.forces[1])

    @property
    def ultimate(self) -> float:
        return float(self.forces[-1])


def pier_stiffness(
    length: Floats, thickness: Floats, height: Floats, elastic_modulus: Floats, shear_modulus: Floats
) -> Floats:
    """With both ends held against turning."""
    bending = shear_modulus / (1.2 * elastic_modulus) * (height / length) ** 2
    return shear_modulus * length * thickness / (1.2 * height) / (1 + bending)


def pier_strength(area: Floats, stress: Floats, shear: Floats) -> Floats:
    """Tu, from the mean compression σ0 at mid-height and τk."""
    return area * shear * np.sqrt(np.maximum(1 + stress / (1.5 * shear), 0))


def push(springs: Springs, strengths: Floats, point: Floats, direction: Floats, ductility: float) -> CapacityCurve:
    """Raises a force at a point, from one yielding to the next, until a pier drifts `ductility` times its limit."""
    levers, limits = springs.levers(point), strengths / springs.stiffness
    drifts, has_yielded = np.zeros(len(limits)), np.zeros(len(limits), dtype=bool)
    curve = [np.zeros(2)]
    while (motion := _motion(levers, springs.stiffness * np.where(has_yielded, _HARDENING, 1), direction)) is not None:
        rates = levers @ motion
        room = np.where(has_yielded, ductility, 1) * limits - np.sign(rates) * drifts
        steps = np.divide(room, np.abs(rates), out=np.full(len(room), np.inf), where=np.abs(rates) > 1e-14)
        pier = int(np.argmin(steps))
        drifts += steps[pier] * rates
        curve.append(curve[-1] + steps[pier] * np.array([motion[:2] @ direction, 1.0]))
        if has_yielded[pier]:
            return _curve(curve, pier)
        has_yielded[pier] = True
    return _curve([*curve, curve[-1]], 0)


def _curve(points: list[Floats], critical: int) -> CapacityCurve:
    displacements, forces = np.array(points).T
    return CapacityCurve(displacements, forces, critical)


def _motion(levers: Floats, stiffness: Floats, direction: Floats) -> Floats | None:
    matrix, load = levers.T * stiffness @ levers, np.array([*direction, 0.0])
    motion = np.linalg.lstsq(matrix, load, rcond=1e-13)[0]
    return motion if np.abs(matrix @ motion - load).max() < 1e-4 else None
