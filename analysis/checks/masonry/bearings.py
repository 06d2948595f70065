"""Beams and posts that bear on a wall."""

from collections.abc import Iterator

import numpy as np
import shapely

from analysis.checks.masonry import rules, strength
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.walls import Panel
from analysis.checks.subject import Subject
from analysis.model.arrays import MPA
from analysis.model.combinations import Combinations
from analysis.model.structure import Bar
from analysis.model.verdicts import Check

_USUAL_DEPTH = 0.15
"""Of the pocket of a beam that the model stops at the face of the wall."""


def concentrated_loads(
    subject: Subject, panel: Panel, part: int, combinations: Combinations, depth: float | None
) -> Iterator[Check]:
    compression = panel.masonry.design(seismic=False).compression
    for contact in subject.contacts_of[part]:
        along, level, _ = panel.frame.to_local(contact.joint.line[0])
        is_here = panel.shape.distance(shapely.Point(along, level)) < 0.5 and level > panel.box.bottom + 0.3
        if not (is_here and contact.joint.is_point and isinstance(contact.neighbour, Bar)):
            continue
        width, deep = _footprint(panel, contact.neighbour, depth)
        height = level - panel.box.bottom
        edges = np.maximum([along - width / 2 - panel.box.left, panel.box.right - along - width / 2], 0)
        # The load spreads at 60° down to half the height.
        spread = width + np.minimum(edges, height / 2 * np.tan(np.pi / 6)).sum()
        beta = 1.0
        if panel.masonry.type and panel.masonry.rules.get("solid"):
            beta = strength.bearing_enhancement(edges.min(), height, width * deep, spread * panel.thickness)
        load = -combinations.combine(subject.joint_forces(contact)[:, 2:3])
        inputs = {"A_b": (width * deep, "m²"), "β": (beta, ""), "f_d": (compression / MPA, "MPa")}
        comparison = Comparison(rules.BEARING, np.maximum(load, 0), beta * width * deep * compression, inputs)
        yield comparison.worst(combinations.names, [panel.point(along, level)])


def _footprint(panel: Panel, bar: Bar, depth: float | None) -> tuple[float, float]:
    """Along the wall and across it."""
    y0, z0, y1, z1 = bar.section.bounds
    along, _, across = np.abs(panel.frame.axes @ bar.frame.axes.T)
    if abs(bar.axis[2]) > 0.9:
        return float(along[1:] @ (y1 - y0, z1 - z0)), min(float(across[1:] @ (y1 - y0, z1 - z0)), panel.thickness)
    ends = panel.frame.to_local(bar.ends)
    if across[0] < 0.3:
        inside = np.ptp(np.clip(ends[:, 0], panel.box.left, panel.box.right))
        return depth or float(np.clip(inside, _USUAL_DEPTH, 0.5)), min(y1 - y0, panel.thickness)
    inside = np.ptp(np.clip(ends[:, 2], -panel.thickness / 2, panel.thickness / 2))
    return y1 - y0, min(depth or max(float(inside), _USUAL_DEPTH), panel.thickness)
