"""Small hand-made structures, solved and verified with loads that the test chooses."""

from dataclasses import dataclass, field, replace

import numpy as np
from shapely import box

from analysis.actions.imperfections import IMPERFECTION, OUT_OF_PLUMB
from analysis.checks import CheckSettings, verify
from analysis.checks.frames.outlines import in_axes
from analysis.checks.frames.settings import FrameSettings, MemberChoices
from analysis.checks.steel.shapes import named
from analysis.fem import factorise, nodal_loads
from analysis.model.analysis import Analysis
from analysis.model.choices import MeshOptions, Role
from analysis.model.combinations import Combinations, Duration, LimitState, Shaking
from analysis.model.grades import material_from_grade
from analysis.model.loading import LoadCase
from analysis.model.notes import Text
from analysis.model.structure import Assignment, Bar, Frame, Joint, Plate, Structure, Support, Use
from mesher import build_mesh


def rectangle(width, depth):
    return box(-width / 2, -depth / 2, width / 2, depth / 2)


@dataclass
class Rig:
    """Loads are design values: the ultimate and the rare combination take them as they are."""

    grade: str = "S235"
    parts: list = field(default_factory=list)
    joints: list = field(default_factory=list)
    supports: list = field(default_factory=list)
    freedoms: list = field(default_factory=list)
    loads: list = field(default_factory=list)

    def bar(self, start, end, section, use=Use.BEAM, y=(0, 1, 0)):
        start, step = np.array(start, float), np.subtract(end, start)
        x = step / np.linalg.norm(step)
        outline = in_axes(named(section).outline(), 0) if isinstance(section, str) else section
        frame = Frame(start, np.array([x, y, np.cross(x, y)], float))
        return self._add(Bar, frame=frame, use=use, length=float(np.linalg.norm(step)), section=outline)

    def plate(self, origin, sizes, thickness, use=Use.FLOOR, axes=((1, 0, 0), (0, 1, 0)), **more):
        frame = Frame(np.array(origin, float), np.array([*axes, np.cross(*axes)], float))
        return self._add(Plate, frame=frame, use=use, outline=box(0, 0, *sizes), thickness=thickness, **more)

    def join(self, first, second, start, end=None, hinged=False, seat=0.0):
        line = np.array([start, end or start], float)
        seats = tuple(self._seat(self.parts[part], line, seat) for part in (first, second))
        released = self.parts[first].frame.axes[1:] if hinged else np.zeros((0, 3))
        self.joints.append(Joint((first, second), line, seats, released, slides=end is not None))

    def hold(self, part, start, freedoms="111111", end=None):
        """`freedoms` has a 1 for each of the six that is held."""
        self.supports.append(
            Support(part, "fixed" if freedoms == "111111" else "pinned", np.array([start, end or start], float))
        )
        if end is None:
            self.freedoms.append((part, start, [digit == "1" for digit in freedoms]))

    def load(self, part, force, at=None, kind="G1"):
        """At a point, six components; else three, per metre or per square metre."""
        self.loads.append((kind, part, at, np.array(force, float)))
        return self

    def verify(self, duration=Duration.MEDIUM, seismic=None, leaning=False, settings=None, **choices):
        reason = Text("", "")
        assignments = tuple(Assignment(part.guid, Role.STRUCTURAL, reason) for part in self.parts)
        structure = Structure(assignments, tuple(self.parts), tuple(self.joints), tuple(self.supports))
        mesh = build_mesh(structure, MeshOptions(0.25))
        for part, point, held in self.freedoms:
            mesh.fixed[self._node(mesh, part, point)] = held
        cases = [self._case(mesh, kind) for kind in ("G1", "Q", "seismic")]
        if leaning:
            weights = -sum(nodal_loads(mesh, case)[:, 2] for case in cases[:2])
            cases += [LoadCase("lean", IMPERFECTION, OUT_OF_PLUMB * np.outer(weights, way)) for way in np.eye(6)[:2]]
        rows = {LimitState.ULS: [1, 1, 0], LimitState.RARE: [1, 1, 0], LimitState.QUASI_PERMANENT: [1, 0.3, 0]}
        rows |= {LimitState.SLV: [1, 0.3, 1], LimitState.SLD: [1, 0.3, 1.2]} if seismic else {}
        factors = np.pad(np.array([*rows.values()], float), ((0, 0), (0, len(cases) - 3)))
        no_modes = np.zeros((0, 0))
        shaking = Shaking(
            factors * (np.arange(len(cases)) == 2), np.zeros((len(rows), 0)), no_modes, no_modes, no_modes
        )
        combinations = Combinations(tuple(rows), tuple(rows), factors, shaking, (duration,) * len(rows))
        analysis = Analysis(tuple(cases), factorise(mesh).solve(cases), combinations, seismic=seismic)
        frames = replace(
            settings or FrameSettings(), elements={part.guid: MemberChoices(**choices) for part in self.parts}
        )
        return verify(structure, mesh, analysis, CheckSettings(frames=frames))

    def checks(self, part=0, **options):
        return {check.id: check for check in self.verify(**options).elements[str(part)].checks}

    def _add(self, kind, **fields):
        self.parts.append(kind(guid=str(len(self.parts)), material=material_from_grade(self.grade), **fields))
        return len(self.parts) - 1

    def _case(self, mesh, kind):
        nodal, shells, beams = (
            np.zeros(shape) for shape in ((len(mesh.nodes), 6), (len(mesh.shells), 3), (len(mesh.beams), 3))
        )
        for _, part, at, force in (load for load in self.loads if load[0] == kind):
            if at is None:
                shells[mesh.shells.part == part] += force
                beams[mesh.beams.part == part] += force
            else:
                nodal[self._node(mesh, part, at)] += force
        return LoadCase(kind, kind, nodal, shells, beams)

    @staticmethod
    def _node(mesh, part, point):
        own = np.unique(mesh.beams.nodes[mesh.beams.part == part])
        return own[np.linalg.norm(mesh.nodes[own] - point, axis=1).argmin()]

    @staticmethod
    def _seat(part, line, length):
        local = part.frame.to_local(line)
        if isinstance(part, Bar):
            return local[:, 0].min() - length / 2, local[:, 0].max() + length / 2
        return box(*(local[:, :2].min(axis=0) - 0.01), *(local[:, :2].max(axis=0) + 0.01))


def span(section, length, grade="S235"):
    """A beam along x, on forks."""
    rig = Rig(grade)
    rig.bar((0, 0, 0), (length, 0, 0), section)
    rig.hold(0, (0, 0, 0), "111100")
    rig.hold(0, (length, 0, 0), "011100")
    return rig


def strut(section, length, force, grade="S235"):
    """Pinned at both ends. Compression is positive."""
    return span(section, length, grade).load(0, (-force, 0, 0, 0, 0, 0), at=(length, 0, 0))


def bent(section, length, first, second, grade="S235"):
    """Under end moments alone, positive when they make it sag."""
    rig = span(section, length, grade).load(0, (0, 0, 0, 0, first, 0), at=(0, 0, 0))
    return rig.load(0, (0, 0, 0, 0, -second, 0), at=(length, 0, 0))
