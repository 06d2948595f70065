"""Made-up results for any building, so that the writers are tested on every outcome whatever the engine says."""

import numpy as np
import shapely

from analysis.model.building import Kind
from analysis.model.choices import Role
from analysis.model.grades import material_from_grade
from analysis.model.notes import Text
from analysis.model.structure import Assignment, Bar, Frame, Joint, Plate, Structure, Support, Use
from analysis.model.verdicts import BarGroup, Check, ElementVerdict, Reinforcement, Verification

CONCRETE = material_from_grade("C30/37")
MESH = [("bottom_x", 0.014, 0.2), ("bottom_y", 0.012, 0.25), ("top_x", 0.010, 0.2), ("top_y", 0.010, 0.25)]
_X, _Y, _Z = np.eye(3)
_USES = {Kind.SLAB: Use.FLOOR, Kind.WALL: Use.WALL, Kind.BEAM: Use.BEAM, Kind.COLUMN: Use.COLUMN}


def results_for(building, text="Bending"):
    """Slabs and beams pass at 0.6, columns fail at 1.25 and walls are unchecked. Each part is its element's box."""
    elements = [element for element in building.elements if element.solid and element.kind in _USES]
    parts = [_part(element) for element in elements]
    words = Text(text, text)
    assignments = tuple(Assignment(part.guid, Role.STRUCTURAL, words, CONCRETE, part.volume) for part in parts)
    corner = parts[0].frame.origin if parts else np.zeros(3)
    lines = [np.array([corner, corner + _X]), np.array([corner, corner])]
    joints = [
        Joint((0, n + 1), line, ((0, 1), (0, 1)), np.eye(3)[:n]) for n, line in enumerate(lines[: len(parts[1:])])
    ]
    supports = [Support(0, "winkler", None, (1e4, 5e3)), Support(0, "pinned", lines[0]), Support(0, "fixed", lines[1])]
    structure = Structure(assignments, tuple(parts), tuple(joints), tuple(supports if parts else ()))
    return structure, Verification({part.guid: _verdict(index, part, words) for index, part in enumerate(parts)})


def _part(element):
    low, high = element.solid.vertices.min(axis=0), element.solid.vertices.max(axis=0)
    use = _USES[element.kind]
    common = {"guid": element.guid, "material": CONCRETE, "use": use}
    axes = {Use.WALL: [_X, _Z, -_Y], Use.COLUMN: [_Z, _X, _Y]}.get(use, [_X, _Y, _Z])
    size = np.maximum(np.abs(np.array(axes) @ (high - low)), 1e-3)
    if use in (Use.FLOOR, Use.WALL):
        outline = shapely.box(*-size[:2] / 2, *size[:2] / 2)
        return Plate(frame=Frame((low + high) / 2, np.array(axes)), outline=outline, thickness=size[2], **common)
    frame = Frame((low + high) / 2 - axes[0] * size[0] / 2, np.array(axes))
    return Bar(frame=frame, length=size[0], section=shapely.box(*-size[1:] / 2, *size[1:] / 2), **common)


def _verdict(index, part, words):
    if isinstance(part, Plate):
        groups = [BarGroup(name, diameter, 10.0, spacing, part=index) for name, diameter, spacing in MESH]
    elif part.use is Use.BEAM:
        groups = [BarGroup(name, 0.016, 10.0, count=count, part=index) for name, count in (("bottom", 3), ("top", 2))]
    else:
        groups = [BarGroup("longitudinal", 0.02, 10.0, count=8, part=index)]
    groups += [BarGroup("links", 0.008, 5.0, 0.15, legs=2, part=index)] if isinstance(part, Bar) else []
    notation = "; ".join(f"{group.position} {group.label}" for group in groups)
    bars = Reinforcement("designed", tuple(groups), "B450C", 0.03, "XC2", notation)
    if part.use is Use.WALL:
        return ElementVerdict(part.guid, unchecked=words, reinforcement=bars)
    check = Check("bending", words, "4.1.2.3.4", words.en, 125.0 if part.use is Use.COLUMN else 60.0, 100.0, "kNm")
    return ElementVerdict(part.guid, (check,), reinforcement=bars)
