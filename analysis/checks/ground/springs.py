"""The soil's springs: under footings after Bowles, along piles stratum by stratum, and the anchors."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from analysis.checks.frames.outlines import moments
from analysis.checks.ground import notes, pile_soil
from analysis.checks.ground.elasticity import DEPTH_OF_INFLUENCE, has_moduli, subgrade_moduli
from analysis.checks.ground.plan import Plan, footprint, levels, soles, width_and_length
from analysis.checks.ground.settings import Anchors, GroundSettings
from analysis.model.arrays import Floats, Ints
from analysis.model.mesh import Mesh
from analysis.model.notes import InputError
from analysis.model.soil import Soil
from analysis.model.structure import Bar, Plate, Structure, Support, Use

USUAL_STRETCH = 0.01
_BEDROCK = 1e9
"""The modulus under a toe that is taken not to move."""


def diameter_of(pile: Bar) -> float:
    """Of the circle with the area of its outline."""
    return float(np.sqrt(4 * pile.section.convex_hull.area / np.pi))


def with_soil(structure: Structure, settings: GroundSettings) -> Structure:
    """Footings get the modulus that the strata give, unless the job has one, and the toes of piles get a spring."""
    soil, assumptions = settings.soil(structure), list(structure.assumptions)
    supports, estimated, guessed = [], [], False
    shared = soles(structure, sorted({support.part for support in structure.supports if support.line is None}))
    for support in structure.supports:
        part = structure.parts[support.part]
        if isinstance(part, Bar) and part.use is Use.PILE:
            support = _toe(support, part, soil)
            if not _is_described(part, soil):
                assumptions.append(notes.bare_piles(_bare_modulus(settings)))
        elif support.kind == "winkler" and settings.ground.subgrade_modulus is None:
            if (modulus := _estimate(support, structure, soil, shared.get(support.part, ()))) is None:
                guessed = True
            else:
                support = replace(support, moduli=(modulus, settings.ground.horizontal_modulus or modulus / 2))
                estimated.append(modulus)
        supports.append(support)
    if estimated:
        assumptions = [note for note in assumptions if guessed or note.key != "ground.subgrade_modulus"]
        assumptions.append(notes.estimated_modulus(min(estimated), max(estimated)))
    if any(anchors.stretch is None for anchors in settings.anchors):
        assumptions.append(notes.ANCHOR_STRETCH)
    return replace(structure, supports=tuple(supports), assumptions=tuple(dict.fromkeys(assumptions)))


def on_soil(mesh: Mesh, structure: Structure, settings: GroundSettings) -> Mesh:
    """With bedding along the piles, and a vertical spring for each anchor."""
    plan, soil = Plan(structure, mesh), settings.soil(structure)
    if plan.piles:
        bedding = np.zeros((len(mesh.beams), 4)) if mesh.beams.bedding is None else mesh.beams.bedding.copy()
        middles = mesh.beam_ends[..., 2].mean(axis=1)
        is_buried = (middles < soil.level) & (True if mesh.beams.in_joint is None else ~mesh.beams.in_joint)
        for part in plan.piles:
            pile, beams = structure.parts[part], (mesh.beams.part == part) & is_buried
            assert isinstance(pile, Bar)
            bedding[beams] = _bedding(pile, middles[beams], soil, settings)
        mesh = replace(mesh, beams=replace(mesh.beams, bedding=bedding))
    if settings.anchors:
        springs = np.zeros(mesh.fixed.shape) if mesh.springs is None else mesh.springs.copy()
        for anchors in settings.anchors:
            for nodes, resistances in anchored(plan, anchors):
                np.add.at(springs[:, 2], nodes, resistances / (anchors.stretch or USUAL_STRETCH))
        mesh = replace(mesh, springs=springs)
    return mesh


def anchored(plan: Plan, anchors: Anchors) -> Iterator[tuple[Ints, Floats]]:
    """For each point and each wall, its nodes and the resistance that each stands for."""
    parts, points = plan.structure.parts, plan.mesh.nodes
    grounded = sorted({support.part for support in plan.structure.supports if support.line is None})
    for point in anchors.points:
        above = [part for part in grounded if footprint(parts[part]).distance(shapely.Point(point)) < 0.05]
        if not above:
            raise InputError(
                "An anchor's `at` is under no foundation: give its x and y in the model's coordinates.",
                "Un `at` di [[anchors]] non cade sotto alcuna fondazione: indicare x e y nelle coordinate del modello.",
            )
        own = np.flatnonzero(plan.node_parts == min(above, key=lambda part: levels(parts[part])[0]))
        yield own[[np.linalg.norm(points[own, :2] - point, axis=1).argmin()]], np.array([anchors.resistance])
    walls = [index for index, part in enumerate(parts) if part.guid in anchors.guids and part.use is Use.WALL]
    if not anchors.points and not walls:
        raise InputError(
            "The `select` of [[anchors]] matches no bearing wall: select the walls that are anchored, or give `at`.",
            "Il `select` di [[anchors]] non individua pareti portanti: selezionare le pareti ancorate, o "
            "indicare `at`.",
        )
    for wall in walls:
        own = np.flatnonzero(plan.node_parts == wall)
        foot = own[points[own, 2] < points[own, 2].min() + 0.02]
        along = parts[wall].frame.to_local(points[foot])[:, 0]
        ordered = np.sort(along)
        bounds = np.concatenate([ordered[:1], (ordered[1:] + ordered[:-1]) / 2, ordered[-1:]])
        yield foot[along.argsort()], anchors.resistance * np.diff(bounds)


def _estimate(support: Support, structure: Structure, soil: Soil, sole: tuple[int, ...]) -> float | None:
    part = structure.parts[support.part]
    if support.line is None:
        outline = shapely.union_all([footprint(structure.parts[index]) for index in sole], grid_size=1e-4)
        if outline.area < 1e-3:
            return None
        level, (width, length) = levels(part)[0], width_and_length(outline)
    elif isinstance(part, Plate):
        level, width = float(support.line[:, 2].min()), part.thickness
        length = max(float(np.linalg.norm(np.diff(support.line, axis=0))), width)
    else:
        level, width, length = float(support.line[0, 2]), diameter_of(part), diameter_of(part)
    if not has_moduli(soil, level, level - DEPTH_OF_INFLUENCE * width):
        return None
    return subgrade_moduli(soil, level, width, length)[2]


def _is_described(pile: Bar, soil: Soil) -> bool:
    return has_moduli(soil, pile.ends[:, 2].max(), pile.ends[:, 2].min() - 0.02)


def _bare_modulus(settings: GroundSettings) -> float:
    return settings.ground.horizontal_modulus or notes.PILE_MODULUS


def _toe(support: Support, pile: Bar, soil: Soil) -> Support:
    toe, modulus = pile.ends[pile.ends[:, 2].argmin()], _BEDROCK
    if _is_described(pile, soil):
        modulus = pile_soil.toe_spring(soil.strata[soil.index_at(toe[2])], diameter_of(pile)) / pile.section.area
    return Support(support.part, "winkler", np.array([toe, toe]), (modulus, modulus / 2))


def _bedding(pile: Bar, middles: Floats, soil: Soil, settings: GroundSettings) -> Floats:
    diameter, own = diameter_of(pile), moments(pile.section)
    if not _is_described(pile, soil):
        return np.array([0, 1, 1, 0]) * diameter * _bare_modulus(settings)
    rigidity = pile.material.elastic_modulus * min(own.Iy, own.Iz)
    by_stratum = np.array([pile_soil.springs(stratum, diameter, pile.length, rigidity) for stratum in soil.strata])
    return by_stratum[soil.index_at(middles)][:, [0, 1, 1, 2]]
