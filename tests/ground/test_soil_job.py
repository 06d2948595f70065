import pytest

from analysis.model.notes import InputError
from tests.ground.sites import SAND, pad, run


@pytest.mark.parametrize(
    ("job", "words"),
    [
        ({"soil": {"layers": [SAND | {"friction_angle": 75}]}}, "between 5 and 50"),
        ({"soil": {"layers": [SAND | {"friction_angle": 0.56}]}}, "between 5 and 50"),
        ({"soil": {"layers": [SAND | {"unit_weight": 1900}]}}, "unit_weight"),
        ({"soil": {"layers": [SAND | {"modulus": 30}]}}, "modulus"),
        ({"soil": {"layers": [SAND | {"cohesion": -5}]}}, "cohesion"),
        ({"soil": {"layers": [SAND | {"saturated_weight": 11}]}}, "submerged"),
        ({"soil": {"layers": [{"unit_weight": 19}]}}, "needs a strength"),
        ({"soil": {"layers": [{"unit_weight": 19, "cohesion": 50, "undrained_strength": 50}]}}, "friction_angle"),
        ({"soil": {"layers": [SAND, SAND]}}, "last layer"),
        ({"soil": {"approach": 3}}, "approach"),
        ({"soil": {"boreholes": 0}}, "boreholes"),
        ({"anchors": [{"select": "IfcWall", "resistance": 100}]}, "resistance_per_metre"),
        ({"anchors": [{"select": "IfcColumn", "resistance_per_metre": 100}]}, "no bearing wall"),
        ({"anchors": [{"at": [30, 0], "resistance": 100}]}, "under no foundation"),
    ],
)
def test_impossible_ground_is_refused(job, words):
    with pytest.raises(InputError, match=words):
        run(pad(), **job)
