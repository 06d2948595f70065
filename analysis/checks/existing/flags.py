"""Shapes of an infilled frame that earthquakes punish, whatever the figures say."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from analysis.checks.concrete.section import inertias
from analysis.checks.existing.bays import Bay, Infill, columns_of, in_storey
from analysis.checks.existing.gravity import Floors
from analysis.checks.existing.por import Springs
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats
from analysis.model.building import Element
from analysis.model.notes import Finding, Text
from analysis.model.structure import Use

_SOFT = 0.7
"""Of the infill of the storey above, as §7.2.2 bounds a drop in stiffness."""
_ECCENTRIC = 0.1
"""Of the plan's size."""


def flags(
    subject: Subject,
    floors: Floors,
    bays: Sequence[Bay],
    infills: Sequence[Infill],
    walls: Sequence[Element],
    axes: Floats,
) -> Iterator[Finding]:
    yield from _soft_storeys(subject, floors, infills, axes)
    yield from _short_columns(subject, infills)
    yield from _torsion(subject, floors, infills, axes)
    yield from _one_way(bays, axes)
    yield from _discontinuous(subject, floors)
    yield from _parapets(floors, walls)


def _soft_storeys(subject: Subject, floors: Floors, infills: Sequence[Infill], axes: Floats) -> Iterator[Finding]:
    for name, axis in zip("xy", axes, strict=False):
        areas = np.zeros(len(floors.levels))
        for one in (one for one in infills if one.is_strut):
            areas[one.bay.storey] += one.panel.strut_area * one.panel.modulus * (one.bay.frame.axes[0] @ axis) ** 2
        for storey in np.flatnonzero(areas[1:-1] < _SOFT * areas[2:] - 1.0) + 1:
            share = 100 * areas[storey] / areas[storey + 1]
            columns = in_storey(columns_of(subject.structure), *floors.levels[storey - 1 : storey + 1])
            text = Text(
                f"Storey {storey} is soft along {name}: its infill is {share:.0f} % as stiff as that of the next.",
                f"Il piano {storey} è soffice lungo {name}: le sue tamponature hanno il {share:.0f} % della rigidezza "
                "di quelle del piano superiore.",
            )
            yield Finding("soft_storey", text, tuple(bar.guid for bar in columns.values()))


def _short_columns(subject: Subject, infills: Sequence[Infill]) -> Iterator[Finding]:
    for one in (one for one in infills if 0.25 < one.reach <= 0.9):
        free = (1 - one.reach) * one.bay.clear.height
        text = Text(
            f"Infill that stops short of the beam leaves its columns only {free:.2f} m to bend in.",
            f"Una tamponatura che non raggiunge la trave lascia ai pilastri solo {free:.2f} m per inflettersi.",
        )
        guids = tuple(subject.structure.parts[column].guid for column in one.bay.columns)
        yield Finding("short_column", text, guids, one.bay.centre, decisive=True)


def _torsion(subject: Subject, floors: Floors, infills: Sequence[Infill], axes: Floats) -> Iterator[Finding]:
    nodes = subject.mesh.nodes[:, :2]
    size = np.maximum(np.ptp(nodes @ axes[:2, :2].T, axis=0), 1.0)
    for storey, (bottom, top) in enumerate(pairwise(floors.levels), 1):
        springs = [
            (bar.frame.origin[:2], axis[:2], 12 * bar.material.elastic_modulus * inertia / (top - bottom) ** 3)
            for bar in in_storey(columns_of(subject.structure), bottom, top).values()
            for axis, inertia in zip(bar.frame.axes[1:], inertias(bar.section), strict=True)
        ]
        for one in (one for one in infills if one.is_strut and one.bay.storey == storey):
            span, diagonal = one.bay.axes.width, np.hypot(one.bay.axes.width, one.bay.axes.height)
            stiffness = one.panel.modulus * one.panel.strut_area * span**2 / diagonal**3
            springs.append((np.array(one.bay.centre[:2]), one.bay.frame.axes[0, :2], stiffness))
        if not springs:
            continue
        centre = Springs(*map(np.array, zip(*springs, strict=True))).centre
        mass = np.average(nodes, axis=0, weights=floors.weights * (floors.of_node >= storey))
        if (share := float(np.max(np.abs(axes[:2, :2] @ (mass - centre)) / size))) > _ECCENTRIC:
            text = Text(
                f"Storey {storey} twists: its mass is {100 * share:.0f} % of the plan from its centre of stiffness.",
                f"Il piano {storey} si torce: la massa dista dal centro delle rigidezze il {100 * share:.0f} % della "
                "pianta.",
            )
            yield Finding("torsion", text, position=(float(centre[0]), float(centre[1]), float(top)))


def _one_way(bays: Sequence[Bay], axes: Floats) -> Iterator[Finding]:
    for name, axis in zip("xy", axes, strict=False):
        if bays and not any(abs(bay.frame.axes[0] @ axis) > 0.5 for bay in bays):
            text = Text(f"No frame runs along {name}.", f"Nessun telaio è disposto lungo {name}.")
            yield Finding("one_way_frames", text)


def _discontinuous(subject: Subject, floors: Floors) -> Iterator[Finding]:
    columns = columns_of(subject.structure)
    heads = np.array([bar.ends[1] for bar in columns.values()])
    for part, bar in columns.items():
        is_carried = any(contact.neighbour.use in (Use.WALL, Use.FOUNDATION) for contact in subject.contacts_of[part])
        gaps = np.abs(heads - bar.ends[0])
        is_carried |= bool(((gaps[:, :2].max(axis=1) < 0.3) & (gaps[:, 2] < 1.0)).any() or subject.supports_of[part])
        if not is_carried and bar.ends[0, 2] > floors.levels[0] + 1:
            text = Text(
                "A column stands on a beam or a floor, and does not go on to the ground.",
                "Un pilastro poggia in falso su una trave o un solaio, senza proseguire fino a terra.",
            )
            x, y, z = bar.ends[0].tolist()
            yield Finding("discontinuous_column", text, (bar.guid,), (x, y, z))


def _parapets(floors: Floors, walls: Sequence[Element]) -> Iterator[Finding]:
    heights = {wall.guid: wall.solid.vertices[:, 2] for wall in walls if wall.solid}
    guids = tuple(guid for guid, z in heights.items() if z.min() > floors.levels[-1] - 0.5 and np.ptp(z) > 0.5)
    if guids:
        text = Text(
            "Masonry stands on the top floor with nothing to hold it: anchor these parapets.",
            "Sull'ultimo impalcato vi è muratura che nulla trattiene: ancorare questi parapetti.",
        )
        yield Finding("parapet", text, guids)
