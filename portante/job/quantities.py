"""The types of numbers in a job file. Each holds m, kN or kPa, whatever unit was typed."""

from functools import partial
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from analysis.model.notes import InputError
from portante.job import units


def quantity(dimension: units.Dimension) -> BeforeValidator:
    return BeforeValidator(partial(units.parse_quantity, dimension=dimension))


def between(low: float, high: float, unit: str = "") -> AfterValidator:
    """Refuses what no building has. The bounds are included, and are in the unit of a bare number."""
    suffix = f" {unit}" if unit else ""

    def check(value: float) -> float:
        if low <= value <= high:
            return value
        raise InputError(
            f"{value:g}{suffix} is not between {low:g} and {high:g}{suffix}",
            f"{value:g}{suffix} non è compreso tra {low:g} e {high:g}{suffix}",
        )

    return AfterValidator(check)


Number = Annotated[float, quantity(units.NUMBER)]
Length = Annotated[float, quantity(units.LENGTH)]
Force = Annotated[float, quantity(units.FORCE)]
LineLoad = Annotated[float, quantity(units.LINE_LOAD)]
Pressure = Annotated[float, quantity(units.PRESSURE)]
ForcePerVolume = Annotated[float, quantity(units.FORCE_PER_VOLUME)]
Moment = Annotated[float, quantity(units.MOMENT)]
Degrees = Annotated[float, quantity(units.DEGREES)]
Temperature = Annotated[float, quantity(units.TEMPERATURE)]
Seconds = Annotated[float, quantity(units.SECONDS)]
Years = Annotated[float, quantity(units.YEARS)]
Speed = Annotated[float, quantity(units.SPEED)]
