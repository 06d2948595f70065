"""The steps are in in_blender/. `.ci/hosts` runs them on Blender 4.5 as a Python module."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import portante
from tests.addin.conftest import ENGINE
from tests.support import require

BPY = os.environ.get("PORTANTE_TEST_BPY")
STEPS = re.findall(r"@step\ndef (\w+)", (Path(__file__).with_name("in_blender") / "scenario.py").read_text("utf-8"))
SCREEN = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1400x1000x24"]


@pytest.fixture(scope="module", autouse=True)
def _blender():
    require((BPY or shutil.which("blender")) and shutil.which("xvfb-run"), "Blender or Xvfb is not installed")


@pytest.fixture(scope="module")
def scenario(run_in_host, built):
    def prepare(folder):
        portante.check(folder / "shelter.ifc", output=folder / "results")
        program = [BPY] if BPY else ["blender", "--background", "--factory-startup", "-noaudio", "--python"]
        return [*SCREEN, *program, folder / "scenario.py"], {"ADDON": built / "portante-blender.zip"}

    return run_in_host("blender", prepare)


@pytest.mark.parametrize("step", STEPS)
def test_step(scenario, step):
    scenario.confirm(step)


def test_a_check_runs_behind_the_window_and_the_sidebar_is_drawn(run_in_host):
    require(shutil.which("blender"), "Blender is not installed")

    def prepare(folder):
        scripts = {"BLENDER_USER_SCRIPTS": str(folder / "scripts")}
        subprocess.run([ENGINE, "addin", "install", "blender"], env=os.environ | scripts, check=True)
        options = [
            "--factory-startup",
            "-noaudio",
            "--enable-event-simulate",
            "--window-geometry",
            "0",
            "0",
            "1400",
            "1000",
        ]
        # With no variable to name it, the engine is the one that installed the add-on.
        return [*SCREEN, "blender", *options, "--python", folder / "window.py"], scripts | {"PORTANTE_ENGINE": ""}

    outcomes = run_in_host("blender-window", prepare)
    outcomes.confirm("window")
    assert "Traceback" not in outcomes.log
