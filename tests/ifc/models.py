"""Small models for the tests of the IFC bridge."""

from ifc_bridge import WriteOptions, read_building, write_checked
from samples.builder import Builder, box
from tests.ifc.made_up import results_for

EVERYTHING = WriteOptions(colours=True, bars=True, analysis_model=True)


def hut(name="Wall", **options):
    """A slab with a hole on a pierced wall, and on a beam and a column."""
    model = Builder("Hut", **options)
    model.storey("Ground", 0.0)
    model.wall((0, 0), (4, 0), 0.0, 3.0, 0.25, openings=[(1.0, 0.0, 1.0, 2.0)], name=name, load_bearing=True)
    model.column((2, 3), 0.0, 2.5, (0.3, 0.4), name="Column")
    model.storey("Roof", 3.0)
    model.beam((0, 3, 2.75), (4, 3, 2.75), (0.3, 0.5), name="Beam")
    model.slab(box(0, 0, 4, 3), 3.2, 0.2, holes=[box(1, 1, 2, 2)], name="Slab")
    return model


def read(model, folder, selectors=()):
    return read_building([model.write(folder / "model.ifc")], selectors)


def by_name(building):
    return {element.name: element for element in building.elements}


def checked(path, options=EVERYTHING, text="Bending"):
    """The path of a copy that holds made-up results."""
    building, target = read_building([path]), path.with_suffix(".checked.ifc")
    write_checked(path, target, building, *results_for(building, text), options)
    return target
