"""Cross-sections of bars, in metres."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Section:
    """An IFC parameterised profile: its class, and its dimensions by attribute name."""

    name: str
    ifc_class: str
    dimensions: dict[str, float]


def rectangle(width: float, depth: float) -> Section:
    return Section(f"{width * 1e3:.0f}x{depth * 1e3:.0f}", "IfcRectangleProfileDef", {"XDim": width, "YDim": depth})


def circle(diameter: float) -> Section:
    return Section(f"D{diameter * 1e3:.0f}", "IfcCircleProfileDef", {"Radius": diameter / 2})


def tube(width: float, depth: float, wall: float) -> Section:
    name = f"RHS {depth * 1e3:g}x{width * 1e3:g}x{wall * 1e3:g}"
    return Section(name, "IfcRectangleHollowProfileDef", {"XDim": width, "YDim": depth, "WallThickness": wall})


def i_section(name: str, depth: float, width: float, web: float, flange: float, fillet: float) -> Section:
    dimensions = {"OverallDepth": depth, "OverallWidth": width, "WebThickness": web, "FlangeThickness": flange}
    return Section(name, "IfcIShapeProfileDef", {**dimensions, "FilletRadius": fillet})


# Dimensions of EN 10365.
IPE160 = i_section("IPE160", 0.160, 0.082, 0.0050, 0.0074, 0.009)
IPE200 = i_section("IPE200", 0.200, 0.100, 0.0056, 0.0085, 0.012)
IPE300 = i_section("IPE300", 0.300, 0.150, 0.0071, 0.0107, 0.015)
HEB200 = i_section("HEB200", 0.200, 0.200, 0.0090, 0.0150, 0.018)
