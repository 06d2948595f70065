import shutil

import pytest
from typer.testing import CliRunner

from portante.cli import build_app
from samples.builder import Builder, box
from tests.support import ROOT


@pytest.fixture(scope="session")
def run():
    """The command line, in this process."""
    app = build_app()
    return lambda *words, **options: CliRunner().invoke(
        app, list(map(str, words)), env={"PORTANTE_LANG": "en"}, **options
    )


@pytest.fixture(scope="session")
def hut_file(tmp_path_factory):
    """Two walls, a roof and a screed: the least that takes every stage."""
    model = Builder("Hut")
    model.storey("Ground", 0.0)
    for name, x in (("Left", 0.125), ("Right", 2.875)):
        model.wall((x, 0), (x, 3), 0.0, 2.5, 0.25, name=name, material="Concrete C30/37")
    model.slab(box(0, 0, 3, 3), 2.7, 0.2, name="Roof", material="Concrete C30/37")
    model.slab(box(0, 0, 3, 3), 2.75, 0.05, name="Screed", material="Screed")
    path = tmp_path_factory.mktemp("hut") / "hut.ifc"
    model.write(path)
    return path


@pytest.fixture
def hut(hut_file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(hut_file, tmp_path)
    return tmp_path / hut_file.name


@pytest.fixture(scope="session")
def shelter():
    return ROOT / "samples/shelter.ifc"
