"""The level force on each group of footings, and what the soil can hold it with."""

from dataclasses import dataclass

import numpy as np

from analysis.checks.ground.bearing import passive_coefficient
from analysis.checks.ground.footings import RAFT, Bearings, Footings
from analysis.checks.ground.notes import BASE_FRICTION
from analysis.checks.ground.plan import resultant
from analysis.checks.ground.situations import Situation
from analysis.model.arrays import Bools, Floats

_BURIED = 1.5
_PASSIVE_SHARE, _GAMMA_PASSIVE = 0.5, 1.3
"""§7.11.5.3.1 and Tab. 7.11.II."""


@dataclass(frozen=True, eq=False)
class Slide:
    """Design values in each combination."""

    N: Floats
    thrust: Floats
    base: Floats
    sides: Floats

    @property
    def excess(self) -> Floats:
        return np.maximum(self.thrust - self.base - self.sides, 0)


def slides(footings: Footings, situation: Situation) -> dict[int, Slide]:
    """By group, on the friction or the adhesion under each of its footings."""
    soil, found = footings.soil, {}
    if not soil.strata or not footings.tiles:
        return {}
    bearings = footings.bearings(situation.combinations, situation.is_seismic)
    strata = [situation.design(soil.strata[index]) for index in soil.index_at(footings.points[:, 2])]
    share = footings.settings.base_friction or BASE_FRICTION
    friction = bearings.N * [np.tan(share * (stratum.friction_angle or 0.0)) for stratum in strata]
    adhesion = (
        bearings.sides.prod(axis=0) * (bearings.N > 0) * [share * (one.undrained_strength or 0.0) for one in strata]
    )
    long_term = np.where([stratum.friction_angle is None for stratum in strata], adhesion, friction)
    short_term = np.where([stratum.undrained_strength is None for stratum in strata], friction, adhesion)
    for group in np.unique(footings.groups).tolist():
        own = footings.groups == group
        base = np.minimum(long_term[:, own].sum(axis=1), short_term[:, own].sum(axis=1)) / situation.factors.sliding
        sides = _side_resistance(footings, bearings, own, situation)
        found[group] = Slide(bearings.N[:, own].sum(axis=1), _thrust(footings, bearings, own), base, sides)
    return found


def _thrust(footings: Footings, bearings: Bearings, own: Bools) -> Floats:
    """On a group that slides as one: its level force, with its twist over its radius of gyration."""
    centre = np.average(footings.points[own], axis=0, weights=footings.areas[own])
    total = resultant(bearings.forces[:, own], footings.points[own], centre)
    spread = np.array([np.square(tile.shape.sides).sum() / 12 for tile in footings.tiles])[own]
    radius = np.sqrt(
        np.average(np.square(footings.points[own] - centre).sum(axis=1) + spread, weights=footings.areas[own])
    )
    return np.sqrt(total[:, 0] ** 2 + total[:, 1] ** 2 + (total[:, 5] / radius) ** 2)


def _side_resistance(footings: Footings, bearings: Bearings, own: Bools, situation: Situation) -> Floats:
    """Of the soil around a box that is buried on all sides: half its passive pressure ahead, less what it has at
    rest, and friction along the two sides.
    """
    tile, nothing = footings.tiles[int(np.flatnonzero(own)[footings.areas[own].argmax()])], np.zeros(len(bearings.N))
    soil, earth = footings.soil, footings.of_kinds("earth")
    if not len(earth) or soil.level < tile.level + tile.thickness + _BURIED or tile.width < RAFT:
        return nothing
    levels = np.linspace(tile.level, soil.level, 50)
    angles = [stratum.friction_angle or 0.0 for stratum in soil.strata]
    angle = np.arctan(np.tan(angles) / situation.factors.friction)[soil.index_at(levels)]
    stress = soil.effective_stress(levels) * (soil.level - tile.level)
    at_rest = stress * (1 - np.sin(angle))
    if np.linalg.norm(footings.rows[earth][:, own, :2].sum(axis=1), axis=1).max() > 0.1 * at_rest.mean() * tile.width:
        return nothing
    ahead = max(np.mean(_PASSIVE_SHARE * stress * passive_coefficient(angle) - at_rest), 0.0)
    beside = 2 * np.mean(at_rest * np.tan(BASE_FRICTION * angle))
    heading = np.arctan2(*bearings.forces[:, own, 1::-1].sum(axis=1).T)
    # A slanting push is given the two sides of the box each in its share.
    along, across = np.abs(tile.shape.axes @ [np.cos(heading), np.sin(heading)]) ** 2
    B, L = tile.shape.sides
    return (along * (ahead * L + beside * B) + across * (ahead * B + beside * L)) / _GAMMA_PASSIVE
