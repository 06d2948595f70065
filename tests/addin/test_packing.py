import ast
import io
import json
import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import version
from xml.etree import ElementTree

import pytest

from addin.client import locating
from portante import InputError
from portante.addins.installing import homes_of, install
from portante.addins.packing import addin_files


@pytest.fixture
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE", "APPDATA", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "PATH"):
        monkeypatch.setenv(name, str(tmp_path))
    for name in ("FREECAD_USER_HOME", "FREECAD_USER_DATA", "BLENDER_USER_SCRIPTS", "PORTANTE_ENGINE"):
        monkeypatch.delenv(name, raising=False)
    return tmp_path


def test_the_zips_have_the_promised_layout(built):
    freecad, blender = (zipfile.ZipFile(built / f"portante-{host}.zip") for host in ("freecad", "blender"))
    assert "Portante/freecad/portante/init_gui.py" in freecad.namelist()
    package = ElementTree.fromstring(freecad.read("Portante/package.xml"))
    assert package.findtext("{*}version") == version("portante")
    assert f"Portante/{package.findtext('{*}icon')}" in freecad.namelist()
    manifest = tomllib.loads(blender.read("portante_blender/blender_manifest.toml").decode())
    assert (manifest["id"], manifest["version"]) == ("portante_blender", version("portante"))
    assert b"(0, 0, 0)" not in blender.read("portante_blender/__init__.py")


@pytest.mark.parametrize("host", ["freecad", "blender"])
def test_the_sources_are_python_3_8(host):
    sources = [data for name, data in addin_files(host).items() if name.endswith(".py")]
    assert len([ast.parse(source, feature_version=(3, 8)) for source in sources]) > 10


def test_the_wheel_inside_is_the_whole_engine(tmp_path):
    (wheel,) = (data for name, data in addin_files("blender").items() if name.endswith(".whl"))
    zipfile.ZipFile(io.BytesIO(wheel)).extractall(tmp_path)
    program = "import portante.report.page as page; print(page.__file__, len(page.read_asset('viewer.js')))"
    path, size = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True).rsplit(maxsplit=1)
    assert path.startswith(str(tmp_path))
    assert int(size) > 100_000
    assert "Requires-Dist: gmsh" in next(tmp_path.glob("*.dist-info/METADATA")).read_text("utf-8")


def test_installing_again_replaces_the_add_in_and_nothing_else(home):
    (target,) = install("blender", [home])
    (target / "old.py").touch()
    install("blender", [home])
    assert not (target / "old.py").exists()
    assert json.loads((target / "client/engine.json").read_text())[0] == sys.executable
    (home / "Portante").mkdir()
    with pytest.raises(InputError, match="is not this add-in"):
        install("freecad", [home])
    assert {path.name for path in home.iterdir()} == {"Portante", "portante_blender"}


@pytest.mark.skipif(sys.platform != "linux", reason="the folders are those of Linux")
def test_every_version_of_a_host_gets_it(home):
    with pytest.raises(InputError, match="--to"):
        homes_of("blender")
    for name in ("blender/2.93", "blender/3.6", "blender/4.10", "FreeCAD/v1-1"):
        (home / name).mkdir(parents=True)
    assert homes_of("blender") == [home / "blender/3.6/scripts/addons", home / "blender/4.10/scripts/addons"]
    assert homes_of("freecad") == [home / "FreeCAD/Mod", home / "FreeCAD/v1-1/Mod"]


def test_a_chosen_engine_is_remembered(home):
    with pytest.raises(locating.MissingEngine):
        locating.find_engine()
    locating.remember_engine([sys.executable, "-m", "portante"])
    assert locating.find_engine() == [sys.executable, "-m", "portante"]
