"""A check from end to end, as a user runs it."""

import hashlib
import json
import os
import subprocess
import sys

import ifcopenshell
import ifcopenshell.util.element
import jsonschema
import numpy as np
import pytest

import portante
from portante.results import schema
from samples.builder import Builder

WRITTEN = {"results.json", "results.bin", "scene.bin", "report.html", "issues.bcf"}
CRUSHING = '[[loads]]\nname = "press"\nkind = "G2"\nselect = "IfcSlab, Name=Roof"\npressure = 3000\n'


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def checked(shelter, tmp_path_factory):
    """In a process of its own, with the legacy encoding of a Windows pipe."""
    folder, before = tmp_path_factory.mktemp("città"), shelter.read_bytes()
    command = [sys.executable, "-m", "portante", "check", shelter, "--draw-bars"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252", "PORTANTE_LANG": "en"}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="cp1252")
    assert shelter.read_bytes() == before
    assert done.returncode == 0, done.stdout + done.stderr
    folder /= "shelter-results"
    return done, folder, json.loads((folder / "results.json").read_bytes())


def test_the_sample_passes(checked):
    done, folder, results = checked
    assert {path.name for path in folder.iterdir()} == WRITTEN | {"shelter.checked.ifc"}
    assert results["verdict"] == "pass"
    assert [element["status"] for element in results["elements"]] == ["pass"] * 18
    assert done.stderr.index("Reading") < done.stderr.index("Meshing") < done.stderr.index("Verifying")
    worst = max(results["elements"], key=lambda element: element["utilisation"])
    assert done.stdout.index("Verdict: PASS") < done.stdout.index(worst["guid"])
    assert all(f"[{note['key']}]" in done.stdout for note in results["assumptions"])


def test_the_results_name_the_periods_and_the_actions_left_out(checked):
    *_, results = checked
    assert len(results["fundamental_periods_s"]) == 2
    assert set(results["fundamental_periods_s"]) <= {mode["period_s"] for mode in results["modes"]}
    for words in ("concentrated Qk", "Wind: friction", "capacity of infill"):
        assert any(words in text for text in results["not_covered"])


def test_its_weight_is_that_of_its_solids_and_every_load_is_balanced(checked):
    *_, results = checked
    volume = 10 * 15.85 * (0.5 + 0.3) + (3 * 15.55 + 10) * 0.3 * 5.2 + 12 * np.pi * 0.3**2 * 15
    assert results["load_cases"][0]["applied_kN"][2] == pytest.approx(-25 * volume, rel=1e-3)
    assert sum(element["weight_kN"] for element in results["elements"]) == pytest.approx(25 * volume, rel=1e-3)
    for case in results["load_cases"]:
        assert np.add(case["applied_kN"], case["reaction_kN"]) == pytest.approx(0, abs=1e-6 * 25 * volume)


def test_results_follow_the_published_schema(checked):
    *_, results = checked
    published = json.loads(schema.PUBLISHED.read_bytes())
    assert published == schema.json_schema(), "run: python -m portante.results.schema"
    jsonschema.validate(results, published)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(results | {"verdict": "fine"}, published)


def test_the_files_are_those_listed_and_agree(checked):
    _, folder, results = checked
    for file in results["files"]:
        assert hashlib.sha256((folder / file["name"]).read_bytes()).hexdigest() == file["sha256"]
    model = ifcopenshell.open(folder / "shelter.checked.ifc")
    for element in results["elements"]:
        written = ifcopenshell.util.element.get_pset(model.by_guid(element["guid"]), "Portante_Check")
        assert written["CheckUtilisation"] == pytest.approx(element["utilisation"], abs=1e-3)


def test_the_fields_are_read_with_numpy_alone(checked):
    _, folder, results = checked

    def field(name):
        index = results["fields"]["arrays"][name]
        flat = np.fromfile(folder / "results.bin", index["dtype"], np.prod(index["shape"]), offset=index["offset"])
        return flat.reshape(index["shape"])

    sag = np.linalg.norm(field("displacements")[0], axis=1).max()
    assert sag * 1e3 == pytest.approx(results["load_cases"][0]["max_displacement_mm"], rel=1e-5)
    assert field("nodes")[field("node_support") > 0, 2].max() < 0
    assert field("rebar_segments").min(axis=(0, 1)) == pytest.approx([0, 0, -15.5], abs=0.1)
    assert field("rebar_segments").max(axis=(0, 1)) == pytest.approx([10, 15.85, 5.5], abs=0.1)


def test_with_no_job_the_verdict_is_incomplete(run, hut):
    done = run("check", hut, "--lang", "it")
    assert done.exit_code == 3
    assert "Esito: INCOMPLETO" in done.stdout
    assert "portante init" in done.stdout


def test_a_failure_ends_with_status_1_and_events_tell_the_stages(run, hut):
    hut.with_suffix(".portante.toml").write_text(CRUSHING)
    done = run("check", hut, "--events")
    assert done.exit_code == 1
    stages = [json.loads(line)["stage"] for line in done.stdout.splitlines()]
    assert (stages[0], stages[-1]) == ("read", "write")


def test_python_gets_the_same_and_writes_nothing_unless_asked(hut):
    job = {"loads": [{"name": "plant", "kind": "G2", "select": "IfcSlab, Name=Roof", "pressure": "200 daN/m2"}]}
    result = portante.check(hut, job)
    assert list(hut.parent.iterdir()) == [hut]
    assert next(case.applied_kN[2] for case in result.load_cases if case.name == "plant") == pytest.approx(
        -18, rel=0.01
    )
    assert {element.name: element.role for element in result.elements}["Screed"] == "load"
    written = portante.check(hut, job, "out")
    assert portante.Result.model_validate_json((hut.parent / "out/results.json").read_bytes()) == written
    assert written.elements == result.elements


def test_a_stopped_check_leaves_the_earlier_results(hut):
    def stop(stage):
        if stage == "write":
            raise KeyboardInterrupt

    portante.check(hut, output="out")
    before = contents(hut.parent)
    with pytest.raises(KeyboardInterrupt):
        portante.check(hut, output="out", on_stage=stop)
    assert contents(hut.parent) == before


def test_a_second_check_keeps_an_edited_report_and_removes_a_stale_one(hut):
    portante.check(hut, output="out", reports="xlsx")
    (hut.parent / "out/report.html").write_text("my notes")
    portante.check(hut, output="out")
    assert {path.name for path in (hut.parent / "out").iterdir()} == WRITTEN | {
        "hut.checked.ifc",
        "report.edited-1.html",
    }
    assert (hut.parent / "out/report.edited-1.html").read_text() == "my notes"


def _furniture_only(path):
    model = Builder("Showroom")
    model.storey("Ground", 0.0)
    model.beam((0, 0, 0.2), (2, 0, 0.2), (0.8, 0.4), ifc_class="IfcFurniture", name="Sofa", material="Fabric")
    model.write(path)


@pytest.mark.parametrize("language", ["en", "it"])
@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda path: path.unlink(), id="missing"),
        pytest.param(lambda path: path.write_bytes(b""), id="empty"),
        pytest.param(lambda path: path.write_bytes(path.read_bytes()[:4000]), id="truncated"),
        pytest.param(lambda path: path.write_bytes(b"%PDF-1.7\n" + bytes(range(256))), id="not IFC"),
        pytest.param(lambda path: (path.unlink(), path.mkdir()), id="a folder"),
        pytest.param(_furniture_only, id="nothing structural"),
        pytest.param(lambda path: path.with_suffix(".portante.toml").write_text("[sit]"), id="bad job"),
        pytest.param(lambda path: path.with_name("out").touch(), id="a file for a folder"),
    ],
)
def test_bad_input_is_refused_in_one_sentence(run, hut, spoil, language):
    spoil(hut)
    before = set(hut.parent.rglob("*")), contents(hut.parent)
    done = run("check", hut, "-o", "out", "--lang", language)
    assert (done.exit_code, done.stdout) == (2, "")
    (sentence,) = (line for line in done.stderr.splitlines() if " s  " not in line)
    assert sentence.endswith((".", "?"))
    assert (set(hut.parent.rglob("*")), contents(hut.parent)) == before


def test_an_input_is_never_overwritten(run, hut):
    other = hut.with_name("hut.checked.ifc")
    other.write_bytes(hut.read_bytes())
    done = run("check", hut, other, "-o", ".")
    assert done.exit_code == 2
    assert "would overwrite an input" in done.stderr


def test_a_fault_of_ours_ends_with_status_4_and_a_log(run, hut, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(hut.parent))
    monkeypatch.setattr("mesher.build_mesh", lambda *_: 1 / 0)
    done = run("check", hut)
    assert done.exit_code == 4
    assert "Traceback" not in done.output
    assert "ZeroDivisionError" in next(hut.parent.glob("portante-*.log")).read_text()


def test_help_loads_no_heavy_library():
    program = "import atexit, sys, portante.cli; atexit.register(lambda: print(*sys.modules)); portante.cli.main()"
    done = subprocess.run([sys.executable, "-c", program, "--help"], capture_output=True, text=True, check=True)
    assert "Check a model" in done.stdout
    assert not {"ifcopenshell", "scipy", "gmsh", "matplotlib", "shapely"} & set(done.stdout.splitlines()[-1].split())
