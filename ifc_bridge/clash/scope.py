"""Which elements take part in the search for clashes."""

from collections.abc import Iterator, Sequence

import numpy as np

from analysis.model.building import Building, Element, Kind
from analysis.model.choices import Role
from analysis.model.notes import Finding, Text
from ifc_bridge.classes import lineage

MEMBER_KINDS = frozenset(
    {
        Kind.WALL,
        Kind.SLAB,
        Kind.ROOF,
        Kind.BEAM,
        Kind.COLUMN,
        Kind.MEMBER,
        Kind.PLATE,
        Kind.FOOTING,
        Kind.PILE,
        Kind.STAIR,
    }
)
# These are meant to lie in the structure or around it.
_EMBEDDED_CLASSES = {
    "IfcElementComponent",
    "IfcGeographicElement",
    "IfcEarthworksElement",
    "IfcGeotechnicalElement",
}
_FINISH_HINTS = {"screed", "finish", "paving", "insulation", "ceiling"}


def is_host(element: Element, role: Role) -> bool:
    """The structure and the partitions. Services are laid in finishes on purpose."""
    is_partition = role is Role.LOAD and element.kind in MEMBER_KINDS and not element.name_hints & _FINISH_HINTS
    return role is Role.STRUCTURAL or is_partition


def is_obstacle(element: Element, *, only_services: bool) -> bool:
    classes = lineage(element.ifc_class)
    if only_services:
        return "IfcDistributionElement" in classes
    is_embedded = bool(classes & _EMBEDDED_CLASSES) and "IfcBuildingElementPart" not in classes
    return not (is_embedded or element.predefined_type.startswith("PROVISIONFOR") or "terrain" in element.name_hints)


def out_of_reach(name: str, others: Sequence[Element], building: Building) -> Iterator[Finding]:
    """A model that is empty, or placed elsewhere, has no clashes: that must not read as good news."""
    theirs, ours = ([e.solid.vertices for e in elements if e.solid] for elements in (others, building.elements))
    if not theirs:
        text = Text(
            f"{name} holds no solids to test for clashes.", f"{name} non contiene solidi da cui cercare interferenze."
        )
        yield Finding("clash_model_empty", text, decisive=True)
    elif ours:
        first, second = np.vstack(theirs), np.vstack(ours)
        gaps = np.maximum(first.min(axis=0) - second.max(axis=0), second.min(axis=0) - first.max(axis=0))
        if (gap := float(gaps.max())) > np.ptp(second, axis=0).max():
            text = Text(
                f"{name} lies {gap:.0f} m from the building, so nothing can clash: export both from the same origin.",
                f"{name} dista {gap:.0f} m dall'edificio, e non può interferire: esportarli con la stessa origine.",
            )
            yield Finding("clash_model_apart", text, decisive=True)
