"""A steel or timber plate: its forces over strips of a physical width, and its deflection between supports."""

from functools import cached_property

import numpy as np
import shapely

from analysis.checks.cuts import PlateField, as_cuts, chords
from analysis.checks.subject import Subject
from analysis.model.arrays import UP, Floats

_STRIP = 1.0
"""The width over which peaks are averaged."""
_PITCH = 0.25
_MAX_LEVELS = 40


class Panel:
    def __init__(self, subject: Subject, part: int) -> None:
        self._subject, self._part = subject, part
        self.field = PlateField(subject, part)
        self.plate = self.field.plate
        self.centres = self.plate.frame.to_world(self.field.centres)

    def strips(self, axis: int) -> tuple[Floats, Floats]:
        """Across the stresses along an axis: the middle of each strip, and (rows, strips, 8) of mean forces."""
        low, high = self.plate.outline.bounds[axis::2]
        count = int(np.clip((high - low) / _PITCH, 4, _MAX_LEVELS)) // 2 * 2 + 1
        levels = np.linspace(low, high, count)
        levels[[0, -1]] += np.array([1, -1]) * min(self.plate.thickness / 2, (high - low) / 20)
        level, ends = chords(self.plate.outline, 1 - axis, levels)
        counts = np.maximum(np.round(np.diff(ends)[:, 0] / _STRIP), 1).astype(int)
        chord = np.repeat(np.arange(len(ends)), counts)
        order = np.arange(len(chord)) - (np.cumsum(counts) - counts)[chord]
        pieces = ends[chord, :1] + np.diff(ends)[chord] * (order[:, None] + [0, 1]) / counts[chord, None]
        cuts = as_cuts(1 - axis, levels[level][chord], pieces)
        return self.plate.frame.to_world(cuts.mean(axis=1)), self.field.means(cuts)

    def on_shells(self, points: Floats, values: Floats) -> Floats:
        """For a map: each shell takes the value of the nearest point."""
        tree = shapely.STRtree(shapely.points(self.plate.frame.to_local(points)[:, :2]))
        return values[tree.nearest(shapely.points(self.field.centres))]

    def deflections(self) -> tuple[Floats, float] | None:
        """(rows, shells) downwards from the nearest support, and the span. None for a wall or a plate on the ground."""
        subject, normal = self._subject, self.plate.normal
        if abs(normal[2]) < 0.3 or any(support.line is None for support in subject.supports_of[self._part]):
            return None
        bearing = [c for c in subject.contacts_of[self._part] if subject.joint_forces(c)[0, :3] @ UP > 0]
        lines = self._lines([contact.joint.line for contact in bearing])
        if lines.is_empty:
            return None
        feet = shapely.get_coordinates(shapely.shortest_line(lines, shapely.points(self.field.centres)))[::2]
        relative = self.field.displacements(self.field.centres) - self.field.displacements(feet)
        return -relative @ normal * np.sign(normal[2]), self._span(lines)

    @cached_property
    def free_width(self) -> float:
        """Twice the greatest distance from a joint or a support."""
        return self._span(self._lines([contact.joint.line for contact in self._subject.contacts_of[self._part]]))

    @cached_property
    def free_height(self) -> float:
        """Of a wall, between the floors and the beams that hold it; twice its height above the last one."""
        _, bottom, _, top = self.plate.outline.bounds
        lines = shapely.get_parts(self._lines([c.joint.line for c in self._subject.contacts_of[self._part]]))
        x0, y0, x1, y1 = shapely.bounds(lines).reshape(-1, 4).T
        levels = np.sort([bottom, *y1[x1 - x0 > y1 - y0].clip(bottom, top)])
        return float(max(np.diff(levels).max(initial=0), 2 * (top - levels[-1])))

    def _lines(self, joints: list[Floats]) -> shapely.Geometry:
        supports = [support.line for support in self._subject.supports_of[self._part] if support.line is not None]
        flat = self.plate.frame.to_local(np.reshape([*joints, *supports], (-1, 2, 3)))[..., :2]
        return shapely.multilinestrings(shapely.linestrings(flat + np.array([[0, 0], [1e-9, 0]])))

    def _span(self, lines: shapely.Geometry) -> float:
        mesh = self._subject.mesh
        nodes = self.plate.frame.to_local(mesh.nodes[np.unique(mesh.shells.nodes[self.field.shells])])
        points = np.vstack([self.field.centres, nodes[:, :2]])
        return 2 * float(np.nan_to_num(shapely.distance(lines, shapely.points(points))).max())
