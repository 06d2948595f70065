"""How much a file's units are in SI."""

import ifcopenshell
import ifcopenshell.util.unit
from ifcopenshell import entity_instance

from ifc_bridge.relations import attribute

_POWERS = {"SQUARE_METRE": 2, "CUBIC_METRE": 3}


def project_unit(model: ifcopenshell.file, unit_type: str) -> entity_instance | None:
    projects = model.by_type("IfcProject")
    assignment = projects[0].UnitsInContext if projects else None
    units = (assignment.Units or ()) if assignment else ()
    return next((unit for unit in units if attribute(unit, "UnitType", None) == unit_type), None)


def project_scale(model: ifcopenshell.file, unit_type: str = "LENGTHUNIT") -> float:
    return scale(project_unit(model, unit_type))


def scale(unit: entity_instance | None) -> float:
    """Metres, kilograms and pascals in one unit. A file that names no unit means SI."""
    if unit is None:
        return 1.0
    if unit.is_a("IfcSIUnit"):
        prefix = ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) ** _POWERS.get(unit.Name, 1)
        return float(prefix / 1000 if unit.Name == "GRAM" else prefix)
    if unit.is_a("IfcConversionBasedUnit"):
        factor = unit.ConversionFactor
        return float(factor.ValueComponent.wrappedValue) * scale(factor.UnitComponent)
    product = 1.0
    for element in attribute(unit, "Elements", None) or ():
        product *= scale(element.Unit) ** element.Exponent
    return product
