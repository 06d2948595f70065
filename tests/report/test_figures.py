"""Numbers, scales and estimates."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from portante.clock import Clock
from portante.inputs import gather
from portante.pipeline import run_check
from portante.report.document.estimates import estimates
from portante.report.entries import bearing_of, entries_of, size_of
from portante.report.fields import force_fields
from portante.report.palette import scale_for
from portante.report.voice import ratio
from samples.builder import Builder, box
from tests.report.handmade import handmade_run


@given(st.floats(0, 999))
def test_a_utilisation_reads_over_one_exactly_when_it_fails(utilisation):
    assert (float(ratio(utilisation).replace("∞", "inf")) > 1) == (utilisation > 1)


@given(st.lists(st.floats(-1e7, 1e7) | st.just(np.nan), max_size=30))
def test_every_value_has_a_colour_and_a_label_in_order(values):
    values = np.sort(np.array(values, dtype=float))
    scale = scale_for(values)
    classes = scale.classify(values)[~np.isnan(values)]
    assert len(scale.labels) == len(scale.colours)
    assert np.all((classes >= 0) & (classes < len(scale.colours)))
    assert np.all(np.diff(classes) >= 0)


def test_a_round_section_is_told_by_its_diameter():
    column = handmade_run().structure.parts[2]
    assert size_of(column) == "400 × 400"
    assert size_of(replace(column, section=shapely.Point(0, 0).buffer(0.3, quad_segs=5))) == "Ø600"


def test_envelopes_are_of_the_combinations():
    fields = {field.id: field.values for field in force_fields(handmade_run())}
    # The first shell's centre is at x = 0.5, where G1 gives 10.5; the combinations are 1.3 G1 + 1.5 Q, and G1 alone.
    assert [fields[f"plate-Mx-{key}"][0] for key in ("permanent", "max", "min")] == pytest.approx([10.5, 21.525, 10.5])


def test_hand_estimates_meet_statics_on_a_hinged_slab_between_two_walls(tmp_path):
    model = Builder(rotation=30)
    for x in (0.0, 5.0):
        model.wall((x, 0), (x, 3), 0.0, 3.0, 0.2, load_bearing=True)
    model.slab(box(-0.1, 0, 5.1, 3), 3.2, 0.2, load_bearing=True)
    model.write(tmp_path / "bridge.ifc")
    job = {"building": {"finishes": 0}, "mesh": {"size": 0.3}, "elements": [{"select": "IfcSlab", "joints": "hinged"}]}
    run = run_check(gather(tmp_path / "bridge.ifc", job), Clock())
    weight, left, right, moment = (row[2:4] for row in estimates(run, entries_of(run)).rows[:4])
    # Closed form. The walls are cut 1.46 m up, to within half a shell's height.
    assert weight == pytest.approx([25 * 0.2 * 3 * (2 * 3 + 5.2)] * 2)
    assert [*left, *right] == pytest.approx([25 * 0.2 * 3 * (2.6 + 3 - 1.46)] * 4, rel=0.05)
    assert moment == pytest.approx([5 * 5**2 / 8] * 2, rel=0.05)
    assert {bearing_of(part) for part in run.structure.parts} == {"", "x ∠ X = 30°"}
