import csv

import pytest

from analysis.model.notes import InputError
from portante.server.batch import Batch
from portante.server.cluster.task import Allowance
from tests.server.harness import portante


def test_a_folder_of_buildings_gives_one_table_whatever_goes_wrong(tmp_path):
    models = {"=SUM(1).ifc": "fail", "a.ifc": "pass", "a.ifczip": "pass", "città/b.IFC": "crash", "z.ifc": "%PDF"}
    for name, content in {**models, "a.checked.ifc": "pass", ".hidden/c.ifc": "pass", "z.txt": ""}.items():
        (tmp_path / "town" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "town" / name).write_text(content)
    (tmp_path / "town/a.portante.toml").write_text("# a's own")
    done = portante("batch", "town", cwd=tmp_path)
    assert done.returncode == 4, done.stderr
    with (tmp_path / "town-results/summary.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["model"], row["state"], row["verdict"], row["results"]) for row in rows] == [
        ("'=SUM(1).ifc", "done", "fail", "'=SUM(1)-results"),
        ("a.ifc", "done", "pass", "a-results"),
        ("a.ifczip", "done", "pass", "a-results-2"),
        ("città/b.IFC", "error", "", ""),
        ("z.ifc", "refused", "", ""),
    ]
    assert rows[-1]["message"].startswith("z.ifc is not an IFC file")
    assert "# a's own" in (tmp_path / "town-results/a-results/results.json").read_text()


def test_a_folder_with_no_models_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"no \.ifc or \.ifczip"):
        Batch(tmp_path / "nowhere", tmp_path / "out", "en", (), Allowance(1, 1), print)
