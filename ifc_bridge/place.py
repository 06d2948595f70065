"""Where a building stands: its site and its storeys."""

import ifcopenshell
import ifcopenshell.util.placement

from analysis.model.building import Storey
from ifc_bridge.units import project_scale

_PLAUSIBLE_ALTITUDE = (-450.0, 6000.0)


def read_site(model: ifcopenshell.file) -> tuple[float, float, float | None] | None:
    """Latitude, longitude and altitude."""
    for site in model.by_type("IfcSite"):
        latitude, longitude = _degrees(site.RefLatitude), _degrees(site.RefLongitude)
        if (latitude or longitude) and abs(latitude) <= 90 and abs(longitude) <= 180:
            altitude = None if site.RefElevation is None else site.RefElevation * project_scale(model) + 0.0
            plausible = altitude is not None and _PLAUSIBLE_ALTITUDE[0] <= altitude <= _PLAUSIBLE_ALTITUDE[1]
            return latitude, longitude, altitude if plausible else None
    return None


def read_storeys(model: ifcopenshell.file) -> list[Storey]:
    """Placements are in the frame of the solids; the Elevation attribute is used only when they tell nothing."""
    entities = model.by_type("IfcBuildingStorey")
    levels = [ifcopenshell.util.placement.get_local_placement(storey.ObjectPlacement)[2, 3] for storey in entities]
    stated = [storey.Elevation or 0.0 for storey in entities]
    if len(set(levels)) == 1 and len(set(stated)) > 1:
        levels = [level + elevation for level, elevation in zip(levels, stated, strict=True)]
    metres = project_scale(model)

    def in_metres(length: float) -> float:
        return round(float(length) * metres, 6) + 0.0

    return [
        Storey(storey.Name or "", in_metres(level), None if storey.Elevation is None else in_metres(storey.Elevation))
        for storey, level in zip(entities, levels, strict=True)
    ]


def _degrees(angle: tuple[int, ...] | None) -> float:
    """Degrees, minutes, seconds and millionths. Some exporters put the sign on the first alone."""
    parts = angle or ()
    size = sum(abs(part) / per_degree for part, per_degree in zip(parts, (1, 60, 3600, 3.6e9), strict=False))
    return -size if any(part < 0 for part in parts) else size
