from dataclasses import replace

import pytest

from analysis.model.materials import Family
from tests.actions.models import AQUILA, CONCRETE, analysed, frame, house
from tests.actions.test_weather import WIND, gabled

TANK = {"liquids": [{"name": "water", "level": 2}]}


@pytest.mark.parametrize(
    ("words", "model", "applies", "does_not"),
    [
        ("friction", frame, {"site": WIND}, {}),
        ("canopy", frame, {"site": WIND, "building": {"envelope": "open"}}, {"site": WIND}),
        ("valleys", lambda size: gabled(6)[0], {"site": {"snow_load": 1}}, {}),
        ("eaves", frame, {"site": {"snow_load": 1, "altitude": 900}}, {"site": {"snow_load": 1, "altitude": 700}}),
        ("infill", frame, {"site": AQUILA}, {}),
        ("sloshing", lambda size: house(size=size).slab("base", (0, 8), (0, 6), 0), TANK | {"site": AQUILA}, TANK),
        ("schemes 2 to 6", house, {"ground": {"level": 7}, "traffic": {"direction": "x"}}, {}),
    ],
)
def test_what_is_not_applied_is_said_where_it_could_matter(words, model, applies, does_not):
    def is_said(tables):
        built = model(size=1.0)
        built.ground = tables.get("ground", {}).get("level", 0.0)
        return any(words in text.en for text in analysed(built, **tables).not_covered)

    assert is_said(applies)
    assert not is_said(does_not)


@pytest.mark.parametrize(("family", "is_said"), [(Family.MASONRY, True), (Family.STEEL, False)])
def test_only_masonry_shares_the_relief_of_cracked_concrete(family, is_said):
    model = house(storeys=1, size=1.0)
    model.parts[0] = replace(model.parts[0], material=replace(CONCRETE, family=family))
    omitted = analysed(model, building={"temperature": 10}).not_covered
    assert any("full stiffness" in text.en for text in omitted) is is_said
