"""Bars drawn in the model must give what the same bars give when they are typed."""

import numpy as np
import pytest

from analysis.model.rebar import ModelledBar
from portante import pipeline
from portante.clock import Clock
from portante.inputs import gather
from tests.concrete import models
from tests.concrete.models import checks, failed


def drawn(model, lines, grade="B450C"):
    origin = model.solved.building.origin
    return tuple(
        ModelledBar(str(n), size / 1e3, np.subtract(points, origin), grade) for n, (size, points) in enumerate(lines)
    )


def beam_bars(start=0.0, end=6.0):
    bottom = [(20, [(start, y, 3.053), (end, y, 3.053)]) for y in np.linspace(-0.097, 0.097, 5)]
    top = [(12, [(0, y, 3.451), (6, y, 3.451)]) for y in (-0.101, 0.101)]
    corners = [(-0.111, 3.039), (0.111, 3.039), (0.111, 3.461), (-0.111, 3.461), (-0.111, 3.039)]
    return bottom + top + [(8, [(x, y, z) for y, z in corners]) for x in np.arange(0.2, 5.8, 0.15)]


def test_a_beam():
    model = models.simple_beam()
    found = model.verdicts(modelled=drawn(model, beam_bars()))
    typed = checks(model.verdicts({"Beam": "bottom 5Ø20; top 2Ø12; links Ø8/150"})["Beam"])
    assert (found["Beam"].status, found["Beam"].reinforcement.mode) == ("pass", "verified")
    assert found["Beam"].reinforcement.cover == pytest.approx(0.035)
    for name in ("bending", "shear", "steel_stress"):
        assert checks(found["Beam"])[name].utilisation == pytest.approx(typed[name].utilisation, rel=0.01)
    assert found["Left"].reinforcement.mode == "designed"


def test_bars_count_only_where_they_are_anchored():
    model = models.simple_beam()
    assert "bending" in failed(model.verdicts(modelled=drawn(model, beam_bars(0.45, 5.55)))["Beam"])


def slab_bars(gap=()):
    along = [y for y in np.arange(0.0625, 2, 0.125) if not (gap and gap[0] < y < gap[1])]
    lines = [(14, [(-0.05, y, 3.037), (5.05, y, 3.037)]) for y in along]
    lines += [(8, [(-0.05, y, 3.166), (5.05, y, 3.166)]) for y in np.arange(0.1, 2, 0.2)]
    return lines + [(8, [(x, 0.04, z), (x, 1.96, z)]) for x in np.arange(0, 5.1, 0.2) for z in (3.048, 3.158)]


def test_a_slab():
    model = models.one_way_slab()
    found = model.verdicts(modelled=drawn(model, slab_bars()))["Slab"]
    typed = model.verdicts({"Slab": "bottom_x Ø14/125; bottom_y Ø8/200; top Ø8/200"})["Slab"]
    assert sorted(found.reinforcement.notation.split("; ")) == sorted(typed.reinforcement.notation.split("; "))
    assert checks(found)["bending"].utilisation == pytest.approx(checks(typed)["bending"].utilisation, rel=0.01)
    assert "bending" in failed(model.verdicts(modelled=drawn(model, slab_bars(gap=(0.6, 1.4))))["Slab"])


def test_an_unknown_grade_is_not_guessed():
    model = models.simple_beam()
    bars = drawn(model, beam_bars(), "Grade 40")
    assert "bar_steel" in model.verdicts(modelled=bars)["Beam"].unchecked.en
    assert (
        model.verdicts(defaults=models.Choices(steel="FeB38k"), modelled=bars)["Beam"].reinforcement.steel_grade
        == "FeB38k"
    )


def test_the_bars_of_a_public_model_are_verified(shared):
    solved = pipeline.solve(gather(shared / "ifc" / "allplan_rebar.ifc", {}), Clock())
    found = models.Model(solved).verification(modelled=solved.building.bars).elements.values()
    assert [(each.reinforcement.mode, each.reinforcement.steel_grade) for each in found] == [("verified", "B500B")] * 5
    # The footing's four layers are 14 or 15 bars of 12 mm, 150 mm apart.
    layers = [[group.label for group in each.reinforcement.groups] for each in found]
    assert ["Ø12/150"] * 4 in layers


@pytest.mark.parametrize(("lap", "holds"), [(0.9, True), (0.3, False)])
def test_a_lap_carries_the_force_only_if_it_is_long_enough(lap, holds):
    model, lines = models.one_way_slab(), []
    for size, (start, end) in slab_bars():
        _, y, z = start
        halves = [(size, [start, (2.5 + lap / 2, y, z)]), (size, [(2.5 - lap / 2, y + 0.014, z), (5.05, y + 0.014, z)])]
        lines += halves if size == 14 else [(size, [start, end])]
    assert ("bending" not in failed(model.verdicts(modelled=drawn(model, lines))["Slab"])) == holds
