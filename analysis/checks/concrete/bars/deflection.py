"""The long-term deflection of beams: the elastic one, scaled by the cracked curvatures (C4.1.2.2.2)."""

from dataclasses import dataclass

import numpy as np

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.bars.loaded import AXIAL, MOMENT_Z, LoadedBar
from analysis.checks.concrete.bars.shapes import Z
from analysis.checks.concrete.catalogue import record
from analysis.checks.concrete.placed import Placed
from analysis.checks.members import MY, is_below
from analysis.model.arrays import Floats, Ints, Point
from analysis.model.combinations import LimitState
from analysis.model.structure import Use
from analysis.model.verdicts import Check

_MOST_FLANGE = 2.5


@dataclass(frozen=True, eq=False)
class Sag:
    """Of a span, in the combination that makes it greatest. It depends neither on the bars nor on a trial size."""

    stations: Ints
    clear_span: float
    length: float
    """Twice that of a cantilever."""
    elastic: float
    combination: str
    place: Point
    moment: Floats
    weights: Floats
    """The share of each station in the bending energy."""
    flange: float
    """How much a slab stiffens the analysis. It hardly stiffens a cracked beam."""


def sags_of(loaded: LoadedBar) -> list[Sag]:
    member, rows = loaded.member, loaded.basis.loadings.service.get(LimitState.QUASI_PERMANENT)
    subject = member.subject
    on_wall = any(
        each.neighbour.use is Use.WALL and not each.joint.is_point and is_below(each)
        for each in subject.contacts_of[member.part]
    )
    if rows is None or loaded.is_post or on_wall or any(each.line is None for each in subject.supports_of[member.part]):
        return []
    forces = loaded.forces[rows]
    # With the slab as its flange, the beam's tension is part of the moment.
    lever = 0.0 if loaded.slab_level is None else loaded.slab_level - loaded.centre[Z]
    moment = forces[MOMENT_Z] - forces[AXIAL] * lever
    analysed = subject.mesh.beams.sections[subject.mesh.beams.section[member.beams[0]]]
    own = np.abs(rows.combine(member.forces(loaded.stations)[..., MY])).sum(axis=1) / analysed.inertia_y
    flanges = np.clip(np.abs(moment).sum(axis=1) / loaded.inertia / np.maximum(own, 1e-22), 1, _MOST_FLANGE)
    found = []
    for number, span in enumerate(member.spans):
        if not any(span.seats):
            continue
        index = np.flatnonzero(loaded.span_of == number)
        sags = np.abs(rows.combine(member.sag(span, loaded.stations[index]) @ member.bar.frame.axes[:, 2]))
        row, station = np.unravel_index(sags.argmax(), sags.shape)
        weights = moment[row, index] ** 2 * np.gradient(loaded.stations[index]) + 1e-12
        first, second = span.seats
        length = second.centre - first.centre if first and second else 2 * span.length
        where = rows.names[row], member.point(loaded.stations[index[station]])
        shape = moment[row, index], weights / weights.sum()
        found.append(Sag(index, span.length, length, sags.max(), *where, *shape, flanges[row]))
    return found


def deflections(loaded: LoadedBar, sags: list[Sag], sections: Placed) -> list[tuple[Check, Ints]]:
    """Of each span, with its stations."""
    basis, beams, found = loaded.basis, loaded.member.subject.mesh.beams, []
    modulus = beams.sections[beams.section[loaded.member.beams[0]]].elastic_modulus
    scale = modulus / basis.concrete.modulus * loaded.inertia / loaded.shape.inertia
    for sag in sags:
        if sag.clear_span < 2 * loaded.shape.sizes[Z]:
            continue
        gross = sections.sections[0].gross
        areas, distances, widths = (
            each[:, 0, sag.stations].T for each in (sections.areas, sections.distances, sections.widths)
        )
        softening = gross.softening(0.0, sag.moment, areas, distances, basis.creep, widths)
        is_cracked = gross.tension(0.0, sag.moment) > basis.concrete.fctm
        factor = scale * (softening * np.where(is_cracked, sag.flange, 1)) @ sag.weights
        inputs = {"L": (sag.length, "m"), "f_el": (sag.elastic, "mm"), "k": (factor, ""), "φ": (basis.creep, "")}
        limit = sag.length / ntc.SPAN_OVER_DEFLECTION
        found.append(
            (record("deflection", factor * sag.elastic, limit, sag.combination, sag.place, inputs), sag.stations)
        )
    return found
