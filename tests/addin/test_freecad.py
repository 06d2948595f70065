"""The steps are in in_freecad/. `.ci/hosts` runs them on other versions of FreeCAD."""

import os
import re
import shutil
import zipfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.validate
import pytest

from ifc_bridge import read_building
from tests.support import ROOT, require

ENTER = [os.environ["PORTANTE_TEST_ENTER"]] if "PORTANTE_TEST_ENTER" in os.environ else []
LENT = Path(os.environ.get("PORTANTE_TEST_IFCOPENSHELL", ROOT / ".venv/hosts/ifcopenshell"))
STEPS = re.findall(r"@step\ndef (\w+)", (Path(__file__).with_name("in_freecad") / "scenario.py").read_text("utf-8"))
# As root, FreeCAD exits if it starts on its Start page.
PREFERENCES = """<?xml version="1.0" encoding="UTF-8"?>
<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp"><FCParamGroup Name="Preferences">
<FCParamGroup Name="General">
<FCText Name="AutoloadModule">PartWorkbench</FCText><FCText Name="Language">{language}</FCText></FCParamGroup>
<FCParamGroup Name="Dialog"><FCBool Name="DontUseNativeDialog" Value="1"/></FCParamGroup>
<FCParamGroup Name="Mod"><FCParamGroup Name="Start"><FCBool Name="ShowOnStartup" Value="0"/></FCParamGroup>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>
"""


@pytest.fixture(scope="module")
def launch(run_in_host, built):
    require(ENTER or (shutil.which("freecad") and shutil.which("xvfb-run")), "FreeCAD or Xvfb is not installed")

    def launch(script, language="English", **variables):
        def prepare(folder):
            with zipfile.ZipFile(built / "portante-freecad.zip") as archive:
                archive.extractall(folder / "home/Mod")
            (folder / "user.cfg").write_text(PREFERENCES.format(language=language))
            screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x860x24 -dpi 96"]
            command = [*ENTER, *screen, "freecad", "-u", folder / "user.cfg", folder / f"{script}.py"]
            return command, {"FREECAD_USER_HOME": folder / "home", "PYTHONPATH": folder, **variables}

        return run_in_host(f"freecad-{script}", prepare)

    return launch


@pytest.fixture(scope="module")
def scenario(launch):
    return launch("scenario")


@pytest.fixture(scope="module")
def reopened(launch, scenario):
    """In another run of FreeCAD, in Italian."""
    return launch("reopening", "Italian", EARLIER=scenario.folder)


@pytest.mark.parametrize("step", STEPS)
def test_step(scenario, step):
    scenario.confirm(step)


def test_results_survive_in_a_saved_document(reopened):
    reopened.confirm("the_results_are_drawn_before_the_workbench_is_chosen")


def test_the_workbench_speaks_italian(reopened):
    reopened.confirm("it_speaks_italian")


def test_no_traceback_is_ever_shown(scenario, reopened):
    assert "Portante: cut.ifc" in scenario.log
    for log in (scenario.log, reopened.log):
        assert not re.search(r'File ".*Mod/Portante.*', log), log[-3000:]


def test_the_ifc_of_a_document_is_valid(scenario):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(scenario.folder / "house.checked.ifc"), logger)
    assert logger.statements == []


def test_copies_keep_their_class_material_and_place(scenario):
    elements = read_building(list(scenario.folder.glob("tower/*.ifc"))).elements
    found = [
        (each.ifc_class, each.material and each.material.name, *each.solid.vertices.max(axis=0).round(2))
        for each in elements
    ]
    assert sorted(found) == [
        ("IfcBuildingElementProxy", None, 10.01, 0.01, 0.01),
        ("IfcColumn", None, 0.15, 5.15, 3),
        ("IfcWall", "Muratura", 2, 0.2, 3),
        ("IfcWall", "Muratura", 2, 0.2, 6),
        ("IfcWall", "Muratura", 2, 2.2, 3),
    ]
    assert next(each.load_bearing for each in elements if each.name == "Wall")


@pytest.mark.parametrize("step", ["the_checked_ifc_shows_its_properties", "an_imported_model_is_checked"])
def test_with_freecads_own_importer(imported, step):
    imported.confirm(step)


@pytest.fixture(scope="module")
def imported(launch, scenario):
    require(LENT.is_dir(), "FreeCAD has no ifcopenshell: lend it one with 'bash .ci/hosts .venv/hosts lend'")
    return launch("importing", EARLIER=scenario.folder, LENT=LENT)
