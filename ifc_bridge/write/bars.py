"""Designed reinforcement as IfcReinforcingBar: one for each row of the bar schedule, with all the row's bars."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from ifcopenshell import entity_instance

from analysis.model.arrays import Floats
from analysis.model.bar_layout import lay_out
from analysis.model.structure import Structure
from analysis.model.verdicts import BarGroup, Verification
from ifc_bridge.write.additions import Additions, label

_ROLES = {"links": "SHEAR", "hoops": "LIGATURE", "ties": "LIGATURE", "studs": "STUD"}


def add_bars(
    new: Additions, elements: Mapping[str, entity_instance], structure: Structure, verification: Verification
) -> None:
    for guid, element in elements.items():
        bars = verification.elements[guid].reinforcement
        # Verified bars with no notation are those that the model already holds.
        if bars is None or (bars.mode == "verified" and not bars.notation):
            continue
        rows = [
            _add_row(new, f"{guid}:{number}", group, lines, bars.steel_grade)
            for number, (group, lines) in enumerate(lay_out(structure.parts, bars))
            if lines
        ]
        if rows:
            new.attach(rows, element, f"{guid}:bars")


def _add_row(new: Additions, key: str, group: BarGroup, lines: Sequence[Floats], grade: str) -> entity_instance:
    paths = [new.add("IfcPolyline", _path(new, line)) for line in lines]
    radius = new.in_units(group.diameter / 2)
    # IFC2X3 demands the range of the sweep, in which each segment counts for one.
    solids = [
        new.add("IfcSweptDiskSolid", path, radius, None, *((0.0, len(path.Points) - 1.0) if new.is_2x3 else ()))
        for path in paths
    ]
    row = new.rooted(
        "IfcReinforcingBar",
        key,
        f"{group.position} {'+' * group.additional}{group.label}",
        ObjectPlacement=new.placement(),
        Representation=new.shape("AdvancedSweptSolid", solids),
        SteelGrade=label(grade),
        NominalDiameter=2 * radius,
        CrossSectionArea=new.in_units(math.pi * group.diameter**2 / 4, "AREAUNIT"),
        BarSurface="TEXTURED",
        **{"BarRole" if new.is_2x3 else "PredefinedType": _ROLES.get(group.position, "MAIN")},
    )
    drawn = sum(float(np.linalg.norm(np.diff(line, axis=0), axis=1).sum()) for line in lines)
    quantities = [
        new.add("IfcQuantityCount", "Count", CountValue=len(lines)),
        new.add("IfcQuantityLength", "Length", LengthValue=new.in_units(group.length or drawn)),
        new.add("IfcQuantityWeight", "Weight", WeightValue=new.in_units(group.kg, "MASSUNIT")),
    ]
    name = "BaseQuantities" if new.is_2x3 else "Qto_ReinforcingElementBaseQuantities"
    new.describe(row, key, new.rooted("IfcElementQuantity", key, name, Quantities=quantities))
    return row


def _path(new: Additions, line: Floats) -> list[entity_instance]:
    if len(line) > 2 and np.allclose(line[0], line[-1], rtol=0, atol=1e-9):
        # A link is opened in the middle of a side: kernels fail on a closed sweep.
        middle, step = (line[0] + line[1]) / 2, (line[1] - line[0]) / 1000
        line = np.vstack([middle + step, line[1:], middle - step])
    return new.points(line)
