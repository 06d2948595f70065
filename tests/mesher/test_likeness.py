"""What is shared between like solids is what each would get on its own."""

import numpy as np
import pytest

from ifc_bridge import read_building
from mesher import fitting, idealise, likeness
from samples.builder import Builder, box


@pytest.fixture(scope="module")
def tower(tmp_path_factory):
    """Three like storeys, but for a column a millimetre wider and a beam a centimetre lower."""
    model = Builder("Tower")
    for storey in range(3):
        base = 3.1 * storey
        model.slab(box(-0.2, -0.2, 4.2, 3.2), base + 3.1, 0.2)
        for x, y in ((0, 0), (4, 0), (0, 3), (4, 3)):
            model.column((x, y), base, 3.1, (0.401 if (storey, x, y) == (1, 4, 3) else 0.4, 0.4))
        level = base + (2.84 if storey == 2 else 2.85)
        model.beam((0, 0, level), (4, 0, level), (0.3, 0.5))
    return read_building([model.write(tmp_path_factory.mktemp("tower") / "tower.ifc")])


def figures(structure):
    parts = [(*part.frame.origin, part.volume, part.weight) for part in structure.parts]
    return np.array(parts), np.array([(*joint.parts, *joint.line.ravel()) for joint in structure.joints])


def test_like_solids_are_fitted_once_and_give_the_same_structure(tower, monkeypatch):
    fits, best = [], fitting._best
    monkeypatch.setattr(fitting, "_best", lambda *arguments: fits.append(1) or best(*arguments))
    shared = figures(idealise(tower))
    assert len(fits) == 4

    fits.clear()
    for module in ("mesher.fitting.repeats", "mesher.prisms"):
        monkeypatch.setattr(f"{module}.form_of", lambda *_: object())
    for one, other in zip(shared, figures(idealise(tower)), strict=True):
        assert one == pytest.approx(other, abs=1e-8)
    assert len(fits) == 18


def test_a_nanometre_tells_forms_apart_and_round_off_does_not():
    assert likeness.form_of([0.1 + 0.2, -1e-17]) == likeness.form_of([0.3, 0.0]) != likeness.form_of([0.3, 1e-9])
