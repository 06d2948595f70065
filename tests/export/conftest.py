import pytest

from portante import pipeline
from portante.clock import Clock
from portante.inputs import gather
from samples.builder import Builder, box
from samples.sections import i_section

AWKWARD = '=1+1 "à"</b>*STEP'


@pytest.fixture(scope="session")
def porch(tmp_path_factory):
    """A ribbed floor with a hole, on a pinned wall and a steel frame, with a footing on springs under one column."""
    model = Builder("Porch")
    model.wall((0, 0), (0, 4), 0, 3, 0.25, name="Wall", load_bearing=True)
    model.slab(box(-0.125, 0, 4.1, 4), 3.24, 0.24, holes=[box(1.5, 1.5, 2.5, 2.5)], name="Floor")
    profile = i_section("HE 200 B", 0.2, 0.2, 0.009, 0.015, 0.018)
    model.beam((4, 0, 2.9), (4, 4, 2.9), profile, material="S275")
    model.column((4, 0.1), 0, 2.8, profile, material="S275")
    # Off the beam's axis, so that their joint has a rigid arm.
    model.column((4.05, 3.85), 0, 2.8, (0.3, 0.3))
    model.footing(box(3.4, 3.25, 4.6, 4.45), 0, 0.4, name="Pad")
    path = model.write(tmp_path_factory.mktemp("porch") / "porch.ifc")
    path.with_suffix(".portante.toml").write_text(
        f"""
        mesh.size = 0.4
        ground.subgrade_modulus = 50000
        elements = [
            {{select = "Name=Floor", floor = "latero-cemento", span = 0}},
            {{select = "Name=Wall", support = "pinned"}},
            {{select = "IfcColumn, material=S275", support = "fixed"}},
            {{select = "Name=Pad", support = "winkler"}},
        ]
        loads = [{{name = '{AWKWARD}', kind = "G2", select = "Name=Floor", pressure = 2}}]
        """,
        "utf-8",
    )
    return path


@pytest.fixture(scope="session")
def solved_porch(porch):
    return pipeline.solve(gather(porch), Clock())
