"""Expected values follow from the definitions of the units."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from portante import InputError
from portante.job import units
from portante.job.units import parse_quantity


@pytest.mark.parametrize(
    ("typed", "dimension", "value"),
    [
        (2, units.LENGTH, 2.0),
        ("35 cm", units.LENGTH, 0.35),
        ("-2,5", units.LENGTH, -2.5),
        ("−2,5 m", units.LENGTH, -2.5),
        ("0,500", units.LENGTH, 0.5),
        ("500MM", units.LENGTH, 0.5),
        ("190 daN/m2", units.PRESSURE, 1.9),
        ("190 DAN/MQ", units.PRESSURE, 1.9),
        ("1,9 kN/m²", units.PRESSURE, 1.9),
        ("1,9\u00a0kN / m^2", units.PRESSURE, 1.9),
        ("200 kg/mq", units.PRESSURE, 1.962),
        ("25 N/mm2", units.PRESSURE, 25_000),
        ("25 mpa", units.PRESSURE, 25_000),
        ("1.900 kPa", units.PRESSURE, 1.9),
        ("1.6 daN/cm3", units.FORCE_PER_VOLUME, 16_000),
        ("1,6 daN/cmc", units.FORCE_PER_VOLUME, 16_000),
        ("1,6e4", units.FORCE_PER_VOLUME, 16_000),
        ("16 000 kN/m³", units.FORCE_PER_VOLUME, 16_000),
        ("16'000", units.FORCE_PER_VOLUME, 16_000),
        ("16.000,5", units.FORCE_PER_VOLUME, 16_000.5),
        ("16,000.5", units.FORCE_PER_VOLUME, 16_000.5),
        ("1.600.000 daN/m3", units.FORCE_PER_VOLUME, 16_000),
        ("300 daN/ml", units.LINE_LOAD, 3.0),
        ("1800 daN·m", units.MOMENT, 18.0),
        ("43,122", units.DEGREES, 43.122),
        ("43,122°", units.DEGREES, 43.122),
        ("5 %", units.NUMBER, 0.05),
    ],
)
def test_reads_what_people_type(typed, dimension, value):
    assert parse_quantity(typed, dimension) == value


@pytest.mark.parametrize("typed", ["", "m", "3 kN", "1,2,3", "1..2", "3 4", "1e999", "nan", float("nan"), True, [1]])
def test_refuses_what_is_not_a_length(typed):
    with pytest.raises(InputError, match="is not a length"):
        parse_quantity(typed, units.LENGTH)


@pytest.mark.parametrize(
    ("typed", "cure"),
    [("1,250", "1.25 or 1250"), ("1.000 daN/m2", "1 or 1000"), ("1,255 kPa", "1.2550 or 1255")],
)
def test_refuses_a_mark_that_may_group_thousands(typed, cure):
    with pytest.raises(InputError, match=cure):
        parse_quantity(typed, units.PRESSURE)


def test_a_bare_number_may_have_another_unit():
    assert parse_quantity("450", units.LENGTH, bare="mm") == parse_quantity("45 cm", units.LENGTH, bare="mm") == 0.45


@given(st.integers(-99_999, 99_999), st.sampled_from(".,"), st.sampled_from(list(units.PRESSURE.units)))
def test_any_unit_in_any_case_with_either_decimal_mark(hundredths, mark, unit):
    typed = f"{hundredths / 100:.2f} {unit.swapcase()}".replace(".", mark)
    assert parse_quantity(typed, units.PRESSURE) == pytest.approx(hundredths / 100 * units.PRESSURE.units[unit])
