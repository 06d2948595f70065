"""BCF, as bcf-client reads it back."""

from dataclasses import replace

import numpy as np
import pytest
from bcf import bcfxml

from analysis.model.clashes import Clash, ClashKind, Hit
from analysis.model.notes import Finding, Text
from analysis.model.verdicts import Check
from ifc_bridge import write_bcf
from tests.ifc.made_up import results_for
from tests.ifc.models import by_name, hut, read

NASTY = '=<script>&"\x07è'
OFFSET = (600_000.0, 0.0, 0.0)


@pytest.fixture(scope="module")
def building(tmp_path_factory):
    model = hut(NASTY.replace("\x07", ""), offset=OFFSET)
    model.column((0, 3), 0.0, 2.5, (0.3, 0.4), name="Second")
    model.column((4, 3), 0.0, 2.5, (0.3, 0.4), name="Third")
    return read(model, tmp_path_factory.mktemp("bcf"))


def topics(building, folder, findings=(), verification=None, **options):
    """In order: each topic, its selection, its camera and its snapshot."""
    write_bcf(folder / "issues.bcf", building, verification or results_for(building)[1], findings, **options)
    found = []
    with bcfxml.load(folder / "issues.bcf") as archive:
        assert archive.version.version_id == options.get("version", "2.1")
        for handler in archive.topics.values():
            (view,) = handler.viewpoints.values()
            camera = view.visualization_info.perspective_camera
            found.append((handler.topic, view.get_selected_guids() or [], camera, view.snapshot))
    return sorted(found, key=lambda entry: entry[0].index)


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_failures_are_grouped_selected_and_looked_at(building, version, tmp_path):
    elements = by_name(building)
    fault = Finding("gap", Text(NASTY, NASTY), (building.elements[0].guid,), decisive=True)
    found = topics(building, tmp_path, [fault], version=version, snapshot=lambda guids, view: b"PNG" * len(guids))
    assert sorted(len(entry[1]) for entry in found) == [1, 1, 2]
    topic, selected, camera, snapshot = next(entry for entry in found if len(entry[1]) == 2)
    assert topic.title == "Bending: fails (1.25), 2 × IfcColumn, Roof"
    assert "125 > 100 kNm" in topic.description
    assert (set(selected), snapshot) == ({elements["Second"].guid, elements["Third"].guid}, b"PNGPNG")
    eye, direction = (np.array([v.x, v.y, v.z]) for v in (camera.camera_view_point, camera.camera_direction))
    sight = np.add(OFFSET, (2, 3, 1.25)) - eye
    assert sight / np.linalg.norm(sight) == pytest.approx(direction, abs=1e-4)
    assert found[-1][0].title == "Ground: " + NASTY.replace("\x07", "\ufffd")


def test_a_topic_keeps_its_id_when_the_figures_and_the_language_change(building, tmp_path):
    verification = results_for(building)[1]
    worse = {
        guid: replace(verdict, checks=tuple(replace(check, demand=1.1 * check.demand) for check in verdict.checks))
        for guid, verdict in verification.elements.items()
    }
    first = topics(building, tmp_path)
    second = topics(building, tmp_path, verification=replace(verification, elements=worse), language="it")
    assert {entry[0].guid for entry in first} == {entry[0].guid for entry in second}
    assert "verifica non soddisfatta (1,38)" in second[0][0].title


def test_clashes_and_failures_of_the_whole_building(building, tmp_path):
    beam, words = by_name(building)["Beam"], Text("Through", "Attraverso")
    ducts = [replace(beam, guid=letter * 22) for letter in "12"]
    clashes = [Clash(duct.guid[:4], ClashKind.HARD, beam, duct, 0.2, (0, 0, 2.7), words, hit=Hit.BAR) for duct in ducts]
    checks = [
        Check(key, Text("Drift", "Drift"), "7.3.6.1", "SLD", demand, 5, "mm") for key, demand in (("a", 6), ("b", 4))
    ]
    found = topics(building, tmp_path, clashes=clashes, global_checks=checks)
    assert [entry[0].topic_type for entry in found] == ["Error", "Error", "Error", "Clash"]
    assert found[0][0].title == "Drift: fails (1.20)"
    topic, selected, _, _ = found[-1]
    assert (topic.title, topic.priority, selected) == ("Through (+1)", "High", [beam.guid, "1" * 22, "2" * 22])
