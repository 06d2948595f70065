"""Expected volumes and positions are closed forms."""

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import ifcopenshell.validate
import numpy as np
import pytest

from samples.builder import Builder, box
from samples.sections import IPE200

VARIANTS = [("IFC2X3", "mm"), ("IFC4", "ft"), ("IFC4X3", "m")]


def one_of_each(**options):
    model = Builder("Città", site=(43.122, 13.677, 200), **options)
    model.wall((0, 0), (5, 0), 0, 3, 0.3, openings=[(1, 0.5, 1, 2)], material=[("Intonaco", 0.05), ("C25/30", 0.25)])
    model.slab(box(0, 0, 5, 4), 3.2, 0.2, holes=[box(1, 1, 2, 2)], load_bearing=True)
    model.column((4, 3), 0, 3, (0.3, 0.5))
    model.footing(box(3, 2, 5, 4), 0, 0.5)
    model.beam((0, 3, 2.9), (4, 3, 2.9), IPE200, material="S235")
    return model


def vertices_and_volume(element):
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    return np.reshape(shape.geometry.verts, (-1, 3)), ifcopenshell.util.shape.get_volume(shape.geometry)


@pytest.mark.parametrize(("schema", "unit"), VARIANTS)
def test_solids_are_the_same_in_any_schema_unit_and_place(tmp_path, schema, unit):
    path = one_of_each(schema=schema, unit=unit, offset=(100, 50, 2), rotation=90).write(tmp_path / "a.ifc")
    model = ifcopenshell.open(path)
    volumes = {"IfcWall": 3.9, "IfcSlab": 3.8, "IfcColumn": 0.45, "IfcFooting": 2.0, "IfcBeam": 4 * 28.5e-4}
    for ifc_class, volume in volumes.items():
        assert vertices_and_volume(model.by_type(ifc_class)[0])[1] == pytest.approx(volume, rel=0.01)
    beam, _ = vertices_and_volume(model.by_type("IfcBeam")[0])
    assert beam.min(axis=0) == pytest.approx([96.95, 50, 4.8])
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log)
    assert log.statements == []


@pytest.mark.parametrize(("schema", "unit"), VARIANTS)
def test_the_same_calls_give_the_same_bytes(tmp_path, schema, unit):
    first, second = (one_of_each(schema=schema, unit=unit).write(tmp_path / name) for name in ("a.ifc", "b.ifc"))
    assert first.read_bytes() == second.read_bytes()
