"""What is wrong with a file as a file."""

from collections import Counter
from collections.abc import Iterator

import ifcopenshell

from analysis.model.notes import Finding, Text
from ifc_bridge.classes import lineage
from ifc_bridge.source import Source
from ifc_bridge.step import ids_other_than, records
from ifc_bridge.units import project_unit


def file_faults(source: Source, model: ifcopenshell.file) -> Iterator[Finding]:
    name = source.path.name
    lost = ids_other_than(model.entity_names(), source.text)
    written = {record.id: record.ifc_class for record in records(source.text) if record.id in lost} if lost else {}
    unread = Counter(written.values())
    if unread:
        listing = ", ".join(f"{count} {ifc_class}" for ifc_class, count in unread.most_common(5))
        text = Text(
            f"{name} has entities that its schema {model.schema} does not know; they were not read: {listing}.",
            f"{name} ha entità estranee al suo schema {model.schema}, che non sono state lette: {listing}.",
        )
        yield Finding("unread_entities", text, decisive=not all(map(_cannot_be_structure, unread)))
    if missing := sorted(lost - written.keys()):
        text = Text(
            f"{name} is damaged: it refers to {len(missing)} entities that it does not hold, such as #{missing[0]}.",
            f"{name} è danneggiato: rimanda a {len(missing)} entità che non contiene, come #{missing[0]}.",
        )
        yield Finding("missing_entities", text, decisive=True)
    if project_unit(model, "LENGTHUNIT") is None:
        text = Text(
            f"{name} names no unit of length; metres were assumed.",
            f"{name} non indica l'unità di lunghezza; si sono assunti i metri.",
        )
        yield Finding("no_length_unit", text, decisive=True)


def repeated_ids(guids: tuple[str, ...]) -> Finding:
    text = Text(
        f"{len(guids)} elements repeat the GlobalId of another; a suffix after # tells them apart.",
        f"{len(guids)} elementi ripetono il GlobalId di un altro; li distingue un suffisso dopo #.",
    )
    return Finding("repeated_id", text, guids)


def _cannot_be_structure(ifc_class: str) -> bool:
    """Whether another schema knows the class, and as something other than an element or its shape."""
    known = lineage(ifc_class)
    return bool(known) and not known & {"IfcElement", "IfcGeometricRepresentationItem"}
