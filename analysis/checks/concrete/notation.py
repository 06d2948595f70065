"""Bars as text, in the job file and in our property set: `bottom 3Ø16; top +2Ø16 at 0 1.5; links 2xØ8/150`."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from analysis.model.arrays import MM
from analysis.model.notes import InputError
from analysis.model.verdicts import BarGroup

LAYERS = ("bottom_x", "top_x", "bottom_y", "top_y")
_SHORTHANDS = {
    "": LAYERS,
    "bottom": ("bottom_x", "bottom_y"),
    "top": ("top_x", "top_y"),
    "x": LAYERS[:2],
    "horizontal": LAYERS[:2],
    "y": LAYERS[2:],
    "vertical": LAYERS[2:],
}
_SPACED = {*LAYERS, *_SHORTHANDS, "links", "studs", "hoops", "ties"}
_COUNTED = {"", "bottom", "top", "side", "longitudinal", "diagonal"}
_GROUP = re.compile(
    r"(?P<position>[a-z_]+\s+)?(?P<additional>\+)?\s*(?:(?P<count>\d{1,4})\s*)?(?:(?P<legs>(?<!\d)\d{1,3})?(?P<by>[x×])\s*)?"
    r"(?:ø|φ|⌀|fi|d)?\s*(?P<diameter>\d{1,2}(?:\.\d)?)\s*(?:/\s*(?P<spacing>\d{1,4}(?:\.\d)?))?"
    r"(?:\s+at(?P<zone>(?:\s+-?\d{1,6}(?:\.\d+)?)+))?(?:\s+part\s+(?P<part>\d{1,4}))?"
)
EVERY_PART = -1


def write(groups: Iterable[BarGroup], parts: Sequence[int]) -> str:
    """`parts` are the element's, in order."""
    return "; ".join(
        _written(group) + (f" part {parts.index(group.part) + 1}" if len(parts) > 1 else "") for group in groups
    )


def _written(group: BarGroup) -> str:
    count = f"{group.count}" if group.count else ""
    legs = f"{' ' if count else ''}{group.legs}x" if group.legs else ""
    spacing = f"/{round(group.spacing / MM, 1):g}" if group.spacing else ""
    zone = " at " + " ".join(f"{round(end, 3) + 0.0:g}" for end in group.zone) if group.zone else ""
    return f"{group.position} {'+' * group.additional}{count}{legs}Ø{group.diameter / MM:g}{spacing}{zone}"


def read(text: str) -> tuple[BarGroup, ...]:
    """A group's `part` is its place among the element's parts, or EVERY_PART."""
    groups = tuple(group for item in re.split(r"[;\n]", text) if item.strip() for group in _read_group(item.strip()))
    if not groups:
        raise _refusal(text, "it names no bars", "non indica alcuna barra")
    return groups


def _read_group(text: str) -> list[BarGroup]:
    match = _GROUP.fullmatch(text.lower())
    if match is None or (match["count"] and match.end("count") == match.start("diameter") and not match["spacing"]):
        raise _refusal(text, "it is not understood", "non è comprensibile")
    position = (match["position"] or "").strip()
    count, legs = (int(match[key]) if match[key] else None for key in ("count", "legs"))
    diameter = float(match["diameter"])
    if match["count"] and match.end("count") == match.start("diameter"):
        count, diameter = None, float(match["count"] + match["diameter"])
    if match["by"] and legs is None and match["spacing"]:
        count, legs = None, count
    group = BarGroup(
        position,
        diameter * MM,
        kg=0.0,
        spacing=float(match["spacing"]) * MM if match["spacing"] else None,
        count=count,
        legs=legs,
        additional=bool(match["additional"]),
        zone=tuple(map(float, (match["zone"] or "").split())),
        part=int(match["part"]) - 1 if match["part"] else EVERY_PART,
    )
    _refuse_impossible(text, group, has_spacing=bool(match["spacing"]))
    if group.spacing is None:
        return [replace(group, position=position or "longitudinal")]
    return [replace(group, position=layer) for layer in _SHORTHANDS.get(position, (position,))]


def _refuse_impossible(text: str, group: BarGroup, has_spacing: bool) -> None:
    if group.position not in _SPACED | _COUNTED:
        known = ", ".join(sorted((_SPACED | _COUNTED) - {""}))
        raise _refusal(text, f"the position is not one of {known}", f"la posizione non è una tra {known}")
    if not 4 * MM <= group.diameter <= 50 * MM:
        raise _refusal(text, "the diameter is not between 4 and 50 mm", "il diametro non è compreso tra 4 e 50 mm")
    if has_spacing and not 40 * MM <= (group.spacing or 0) <= 2.0:
        raise _refusal(text, "spacing is in mm, from 40 to 2000", "il passo è in mm, da 40 a 2000")
    if group.position not in (_SPACED if has_spacing else _COUNTED) or not (has_spacing or group.count):
        raise _refusal(text, "it needs a count or a spacing, as fits its position", "manca il numero o il passo")
    if has_spacing and (group.position == "studs") != bool(group.count and group.legs):
        raise _refusal(
            text, "studs alone take a total and a number per ring", "solo i pioli hanno totale e numero per anello"
        )
    if has_spacing and group.position != "studs" and (group.count or group.legs == 0):
        raise _refusal(text, "a spacing takes no count", "con il passo non va indicato il numero")
    half = len(group.zone) // 2
    if len(group.zone) not in (0, 2, 4) or any(group.zone[end] >= group.zone[half + end] for end in range(half)):
        raise _refusal(text, "a zone is x0 x1, or x0 y0 x1 y1, in m", "una zona è x0 x1, oppure x0 y0 x1 y1, in m")


def _refusal(text: str, en: str, it: str) -> InputError:
    example = '"Ø14/200", "bottom 4Ø16; top 2Ø16; links Ø8/150"'
    return InputError(
        f'cannot use the bars "{text}": {en}; write for example {example}',
        f'armatura "{text}" non utilizzabile: {it}; scrivere ad esempio {example}',
    )
