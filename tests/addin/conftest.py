"""The add-ins are tested as built, in their real hosts. Each host runs its steps once and writes down how they went."""

import json
import os
import shutil
import subprocess
import sysconfig
from pathlib import Path

import pytest

from samples import school
from samples.builder import Builder, box
from tests.support import ROOT

ENGINE = os.environ.get("PORTANTE_ENGINE") or shutil.which("portante", path=sysconfig.get_path("scripts"))
# Too little steel in the roof: it fails, and the walls pass.
WEAK_ROOF = """
[[elements]]
select = 'IfcSlab, Name="Soletta di copertura"'
bars = "8/300"
"""


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    subprocess.run([shutil.which("portante", path=sysconfig.get_path("scripts")), "addin", "build", folder], check=True)
    return folder


@pytest.fixture(scope="session")
def run_in_host(tmp_path_factory):
    def run(host, prepare):
        """`prepare` gets a folder with the samples and the steps, and gives the command and its variables."""
        folder = tmp_path_factory.mktemp(host)
        shutil.copytree(Path(__file__).with_name(f"in_{host.partition('-')[0]}"), folder, dirs_exist_ok=True)
        for name in ("shelter.ifc", "shelter.portante.toml", "school.portante.toml"):
            shutil.copy(ROOT / "samples" / name, folder)
        _school_with_a_slab().write(folder / "school.ifc")
        _duct().write(folder / "duct.ifc")
        job = folder / "shelter.portante.toml"
        job.write_text(job.read_text("utf-8").replace("size = 0.5", "size = 1.0") + WEAK_ROOF, "utf-8")
        command, variables = prepare(folder)
        homes = dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_CONFIG_HOME", "XDG_CACHE_HOME"), folder / "home")
        (folder / "home").mkdir(exist_ok=True)
        own = {"PORTANTE_ENGINE": ENGINE, "SCENARIO": folder, "LANG": "C.UTF-8", "PATH": os.defpath + ":/usr/sbin"}
        environment = os.environ | {name: str(value) for name, value in (homes | own | variables).items()}
        with (folder / "log.txt").open("wb") as log:
            subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log, timeout=900)
        return Outcomes(folder)

    return run


def _school_with_a_slab():
    """The sample has only bars."""
    model = school.build()
    model.slab(box(0.3, 0.3, 6.65, 6.4), school.FLOOR + 0.1, 0.2, name="Solaio")
    return model


def _duct():
    """Through the wall of the house that the FreeCAD scenario models."""
    model = Builder("Services")
    model.storey("Ground", 0.0)
    model.beam((-1, 0.7, 2.5), (3, 0.7, 2.5), (0.4, 0.3), ifc_class="IfcDuctSegment", name="Duct")
    return model


class Outcomes:
    def __init__(self, folder):
        self.folder, self.log = folder, (folder / "log.txt").read_text(errors="replace")
        written = folder / "outcomes.json"
        self._steps = json.loads(written.read_text()) if written.exists() else {}

    def confirm(self, step):
        outcome = self._steps.get(step, f"The host never ended this step:\n{self.log[-3000:]}")
        if outcome != "ok":
            pytest.fail(outcome, pytrace=False)
