"""Small concrete buildings, solved once and then verified with any bars."""

import tempfile
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from analysis.checks import CheckSettings, verify
from analysis.checks.concrete import notation
from analysis.checks.concrete.settings import Choices, ConcreteSettings
from portante import pipeline
from portante.clock import Clock
from portante.inputs import gather
from samples.builder import Builder, box

FCD, FYD = 0.85 * 25e3 / 1.5, 450e3 / 1.15
BARE = {"finishes": 0, "partitions": 0, "pattern_loading": False}
L_AQUILA = {"latitude": 42.35, "longitude": 13.4, "altitude": 700, "soil": "B"}
ROME = {"latitude": 41.9, "longitude": 12.5, "altitude": 20, "soil": "B"}


@dataclass
class Model:
    solved: pipeline.Solved

    @property
    def guids(self):
        return {element.name: element.guid for element in self.solved.building.elements}

    def verification(self, bars=None, defaults=None, **settings):
        """`bars` are by the name of the element."""
        elements = {self.guids[name]: Choices(bars=notation.read(text)) for name, text in (bars or {}).items()}
        concrete = ConcreteSettings(elements, defaults or Choices(), **settings)
        return verify(self.solved.structure, self.solved.mesh, self.solved.analysis, CheckSettings(concrete=concrete))

    def verdicts(self, bars=None, defaults=None, **settings):
        if not (bars or defaults or settings):
            return self._designed
        return self._by_name(bars, defaults, **settings)

    @cached_property
    def _designed(self):
        return self._by_name()

    def _by_name(self, bars=None, defaults=None, **settings):
        found = self.verification(bars, defaults, **settings).elements
        return {name: found[guid] for name, guid in self.guids.items() if guid in found}


def solve(builder, building=None, elements=(), **tables):
    no_imposed = {"select": "IfcElement", "imposed": 0, "role": "structural"}
    job = {"building": BARE | (building or {}), "elements": [no_imposed, *elements], **tables}
    with tempfile.TemporaryDirectory() as folder:
        return Model(pipeline.solve(gather(builder.write(Path(folder) / "model.ifc"), job), Clock()))


def checks(verdict):
    return {check.id: check for check in verdict.checks}


def failed(verdict):
    return {check.id for check in verdict.checks if check.utilisation > 1}


def load(select, **how):
    return {"name": "test", "kind": "G2", "select": select, **how}


def area(count, diameter):
    return count * 3.14159265 * (diameter / 2000) ** 2


def moment_resistance(steel, width, depth):
    """Of a singly reinforced rectangle, with the parabola-rectangle's block: 17/21 full, and centred at 99/238."""
    x = steel * FYD / (17 / 21 * FCD * width)
    return steel * FYD * (depth - 99 / 238 * x)


@cache
def one_way_slab(span=5.0, thickness=0.2, pressure=5.0, floor="solid"):
    """Hinged on the centre lines of two walls."""
    model = Builder()
    for name, x in (("Left", 0.0), ("Right", span)):
        model.wall((x, 0), (x, 2), 0, 3, 0.2, name=name)
    model.slab(box(-0.1, 0, span + 0.1, 2), 3 + thickness, thickness, name="Slab")
    choices = [{"select": "IfcSlab", "joints": "hinged", "floor": floor, "span": 0}]
    return solve(model, elements=choices, loads=[load("IfcSlab", pressure=pressure)], mesh={"size": 0.25})


@cache
def simple_beam(span=6.0, line=20.0, depth=0.5):
    model = Builder()
    for name, x in (("Left", 0.0), ("Right", span)):
        model.column((x, 0), 0, 3 + depth, (0.3, 0.3), name=name)
    model.beam((0.15, 0, 3 + depth / 2), (span - 0.15, 0, 3 + depth / 2), (0.3, depth), name="Beam")
    return solve(model, elements=[{"select": "IfcBeam", "joints": "hinged"}], loads=[load("IfcBeam", line=line)])


@cache
def post(height=3.0, force=300.0, push=10.0, torque=0.0, side=0.4):
    model = Builder()
    model.column((0, 0), 0, height, (side, side), name="Post")
    top = (0, 0, height)
    loads = [load("IfcColumn", force=force, at=top), load("IfcColumn", force=push, at=top, direction=(1, 0, 0))]
    return solve(model, loads=loads + [load("IfcColumn", moment=(0, 0, torque), at=top)] * bool(torque))


@cache
def flat_slab(size=0.5, thickness=0.24, pressure=6.0, hole=False):
    model = Builder()
    for i in range(3):
        for j in range(3):
            model.column((6 * i, 6 * j), 0, 3, (0.4, 0.4), name=f"Column {i}{j}")
    holes = [box(6.5, 5.7, 7.1, 6.3)] * hole
    model.slab(box(-0.2, -0.2, 12.2, 12.2), 3 + thickness, thickness, holes=holes, name="Slab")
    choices = [{"select": "IfcSlab", "floor": "solid"}]
    return solve(model, elements=choices, loads=[load("IfcSlab", pressure=pressure)], mesh={"size": size})


@cache
def shear_wall(push=600.0):
    """6 m long and high, pushed along its top."""
    model = Builder()
    model.wall((0, 0), (6, 0), 0, 6, 0.25, name="Wall")
    top = {"start": (0, 0, 6), "end": (6, 0, 6)}
    return solve(
        model, loads=[load("IfcWall", line=push / 6, direction=(1, 0, 0), **top), load("IfcWall", line=40, **top)]
    )


@cache
def pierced_wall(size):
    """One side of a box, with a door and two windows, pushed along its roof."""
    model = Builder()
    openings = [(1.0, 0.0, 1.0, 2.2), (3.0, 1.0, 1.2, 1.4), (5.4, 1.0, 1.2, 1.4)]
    model.wall((0, 0), (8, 0), 0, 3.2, 0.25, openings=openings, name="Wall")
    model.wall((0, 3), (8, 3), 0, 3.2, 0.25, openings=openings, name="Twin")
    for x in (0.125, 7.875):
        model.wall((x, 0.125), (x, 2.875), 0, 3.2, 0.25)
    model.slab(box(0, -0.125, 8, 3.125), 3.4, 0.2, name="Roof")
    loads = [load("IfcSlab", pressure=75, direction=(1, 0, 0)), load("IfcSlab", pressure=10)]
    return solve(model, elements=[{"select": "IfcSlab", "floor": "solid"}], loads=loads, mesh={"size": size})


@cache
def frame(ductility="B", column=0.45, wall=False):
    """Two storeys, two bays by one."""
    model = Builder()
    for floor in range(2):
        base = 3.2 * floor
        model.storey(f"Floor {floor}", base)
        for i in range(3):
            for j in range(2):
                model.column((5 * i, 5 * j), base, 3.2, (column, column), name=f"Column {floor}{i}{j}")
                z, half = base + 2.95, column / 2
                if i < 2:
                    model.beam(
                        (5 * i + half, 5 * j, z), (5 * i + 5 - half, 5 * j, z), (0.3, 0.5), name=f"X {floor}{i}{j}"
                    )
            model.beam((5 * i, half, z), (5 * i, 5 - half, z), (0.3, 0.5), name=f"Y {floor}{i}")
        model.slab(box(0, 0, 10, 5), base + 3.2, 0.2, name=f"Slab {floor}")
        if wall:
            model.wall((1.5, 2.5), (4, 2.5), base, 3.0, 0.3, name=f"Wall {floor}")
    building = {"ductility": ductility, "behaviour_factor": 1.5 if ductility == "non-dissipative" else 3.0}
    building |= {"use_class": "III", "temperature": 0}
    choices, loads = [{"select": "IfcSlab", "floor": "solid"}], [load("IfcSlab", pressure=3.0)]
    return solve(model, building, choices, site=L_AQUILA if wall else ROME, loads=loads, mesh={"size": 1.0})


@cache
def pad(support="fixed", force=800.0):
    model = Builder()
    model.footing(box(-1, -1, 1, 1), 0, 0.5, name="Pad")
    model.column((0, 0), 0, 2, (0.4, 0.4), name="Post")
    ground = {"support": support} | ({"subgrade_modulus": 20000} if support == "winkler" else {})
    return solve(model, loads=[load("IfcColumn", force=force, at=(0, 0, 2))], ground=ground, mesh={"size": 0.2})
