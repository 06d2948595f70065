"""The property sets of a checked element: ours, and the standard ones for concrete."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ifcopenshell import entity_instance

from analysis.model.notes import Language
from analysis.model.structure import Assignment
from analysis.model.verdicts import BarGroup, ElementVerdict, Reinforcement
from ifc_bridge.earlier import CHECK_SET, REINFORCEMENT_SET
from ifc_bridge.properties import definitions_of
from ifc_bridge.write.additions import Additions

Values = Mapping[str, tuple[str, Any]]
"""Property: its type and its value, in metres and kilograms."""

_TEXTS = ("IfcLabel", "IfcText")
_LENGTH = "IfcPositiveLengthMeasure"
_CONCRETE_CLASSES = (
    "IfcBeam", "IfcBuildingElementProxy", "IfcChimney", "IfcColumn", "IfcFooting", "IfcMember", "IfcPile", "IfcPlate",
    "IfcRamp", "IfcRampFlight", "IfcRoof", "IfcSlab", "IfcStair", "IfcStairFlight", "IfcWall",
)  # fmt: skip


def add_check(
    new: Additions, element: entity_instance, verdict: ElementVerdict, provenance: Values, language: Language
) -> None:
    check = verdict.governing
    values = {
        "CheckStatus": ("IfcLabel", verdict.status.value),
        "CheckUtilisation": ("IfcRatioMeasure", verdict.utilisation),
        "GoverningCheck": ("IfcLabel", check and check.id),
        "GoverningCheckTitle": ("IfcText", check and check.title.say(language)),
        "GoverningClause": ("IfcLabel", check and check.clause),
        "GoverningCombination": ("IfcLabel", check and check.combination),
        "NotCheckedReason": ("IfcText", verdict.unchecked and verdict.unchecked.say(language)),
        "Cure": ("IfcText", verdict.cure and verdict.cure.say(language)),
    }
    add_set(new, element, CHECK_SET, {**values, **provenance})


def add_reinforcement(new: Additions, element: entity_instance, bars: Reinforcement, assignment: Assignment) -> None:
    material = assignment.material
    grade = material.grade if material else ""
    ratio = bars.steel_kg / assignment.volume if assignment.volume > 0 else None
    ours = {
        "Mode": ("IfcLabel", bars.mode),
        "Bars": ("IfcText", bars.notation or "; ".join(f"{group.position} {group.label}" for group in bars.groups)),
        "Cover": (_LENGTH, bars.cover or None),
        "Exposure": ("IfcLabel", bars.exposure),
        "SteelGrade": ("IfcLabel", bars.steel_grade),
        "ConcreteClass": ("IfcLabel", grade),
        "ConcreteClassAssumed": ("IfcBoolean", material.strength_assumed if material else None),
        "SteelWeight": ("IfcMassMeasure", bars.steel_kg),
        "SteelPerVolume": ("IfcMassDensityMeasure", ratio),
    }
    add_set(new, element, REINFORCEMENT_SET, {**ours, **dict(_by_position(bars.groups))})
    # In a standard set an assumed class would be taken for a specified one, also by the next check.
    stated = "" if material is None or material.strength_assumed else grade
    # An element may hold one set of a name, and the model's own is never edited.
    present = {definition.Name for definition in definitions_of(element)}
    for name, values in _standard_sets(element, bars, stated, ratio, is_2x3=new.is_2x3):
        given = {key: typed for key, typed in values.items() if typed[1]}
        if given and name not in present:
            add_set(new, element, name, given)


def _by_position(groups: Sequence[BarGroup]) -> Iterator[tuple[str, tuple[str, Any]]]:
    for position in dict.fromkeys(group.position for group in groups):
        if (lightest := _lightest(groups, position)) is not None:
            name = position.title().replace("_", "")
            yield f"{name}Diameter", (_LENGTH, lightest.diameter)
            yield f"{name}AreaPerMetre" if lightest.spacing else f"{name}Area", ("IfcAreaMeasure", _area(lightest))


def _lightest(groups: Sequence[BarGroup], position: str) -> BarGroup | None:
    """What the element has everywhere, without local additions."""
    return min((g for g in groups if g.position == position and not g.additional), key=_area, default=None)


def _area(group: BarGroup) -> float:
    bars = (group.legs or 1) / group.spacing if group.spacing else group.count or 0
    return bars * math.pi * group.diameter**2 / 4


def _standard_sets(
    element: entity_instance, bars: Reinforcement, grade: str, ratio: float | None, *, is_2x3: bool
) -> Iterator[tuple[str, Values]]:
    if not any(map(element.is_a, _CONCRETE_CLASSES)):
        return
    links = _lightest(bars.groups, "links") if any(group.count for group in bars.groups) else None
    general: dict[str, tuple[str, Any]] = {
        "ConcreteCoverAtMainBars": (_LENGTH, bars.cover + (links.diameter if links else 0.0)),
        "ConcreteCoverAtLinks": (_LENGTH, links and bars.cover),
        "EnvironmentalClass" if is_2x3 else "ExposureClass": ("IfcLabel", bars.exposure),
    }
    if not is_2x3:
        general["StrengthClass"] = ("IfcLabel", grade)
        general["ConcreteCover"] = (_LENGTH, bars.cover)
        general["ReinforcementStrengthClass"] = ("IfcLabel", bars.steel_grade)
        general["ReinforcementVolumeRatio"] = ("IfcMassDensityMeasure", ratio)
    yield "Pset_ConcreteElementGeneral", general
    for ifc_class, (name, pitches) in _pitches(bars.groups).items():
        if element.is_a(ifc_class):
            yield f"Pset_ReinforcementBarPitchOf{name}", {key: (_LENGTH, pitch) for key, pitch in pitches.items()}


def _pitches(groups: Sequence[BarGroup]) -> dict[str, tuple[str, dict[str, float | None]]]:
    def widest(*positions: str) -> float | None:
        return max(
            (g.spacing for g in groups if g.position in positions and g.spacing and not g.additional), default=None
        )

    x, y = ("bottom_x", "top_x"), ("bottom_y", "top_y")
    top, lower = widest("top_x", "top_y"), widest("bottom_x", "bottom_y")
    # Long and short mean nothing on an irregular slab: each face gives the wider pitch of its two directions.
    slab = {
        f"{span}{strip}{face}BarPitch": pitch
        for span in ("Long", "Short")
        for face, pitch in (("Top", top), ("Lower", lower))
        for strip in ("Outside", "InsideCenter", "InsideEnd")
    }
    return {
        "IfcWall": ("Wall", {"HorizontalBarPitch": widest(*x), "VerticalBarPitch": widest(*y)}),
        "IfcSlab": ("Slab", slab),
        "IfcBeam": ("Beam", {"StirrupBarPitch": widest("links")}),
        "IfcColumn": ("Column", {"HoopBarPitch": widest("links", "hoops")}),
        "IfcFooting": ("ContinuousFooting", {"CrossingUpperBarPitch": top, "CrossingLowerBarPitch": lower}),
    }


def add_set(new: Additions, element: entity_instance, name: str, values: Values) -> None:
    # FreeCAD 1.0 stops reading at a property with no value: a missing text is empty, a missing number left out.
    filled = {key: (kind, "" if value is None and kind in _TEXTS else value) for key, (kind, value) in values.items()}
    new.add_set(element, name, {key: typed for key, typed in filled.items() if typed[1] is not None})
