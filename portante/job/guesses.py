"""What the idealiser decided about each element, in groups, as the keys of [[elements]] that would say the same."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from analysis.model.building import Building, Element
from analysis.model.choices import FloorType, Role
from analysis.model.materials import Family, Material
from analysis.model.notes import Text
from analysis.model.structure import Assignment, Plate, Structure, Use
from portante.job.selecting import Matcher, general_class, selectors_for

_MAX_REASONS = 3
_Values = dict[str, str | float]


@dataclass(frozen=True)
class Guess:
    title: str
    selector: str
    values: Mapping[str, str | float]
    reasons: tuple[Text, ...]
    strength_assumed: bool


def guesses(building: Building, structure: Structure | None, match: Matcher) -> list[Guess]:
    """Structure first. With no structure found, every solid is listed as ignored, for the user to correct."""
    assignments = {each.guid: each for each in structure.assignments} if structure else {}
    of_parts = _values_of_parts(structure) if structure else {}
    values: dict[str, _Values] = {}
    groups: defaultdict[tuple[object, ...], list[Element]] = defaultdict(list)
    for element in building.elements:
        if element.solid is not None:
            assignment = assignments.get(element.guid)
            own = values[element.guid] = _values(assignment) | of_parts.get(element.guid, {})
            rank = list(Role).index(Role(str(own["role"])))
            groups[rank, general_class(element), _material_name(element), _is_assumed(assignment), str(own)].append(
                element
            )
    ordered = [groups[key] for key in sorted(groups)]
    selectors = selectors_for([frozenset(each.guid for each in group) for group in ordered], building.elements, match)
    return [
        Guess(
            _title(group),
            selector,
            values[group[0].guid],
            _reasons([assignments[each.guid] for each in group if each.guid in assignments]),
            _is_assumed(assignments.get(group[0].guid)),
        )
        for group, selector in zip(ordered, selectors, strict=True)
    ]


def _values(assignment: Assignment | None) -> _Values:
    if assignment is None:
        return {"role": Role.IGNORED.value}
    if assignment.role is Role.STRUCTURAL and assignment.material:
        return {"role": assignment.role.value, "material": _grade(assignment.material)}
    return {"role": assignment.role.value}


def _values_of_parts(structure: Structure) -> dict[str, _Values]:
    values: defaultdict[str, _Values] = defaultdict(dict)
    for part in structure.parts:
        if isinstance(part, Plate) and part.ribs:
            x, y, _ = part.frame.axes[0]
            values[part.guid] |= {
                "floor": part.ribs.floor.value,
                "span": round(math.degrees(math.atan2(y, x)), 1) % 180,
            }
        elif isinstance(part, Plate) and part.use in (Use.FLOOR, Use.ROOF):
            values[part.guid].setdefault("floor", FloorType.SOLID.value)
    for support in structure.supports:
        values[structure.parts[support.part].guid]["support"] = support.kind
    return values


def _grade(material: Material) -> str:
    """A strength or a timber class, such as C30, can be told from concrete only by its family."""
    is_plain = material.family is not Family.TIMBER and material.grade and "MPa" not in material.grade
    return material.grade if is_plain else f"{material.family.value} {material.grade}".strip()


def _is_assumed(assignment: Assignment | None) -> bool:
    return bool(assignment and assignment.material and assignment.material.strength_assumed)


def _material_name(element: Element) -> str:
    return element.material.name if element.material else ""


def _title(group: Sequence[Element]) -> str:
    first = group[0]
    names = ", ".join(list(dict.fromkeys(element.name for element in group if element.name))[:2])
    return " | ".join(filter(None, (f"{len(group)} x {general_class(first)}", _material_name(first), names)))


def _reasons(assignments: Sequence[Assignment]) -> tuple[Text, ...]:
    return tuple(reason for reason, _ in Counter(each.reason for each in assignments).most_common(_MAX_REASONS))
