"""Whether a building as a whole floats, slides or overturns."""

from dataclasses import replace

import numpy as np
import shapely

from analysis.checks.frames.ledger import Ledger
from analysis.checks.ground import notes, rules
from analysis.checks.ground.footings import Footings
from analysis.checks.ground.piles import Pile
from analysis.checks.ground.plan import Plan, levels, resultant
from analysis.checks.ground.settings import GroundSettings
from analysis.checks.ground.situations import Situation
from analysis.checks.ground.sliding import slides
from analysis.checks.ground.springs import USUAL_STRETCH, anchored
from analysis.model.analysis import Analysis
from analysis.model.combinations import Combinations, LimitState
from analysis.model.notes import Finding
from analysis.model.verdicts import Check, governing_checks

_UPL_WATER, _UPL_G1, _UPL_G2 = 1.1, 0.9, 0.8
"""Tab. 6.2.III."""
_GAMMA_RETAINING = 1.15
"""Against the overturning of what holds back earth, Tab. 6.5.I."""
_WEIGHTS = ("G1", "G2", "fill", "water", "liquid")


def with_stability(analysis: Analysis, plan: Plan, settings: GroundSettings) -> Analysis:
    footings = Footings(plan, analysis, settings)
    checks, findings = _uplift(footings)
    checks += _anchors(footings)
    if plan.tiles:
        for situation in footings.situations():
            checks += _sliding(footings, situation)
            if situation.is_seismic:
                checks += _overturning(footings, situation.combinations.amplified(1.5 if settings.walls_yield else 1.0))
        checks += _overturning(footings, footings.with_grounded(analysis.combinations.of(LimitState.EQU)))
        if len(footings.of_kinds("earth")):
            retaining = footings.with_grounded(analysis.combinations.of(LimitState.ULS))
            checks += _overturning(footings, retaining, _GAMMA_RETAINING)
    global_checks = (*analysis.global_checks, *governing_checks(checks))
    return replace(analysis, global_checks=global_checks, findings=(*analysis.findings, *findings))


def _uplift(footings: Footings) -> tuple[list[Check], list[Finding]]:
    """[6.2.4] for each separate structure, empty, with no friction on its sides."""
    plan, analysis, soil = footings.plan, footings.analysis, footings.soil
    blocks, water = plan.blocks[plan.node_parts], footings.of_kinds("water")
    if not len(water):
        wet = [part for part in plan.footings if soil.pore_pressure(levels(plan.structure.parts[part])[0]) > 0]
        return [], [notes.unloaded_water({plan.structure.parts[part].guid for part in wet})] if wet else []
    checks, findings = [], []
    for block in np.unique(blocks):
        lifts = analysis.response.reactions[:, blocks == block, 2].sum(axis=1)
        piles = [Pile(plan, analysis, footings.settings, part) for part in plan.piles if plan.blocks[part] == block]
        buoyancy = sum(pile.bar.section.area * np.ptp(soil.pore_pressure([pile.head[2], pile.toe])) for pile in piles)
        if (uplift := float(np.maximum(-lifts[water], 0).sum())) < 1e-6:
            continue
        G1, G2 = (float(lifts[footings.of_kinds(*kinds)].sum()) for kinds in (("G1",), ("G2", "fill")))
        held = sum(pile.pull_out() for pile in piles if pile.is_described) + sum(
            float(resistances[blocks[nodes] == block].sum())
            for anchors in footings.settings.anchors
            for nodes, resistances in anchored(plan, anchors)
        )
        demand, weight = _UPL_WATER * (uplift + buoyancy), _UPL_G1 * G1 + _UPL_G2 * G2
        if demand > weight + held and not all(pile.is_described for pile in piles):
            findings.append(notes.held_by_piles(demand - weight))
            continue
        inputs = {"V_inst": uplift + buoyancy, "G_1": G1, "G_2": G2, "R_d": held, "R_d,needed": max(demand - weight, 0)}
        points = plan.mesh.nodes[blocks == block]
        ledger = Ledger(np.append(points[:, :2].mean(axis=0), points[:, 2].min())[None])
        ledger.add(rules.UPLIFT, ["UPL"], demand, weight + held, {key: (value, "kN") for key, value in inputs.items()})
        checks += ledger.checks
        if not ledger.passes:
            findings.append(notes.floats(demand - weight))
    return checks, findings


def _anchors(footings: Footings) -> list[Check]:
    """Each point on its own; along a wall, its worst node."""
    plan, analysis, checks = footings.plan, footings.analysis, []
    combinations = analysis.combinations.of(LimitState.ULS, LimitState.ACCIDENTAL, LimitState.SLV)
    for anchors in footings.settings.anchors:
        rule = rules.ANCHORS if anchors.points else replace(rules.ANCHORS, unit="kN/m")
        for nodes, _ in anchored(plan, anchors):
            rise = combinations.combine(analysis.response.displacements[:, nodes, 2])
            ledger = Ledger(plan.mesh.nodes[nodes])
            ledger.add(
                rule,
                combinations.names,
                anchors.resistance * rise / (anchors.stretch or USUAL_STRETCH),
                anchors.resistance,
            )
            checks += ledger.checks
    return checks


def _sliding(footings: Footings, situation: Situation) -> list[Check]:
    """Where the footings of a piled group would slide, the piles are checked for the excess instead."""
    plan, checks = footings.plan, []
    afloat = footings.is_afloat(situation.combinations)
    for group, slide in slides(footings, situation).items():
        own = footings.groups == group
        tile = int(own.argmax())
        is_left = afloat[:, tile] & plan.rests_on_footings(plan.blocks[footings.tiles[tile].part])
        is_left |= (slide.excess > 0) & (group in plan.groups[plan.piles])
        inputs = {"N_Ed": (slide.N[:, None], "kN"), "R_p,d": (slide.sides[:, None], "kN")}
        ledger = Ledger(footings.points[own].mean(axis=0)[None])
        ledger.add(
            situation.named(rules.SLIDING, rules.SHALLOW_SEISMIC),
            situation.combinations.names,
            (slide.thrust * ~is_left)[:, None],
            (slide.base + slide.sides)[:, None],
            inputs | {"γ_R": (situation.factors.sliding, "")},
        )
        checks += ledger.checks
    return checks


def _weights(footings: Footings, combinations: Combinations) -> Combinations:
    kept = np.isin(np.arange(combinations.factors.shape[1]), footings.of_kinds(*_WEIGHTS))
    return replace(combinations, factors=combinations.factors * kept, shaking=None)


def _overturning(footings: Footings, combinations: Combinations, gamma: float = 1.0) -> list[Check]:
    """About each side of the polygon around the footings."""
    plan, checks = footings.plan, []
    blocks = plan.blocks[[tile.part for tile in footings.tiles]]
    if not len(combinations):
        return []
    floats = footings.is_afloat(combinations)
    for block in (block for block in np.unique(blocks) if plan.rests_on_footings(block)):
        nodes = np.flatnonzero(plan.blocks[plan.node_parts] == block)
        ring = shapely.get_coordinates(plan.hull(block).simplify(0.01))
        ring = np.column_stack([ring, np.full(len(ring), footings.points[blocks == block, 2].min())])
        along = np.diff(ring, axis=0) / np.linalg.norm(np.diff(ring, axis=0), axis=1, keepdims=True)
        total = resultant(footings.analysis.response.reactions[:, nodes], plan.mesh.nodes[nodes], ring[0])
        rows = np.einsum("rei,ei->re", total[:, None, 3:] + np.cross(ring[0] - ring[:-1], total[:, None, :3]), along)
        rests = ~floats[:, blocks == block][:, :1]
        # Water that tips it over is an action: taken from the weights, it would be divided by γ_R with them.
        helping, fluids = rows.copy(), footings.of_kinds("water", "liquid")
        helping[fluids] = np.maximum(rows[fluids], 0) if gamma > 1 else rows[fluids]
        stabilising = _weights(footings, combinations).combine(helping)
        overturning = (stabilising - combinations.combine(rows)) * rests
        # A weight that lies beyond the edge overturns by itself.
        shortfall = np.maximum(-stabilising, 0) * rests
        ledger = Ledger((ring[:-1] + ring[1:]) / 2)
        ledger.add(
            rules.OVERTURNING,
            combinations.names,
            overturning + shortfall,
            np.maximum(stabilising, 0) / gamma,
            {"γ_R": (gamma, "")},
        )
        checks += ledger.checks
    return checks
