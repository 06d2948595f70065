"""Small buildings made by hand: boxes as solids, and their plates and bars meshed on shared nodes."""

from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np
import shapely
from scipy.sparse import csr_array
from scipy.spatial import ConvexHull, KDTree

from analysis.actions.carriers import Carriers
from analysis.model.building import Building, Element, Kind, Solid
from analysis.model.choices import Role
from analysis.model.materials import Family, Material
from analysis.model.mesh import Beams, BeamSection, Mesh, Shells, ShellSection
from analysis.model.notes import Text
from analysis.model.structure import Assignment, Bar, DeadLoad, Frame, Plate, Structure, Support, Use
from portante.analyse import action_choices, load_and_solve
from portante.clock import Clock
from portante.job.reading import job_from

CONCRETE = Material("C25/30", Family.CONCRETE, 25, 30e6, 12.5e6, 0.2, 25e3, thermal_expansion=1e-5)


def nearest_node(mesh, points, parts):
    nodes = KDTree(mesh.nodes).query(points)[1]
    return csr_array((np.ones(len(points)), (np.arange(len(points)), nodes)), shape=(len(points), len(mesh.nodes)))


def hull(points):
    return Solid(np.array(points, dtype=float), ConvexHull(points).simplices)


def block(low, high):
    return hull(list(product(*zip(low, high, strict=True))))


@dataclass
class Model:
    """Whatever touches z = 0 is fixed there. Each element's guid is also a selector."""

    size: float = 0.5
    turn: float = 0.0
    ground: float = 0.0
    parts: list = field(default_factory=list)
    dead_loads: list = field(default_factory=list)
    solids: dict = field(default_factory=dict)

    def _turned(self, *vectors):
        cos, sin = np.cos(np.radians(self.turn)), np.sin(np.radians(self.turn))
        return np.array(vectors, dtype=float) @ np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])

    def plate(self, guid, use, origin, first, second, thickness=0.2, **options):
        origin, first, second = self._turned(origin, first, second)
        sides = np.linalg.norm([first, second], axis=1)
        axes = np.array([first / sides[0], second / sides[1], np.cross(first, second) / sides.prod()])
        options = {"material": CONCRETE, "weight": 25 * thickness * sides.prod()} | options
        outline, frame = shapely.box(0, 0, *sides), Frame(origin, axes)
        self.parts.append(Plate(guid=guid, frame=frame, use=use, outline=outline, thickness=thickness, **options))
        corners = product((0, sides[0]), (0, sides[1]), (-thickness / 2, thickness / 2))
        self.solids[guid] = hull(frame.to_world(np.array(list(corners))))
        return self

    def slab(self, guid, x, y, z, use=Use.FLOOR, **options):
        return self.plate(guid, use, (x[0], y[0], z), (x[1] - x[0], 0, 0), (0, y[1] - y[0], 0), **options)

    def wall(self, guid, start, end, z, **options):
        return self.plate(guid, Use.WALL, (*start, z[0]), (*np.subtract(end, start), 0), (0, 0, z[1] - z[0]), **options)

    def bar(self, guid, use, start, end, side=0.4, **options):
        start, end, across = self._turned(start, end, (0, 1, 0) if start[1] == end[1] else (-1, 0, 0))
        length = np.linalg.norm(end - start)
        frame = Frame(start, np.array([(end - start) / length, across, np.cross(end - start, across) / length]))
        section = shapely.box(-side / 2, -side / 2, side / 2, side / 2)
        options = {"material": CONCRETE, "weight": 25 * side**2 * length} | options
        self.parts.append(Bar(guid=guid, frame=frame, use=use, length=length, section=section, **options))
        self.solids[guid] = hull(frame.to_world(np.array(list(product((0, length), *[(-side / 2, side / 2)] * 2)))))
        return self

    def carried(self, guid, solid, points, weight, on, **options):
        part = [part.guid for part in self.parts].index(on)
        weights = np.full(len(points), weight / len(points))
        self.dead_loads.append(DeadLoad(guid, self._turned(*points), weights, (part,) * len(points), **options))
        self.solids[guid] = solid
        return self

    @property
    def building(self):
        elements = tuple(Element(guid, "IfcProxy", Kind.PROXY, solid=solid) for guid, solid in self.solids.items())
        selections = {guid: frozenset({guid}) for guid in self.solids}
        return Building(elements, selections=selections | {"all": frozenset(self.solids), "nothing": frozenset()})

    @property
    def structure(self):
        roles = {part.guid: Role.STRUCTURAL for part in self.parts} | {one.guid: Role.LOAD for one in self.dead_loads}
        assignments = tuple(Assignment(guid, role, Text("", "")) for guid, role in roles.items())
        supports = tuple(Support(i, "fixed") for i, part in enumerate(self.parts) if abs(part.frame.origin[2]) < 1e-9)
        return Structure(assignments, tuple(self.parts), (), supports, tuple(self.dead_loads), self.ground)

    @property
    def mesh(self):
        numbers = {}

        def nodes(part, *local):
            keys = map(tuple, part.frame.to_world(np.array(local)).round(6))
            return [numbers.setdefault(key, len(numbers)) for key in keys]

        def steps(length):
            stations = np.linspace(0, length, round(length / self.size) + 1)
            return list(pairwise(stations))

        quads, lines = [], []
        for index, part in enumerate(self.parts):
            if isinstance(part, Plate):
                for (x0, x1), (y0, y1) in product(*map(steps, part.outline.bounds[2:])):
                    quads.append([index, *nodes(part, (x0, y0), (x1, y0), (x1, y1), (x0, y1))])
            else:
                lines += [[index, *nodes(part, (x0,), (x1,))] for x0, x1 in steps(part.length)]
        quads, lines = np.array(quads, dtype=int).reshape(-1, 5), np.array(lines, dtype=int).reshape(-1, 3)
        axes, points = np.array([part.frame.axes for part in self.parts]), np.array(list(numbers))
        plates, bars = np.unique(quads[:, 0], return_inverse=True), np.unique(lines[:, 0], return_inverse=True)
        shell_sections = tuple(ShellSection.isotropic(30e6, 0.2, self.parts[i].thickness) for i in plates[0])
        beam_sections = tuple(_euler_section(self.parts[i].section.area) for i in bars[0])
        return Mesh(
            points,
            np.repeat(np.abs(points[:, 2:]) < 1e-9, 6, axis=1),
            Shells(quads[:, 1:], axes[quads[:, 0], 0], plates[1], quads[:, 0], shell_sections),
            Beams(lines[:, 1:], axes[lines[:, 0], 1], bars[1], lines[:, 0], beam_sections),
        )

    @property
    def carriers(self):
        return Carriers(self.structure, self.mesh, nearest_node)


def _euler_section(area):
    return BeamSection(30e6, 12.5e6, area, area**2 / 12, area**2 / 12, 0.141 * area**2, np.inf, np.inf)


def house(length=8, width=6, storeys=2, height=3, roof=True, **options):
    """Four walls, with floors between them and a flat roof."""
    model, top = Model(**options), storeys * height
    corners = [(0, 0), (length, 0), (length, width), (0, width), (0, 0)]
    for name, start, end in zip(("south", "east", "north", "west"), corners, corners[1:], strict=False):
        model.wall(name, start, end, (0, top))
    for storey in range(1, storeys):
        model.slab(f"floor {storey}", (0, length), (0, width), storey * height)
    return model.slab("roof", (0, length), (0, width), top, Use.ROOF) if roof else model


def frame(xs=(0, 6), ys=(0, 4), storeys=1, height=3, side=0.4, slab=0.2, column_weight=None, **options):
    """Flat slabs on columns."""
    model = Model(**options)
    weight = {} if column_weight is None else {"weight": column_weight}
    for storey in range(storeys):
        low, high = storey * height, (storey + 1) * height
        for x, y in product(xs, ys):
            model.bar(f"column {x} {y} {storey}", Use.COLUMN, (x, y, low), (x, y, high), side, **weight)
        model.slab(f"floor {storey + 1}", (xs[0], xs[-1]), (ys[0], ys[-1]), high, thickness=slab)
    return model


AQUILA = {"latitude": 42.3499, "longitude": 13.3995, "altitude": 714, "soil": "B"}


def analysed(model, **tables):
    """With the tables of a job file."""
    building = model.building
    return load_and_solve(building, model.carriers, action_choices(job_from(tables), building), Clock())


def applied(analysis):
    return dict(zip((case.name for case in analysis.cases), analysis.response.applied, strict=False))


def case_named(analysis, name):
    return next(case for case in analysis.cases if case.name == name)


def table_of(analysis, name):
    table = next(table for table in analysis.tables if table.id == name)
    return {str(column): [row[index] for row in table.rows] for index, column in enumerate(table.columns)}
