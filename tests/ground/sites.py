"""Small foundations, run from their IFC files as a user would."""

import tempfile
from pathlib import Path

from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import run_check
from samples.builder import Builder, box
from samples.sections import circle

SAND = {"unit_weight": 19, "friction_angle": 32, "modulus": 30_000}
CLAY = {"unit_weight": 19, "undrained_strength": 60, "modulus": 20_000}


def run(model, **job):
    with tempfile.TemporaryDirectory() as folder:
        return run_check(gather(model.write(Path(folder) / "model.ifc"), job), Clock())


def checks(done, name=None):
    """Of the element with this name, or of the whole building."""
    return {check.id: check for check in (verdict(done, name).checks if name else done.analysis.global_checks)}


def verdict(done, name):
    return done.verification.elements[next(one.guid for one in done.building.elements if one.name == name)]


def push(at, force, direction="down", kind="G1", name=None):
    return {"name": name or f"{kind} {direction}", "kind": kind, "at": at, "force": force, "direction": direction}


def pad(size=2.0, thickness=0.8, height=2.0, model=None, at=(0.0, 0.0), name="Pad"):
    """With its top at z = 0, under a column of 400 mm."""
    model, (x, y), half = model or Builder(), at, size / 2
    model.footing(box(x - half, y - half, x + half, y + half), 0.0, thickness, name=name)
    model.column(at, 0.0, height, (0.4, 0.4))
    return model


def on_pad(*loads, layers=(SAND,), water=None, size=0.5, **soil):
    ground = {"level": 0, "subgrade_modulus": 20_000} | ({} if water is None else {"water_level": water})
    job = {
        "ground": ground,
        "soil": {"layers": list(layers), **soil},
        "building": {"finishes": 0},
        "mesh": {"size": size},
    }
    return run(pad(), **job, loads=list(loads), elements=[{"select": "IfcFooting", "imposed": 0}])


def pile(length=15.0, diameter=0.6):
    """With its head at z = 0."""
    model = Builder()
    model.beam((0, 0, -length), (0, 0, 0), circle(diameter), ifc_class="IfcPile", name="Pile")
    return model
