"""Finding and removing what an earlier check wrote, also after another program has renumbered the file."""

import re
from collections import defaultdict
from collections.abc import Mapping

from ifc_bridge.classes import lineage
from ifc_bridge.step import STRING, Record, records, without_references

MARK = "Written by Portante"
"""The description of every rooted entity that we write, and the name of the styled items."""

CHECK_SET, REINFORCEMENT_SET = "Portante_Check", "Portante_Reinforcement"

_NAMED = re.compile(rf"\s*\(\s*{STRING}\s*,\s*(?:#\d+|\$)\s*,\s*((?:{STRING})+|\$)\s*,\s*((?:{STRING})+|\$)")
_SIDE = re.compile(r"\([\s#\d,]+\)|#\d+")
# These belong to the model even when nothing but our entities points at them.
_BORROWED = ("IFCGEOMETRICREPRESENTATIONCONTEXT", "IFCGEOMETRICREPRESENTATIONSUBCONTEXT")


def without_results(text: str) -> str:
    if f"'{MARK}'" not in text and "'Portante_" not in text:
        return text
    by_id = {record.id: record for record in records(text)}
    references = {key: record.references for key, record in by_id.items()}
    users = defaultdict(set)
    for key, targets in references.items():
        for target in targets:
            users[target].add(key)
    ours = {key for key, record in by_id.items() if _is_ours(record)}
    ours |= {user for key in ours for user in users[key] if _is_left_empty(by_id[user], ours)}
    pending = list(ours)
    while pending:
        for target in references[pending.pop()]:
            if target in by_id and target not in ours and _is_owned(by_id[target]) and users[target] <= ours:
                ours.add(target)
                pending.append(target)
    return _cut(text, by_id, ours, edited={user for key in ours for user in users[key]} - ours)


def _is_ours(record: Record) -> bool:
    if record.ifc_class == "IFCSTYLEDITEM":
        return f"'{MARK}'" in record.arguments
    named = _NAMED.match(record.arguments) if _is_rooted(record.ifc_class) else None
    if named is None:
        return False
    name, description = named[1].strip("'"), named[2].strip("'")
    return description == MARK or (record.ifc_class == "IFCPROPERTYSET" and name in (CHECK_SET, REINFORCEMENT_SET))


def _is_owned(record: Record) -> bool:
    return record.ifc_class not in _BORROWED and not _is_rooted(record.ifc_class)


def _is_rooted(ifc_class: str) -> bool:
    return "IfcRoot" in lineage(ifc_class)


def _is_left_empty(record: Record, ours: set[int]) -> bool:
    """Whether it is a relationship with nothing but our entities on one side."""
    if not record.ifc_class.startswith("IFCREL"):
        return False
    sides = _SIDE.findall(re.sub(STRING, "", record.arguments))
    return any({int(digits) for digits in re.findall(r"\d+", side)} <= ours for side in sides)


def _cut(text: str, by_id: Mapping[int, Record], ours: set[int], edited: set[int]) -> str:
    pieces, position = [], 0
    for record in sorted((by_id[key] for key in ours | edited), key=lambda record: record.span):
        start, end = record.span
        pieces += [text[position:start], without_references(text[start:end], ours) if record.id in edited else ""]
        position = end
    return "".join([*pieces, text[position:]])
