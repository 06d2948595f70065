"""The bearing resistance and the settlement of rafts, strips and pads."""

from dataclasses import replace

import numpy as np

from analysis.checks.frames.ledger import Ledger
from analysis.checks.ground import notes, rules
from analysis.checks.ground.bearing import drained_limit, undrained_limit
from analysis.checks.ground.elasticity import DEPTH_OF_INFLUENCE, corner_settlement, has_moduli
from analysis.checks.ground.footings import Bearings, Footings
from analysis.checks.ground.plan import Tile
from analysis.checks.ground.situations import Situation
from analysis.checks.ground.sliding import Slide
from analysis.model.arrays import MM, Floats
from analysis.model.combinations import LimitState
from analysis.model.soil import WATER, Soil, Stratum

_GAMMA_G1 = 1.3
_NEIGHBOURS = (2.0, 10.0)
"""The distances between which two pads are compared."""


def add_bearing(ledgers: dict[int, Ledger], footings: Footings, situation: Situation, slides: dict[int, Slide]) -> None:
    """A group that is tied together shares its level force in proportion to the vertical ones."""
    bearings = footings.bearings(situation.combinations, situation.is_seismic)
    bearings = replace(bearings, N=bearings.N * ~footings.is_afloat(situation.combinations))
    piled = footings.plan.groups[footings.plan.piles]
    for index, ledger in ledgers.items():
        slide = slides[footings.groups[index]]
        thrust = np.maximum(slide.thrust - slide.sides - slide.excess * (footings.groups[index] in piled), 0)
        _add_tile(ledger, footings, situation, bearings, index, (thrust / np.maximum(slide.N, 1e-9))[:, None])


def _add_tile(
    ledger: Ledger, footings: Footings, situation: Situation, bearings: Bearings, index: int, slope: Floats
) -> None:
    """Each stratum within reach takes the load spread at 2 to 1 down to its top."""
    soil, tile, settings = footings.soil, footings.tiles[index], footings.settings
    N, (B, L) = bearings.N[:, index, None], bearings.sides[:, :, index, None]
    if tile.is_strip:
        # The stretch stands for a strip as long as the footing, under the same pressure.
        B = B * min(tile.width / tile.shape.sides[0], 1.0)
        N, L = N * tile.length * tile.width / tile.area, np.full(L.shape, tile.length)
    embedment = footings.embedment(index)
    first, last = soil.index_at([tile.level, tile.level - 2 * tile.width])
    names, gamma = situation.combinations.names, situation.factors.bearing
    for number in range(first, last + 1):
        stratum = situation.design(soil.strata[number])
        top = tile.level if number == first else float(soil.bottoms[number - 1])
        sides = (B + tile.level - top, L + tile.level - top)
        pressure = N / np.maximum(sides[0] * sides[1], 1e-6)
        overburden = float(soil.effective_stress(top) - soil.effective_stress(tile.level + embedment))
        inputs = {"N_Ed": (N, "kN"), "H_Ed": (slope * N, "kN"), "B′": (sides[0], "m"), "L′": (sides[1], "m")}
        inputs |= {"z": (top, "m"), "q": (overburden, "kPa"), "γ_R": (gamma, "")}
        if stratum.friction_angle is not None:
            limit = drained_limit(
                sides,
                N,
                slope * N,
                friction_angle=stratum.friction_angle,
                cohesion=stratum.cohesion,
                unit_weight=_unit_weight(soil, stratum, top, tile.width),
                overburden=overburden,
                depth=embedment,
                method=settings.bearing_method,
            )
            more = {"φ′": (np.degrees(stratum.friction_angle), "°"), "c′": (stratum.cohesion, "kPa")}
            ledger.add(
                situation.named(rules.BEARING, rules.SHALLOW_SEISMIC), names, pressure, limit / gamma, inputs | more
            )
        if stratum.undrained_strength:
            # Here the soil on the footing weighs more than it helps.
            cover = footings.cover(index)
            surcharge = max(overburden, float(soil.effective_stress(top)) * (cover > 0))
            limit = undrained_limit(sides, slope * N, strength=stratum.undrained_strength, overburden=surcharge)
            pressure = pressure + (N > 0) * cover * (1.0 if situation.is_seismic else _GAMMA_G1)
            more = {"c_u": (stratum.undrained_strength, "kPa"), "q": (surcharge, "kPa")}
            rule = situation.named(rules.UNDRAINED_BEARING, rules.SHALLOW_SEISMIC)
            ledger.add(rule, names, pressure, limit / gamma, inputs | more)


def _unit_weight(soil: Soil, stratum: Stratum, top: float, width: float) -> float:
    """The mean over a depth of one width."""
    wet = min(float(soil.pore_pressure(top - width)) / WATER / width, 1.0)
    return wet * stratum.submerged_weight + (1 - wet) * stratum.unit_weight


def can_settle(soil: Soil, tile: Tile) -> bool:
    return has_moduli(soil, tile.level, tile.level - DEPTH_OF_INFLUENCE * tile.width)


def add_settlement(ledgers: dict[int, Ledger], footings: Footings) -> None:
    """At the middle of each footing, under the net pressures of them all, as if they were flexible."""
    soil, tiles, settings = footings.soil, footings.tiles, footings.settings
    rare = footings.analysis.combinations.of(LimitState.RARE)
    known = [index for index in ledgers if can_settle(soil, tiles[index])]
    if not known or not len(rare):
        return
    pressures, influence = footings.bearings(rare).N / footings.areas, np.zeros((len(tiles), len(tiles)))
    for index in known:
        tile = tiles[index]
        pressures[:, index] -= float(soil.effective_stress(tile.level)) - footings.cover(index)
        x, y = tile.shape.axes @ (footings.points[:, :2] - tile.shape.centre).T
        (dx, dy), signs = tile.shape.sides / 2, np.array([[1.0], [-1.0]])
        corners = corner_settlement(
            soil, tile.level, DEPTH_OF_INFLUENCE * tile.width, (dx + signs * x)[:, None], dy + signs * y
        )
        influence[index] = corners.sum(axis=(0, 1))
    settlements = np.maximum(pressures, 0) @ np.maximum(influence, 0) / MM
    limit, ratio = (
        settings.settlement_limit or notes.SETTLEMENT_LIMIT,
        settings.distortion_limit or notes.DISTORTION_LIMIT,
    )
    pads = np.array([index for index in known if not tiles[index].is_strip], dtype=int)
    for index in known:
        inputs = {"q_net": (pressures[:, [index]], "kPa"), "B": (tiles[index].width, "m")}
        ledgers[index].add(rules.SETTLEMENT, rare.names, settlements[:, [index]], limit / MM, inputs)
        distances = np.linalg.norm(footings.points[pads] - footings.points[index], axis=1)
        is_near = (distances > _NEIGHBOURS[0]) & (distances < _NEIGHBOURS[1])
        is_near &= footings.plan.blocks[[tiles[pad].part for pad in pads]] == footings.plan.blocks[tiles[index].part]
        if index in pads and is_near.any():
            slopes = np.abs(settlements[:, pads[is_near]] - settlements[:, [index]]) / distances[is_near]
            span = distances[is_near][slopes.max(axis=0).argmax()]
            difference = slopes.max(axis=1, keepdims=True) * span
            ledgers[index].add(
                rules.DISTORTION, rare.names, difference, span / ratio / MM, {"L": (span, "m"), "n": (ratio, "")}
            )
