"""The data of the viewer: a JSON index and the binary arrays that it points into, compressed together."""

import gzip
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import TypeAdapter

from analysis.model.arrays import Floats
from analysis.model.verdicts import Check
from portante.report import tables, words
from portante.report.colourings import Colouring, analysed_surface, cell_colouring, element_colourings
from portante.report.entries import Entry, bearing_of, size_of
from portante.report.fields import design_fields, force_fields, mode_fields, shape_fields, soil_fields
from portante.report.surface import Surface, numbered_solids, solids_surface
from portante.report.voice import Voice, ratio
from portante.report.words import name_of
from portante.run import Run

Json = dict[str, Any]
_SHAPE_STEPS = 2000
_DROPPED_BITS = 10


class _Arrays:
    def __init__(self) -> None:
        self.data = bytearray()

    def add(self, values: NDArray[Any], dtype: str) -> Json:
        reference = {"array": dtype, "offset": len(self.data), "length": values.size}
        self.data += values.astype(f"<{dtype}").tobytes()
        self.data += bytes(-len(self.data) % 4)
        return reference


def pack_scene(run: Run, entries: Sequence[Entry], say: Voice) -> bytes:
    """The gzip of: the index's length in four bytes, the index, the arrays. The add-ins store it: only add keys."""
    arrays = _Arrays()
    fields = (*design_fields(run), *shape_fields(run), *mode_fields(run), *soil_fields(run), *force_fields(run))
    colourings = (*element_colourings(entries), *(cell_colouring(run, entries, field) for field in fields))
    index = {
        "format": 1,
        "origin": [float(coordinate) for coordinate in run.building.origin],
        "solids": _surface(solids_surface(run.building, range(len(entries))), arrays),
        "mesh": _surface(analysed_surface(run, entries), arrays),
        "colourings": [_colouring(colouring, arrays, say) for colouring in colourings],
        "elements": [_element(run, entry, say) for entry in entries],
        **_clashes(run, arrays, say),
    }
    text = TypeAdapter(Json).dump_json(index, ensure_ascii=True)
    text += b" " * (-len(text) % 4)
    return gzip.compress(len(text).to_bytes(4, "little") + text + arrays.data, compresslevel=2, mtime=0)


def _clashes(run: Run, arrays: _Arrays, say: Voice) -> Json:
    """The faces of `others` are numbered as each clash's `other` says, and those of `overlaps` by their clash."""
    hosts = {element.guid: row for row, element in enumerate(run.building.elements)}
    others = {element: row for row, element in enumerate(dict.fromkeys(clash.other for clash in run.clashes))}
    pieces = ((row, piece) for row, clash in enumerate(run.clashes) for piece in clash.pieces)
    return {
        "others": _surface(numbered_solids((row, element.solid) for element, row in others.items()), arrays),
        "overlaps": _surface(numbered_solids(pieces), arrays),
        "clashes": [
            {
                "text": say(clash.text),
                "host": hosts[clash.host.guid],
                "other": others[clash.other],
                "position": [float(coordinate) for coordinate in clash.position],
            }
            for clash in run.clashes
        ],
    }


def _surface(surface: Surface, arrays: _Arrays) -> Json:
    integers = {"faces": surface.faces, "element": surface.element, "cell": surface.cell, "node": surface.node}
    packed = {name: arrays.add(values, "i4") for name, values in integers.items()}
    return packed | {"vertices": arrays.add(surface.vertices, "f4"), "creases": arrays.add(surface.creases(), "i4")}


def _colouring(colouring: Colouring, arrays: _Arrays, say: Voice) -> Json:
    field = colouring.field
    packed = {
        "id": field.id,
        "group": say(field.group),
        "title": say(field.title),
        "unit": field.unit,
        "perElement": colouring.per_element,
        "legend": [{"label": say(s.label), "colour": s.colour, "hatched": s.hatched} for s in colouring.legend],
        "limits": colouring.limits and [_limit(field.id, value, say) for value in colouring.limits],
        "classes": arrays.add(colouring.classes, "u1"),
        "values": arrays.add(_coarse(field.values), "f4"),
    }
    if field.shape is not None:
        step = max(float(np.abs(field.shape).max(initial=0)), 1e-30) / _SHAPE_STEPS
        packed |= {"shape": arrays.add(np.round(field.shape / step), "i2"), "step": step}
    return packed


def _limit(field: str, value: float, say: Voice) -> str:
    return ratio(value) if field.startswith("utilisation") else say(round(value, 3))


def _coarse(values: Floats) -> NDArray[np.float32]:
    """Four digits are all that is shown, and the rest would not compress."""
    return (values.astype(np.float32).view(np.uint32) >> _DROPPED_BITS << _DROPPED_BITS).view(np.float32)


def _element(run: Run, entry: Entry, say: Voice) -> Json:
    element, verdict, bars = entry.element, entry.verdict, entry.verdict.reinforcement
    shapes = dict.fromkeys(
        ", ".join(filter(None, (f"{say(name_of(part.use, words.USES))} {size_of(part)} mm", bearing_of(part))))
        for part in entry.parts
    )
    return {
        "guid": say(element.guid),
        "name": say(entry.name),
        "ifcClass": say(element.ifc_class),
        "storey": say(element.storey),
        "role": entry.assignment.role,
        "reason": say(entry.assignment.reason),
        "material": say(entry.material_name),
        "parts": "; ".join(shapes),
        "weight": say(round(entry.assignment.weight, 1)),
        "status": entry.status,
        "utilisation": verdict.utilisation,
        "unchecked": entry.why_unchecked and say(entry.why_unchecked),
        "cure": verdict.cure and say(verdict.cure),
        "checks": [_check(check, say) for check in sorted(verdict.checks, key=lambda check: -check.utilisation)],
        "steel": entry.steel_kg,
        "barsNote": bars and say(words.bars_note(bars)),
        "bars": [list(map(say, tables.bar_row(run, entry, group))) for group in bars.groups] if bars else [],
    }


def _check(check: Check, say: Voice) -> Json:
    return {
        "title": say(check.title),
        "clause": say(check.clause),
        "combination": say(check.combination),
        "demand": say(words.quantity(check.demand, check.unit)),
        "capacity": say(words.quantity(check.capacity, check.unit)),
        "utilisation": check.utilisation,
        "formula": say(check.formula),
        "inputs": [say(f"{symbol} = {words.quantity(*value)}") for symbol, value in check.inputs.items()],
        "location": check.location and [float(coordinate) for coordinate in check.location],
    }
