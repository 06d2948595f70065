"""The concrete walls of an existing building, cut into piers as masonry is, each as an upright bar."""

from dataclasses import dataclass

import numpy as np
import shapely

from analysis.checks.concrete.materials import bar_area
from analysis.checks.concrete.parameters import STEEL_GRADES
from analysis.checks.existing import notes
from analysis.checks.existing.members import Bars, Stations
from analysis.checks.existing.sections import Limits, Resisting
from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.resultants import SECTIONS
from analysis.checks.masonry.walls import Panel, Pier
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats
from analysis.model.combinations import Combinations
from analysis.model.existing import Assessment
from analysis.model.masonry import MasonrySettings
from analysis.model.materials import Family
from analysis.model.structure import Bar, Frame, Use
from analysis.model.verdicts import Reinforcement

_LUMPS = (np.arange(12) + 0.5) / 12 - 0.5
"""Where the bars of a face are gathered, as shares of the length."""
_TO_CENTRE = 0.02
"""From the cover to the middle of the upright bars, behind the level ones."""
_BORNE = 0.8
"""Of the length of a wall."""
_LIGHT_PRESSURE = 3.0
"""In kPa. Wind is less; earth and water are more, and work a wall as a slab."""


@dataclass(frozen=True, eq=False)
class WallPier:
    bar: Bar
    """Its y runs along the wall."""
    guids: tuple[str, ...]
    upright: float
    """Area of bars per metre, on the weaker face."""
    level: float
    """On both faces."""
    cover: float
    steel_grade: str
    height: float
    """From its foot to the top of the wall."""
    rows: Floats
    """(rows of the response, sections, 6)."""
    static: Floats
    """The same in each combination without the earthquake."""

    def stations(self, limits: Limits) -> Stations:
        _, _, half_length, half_thickness = self.bar.section.bounds
        arm, area = max(half_thickness - self.cover - _TO_CENTRE, 0.0), self.upright * 2 * half_length / len(_LUMPS)
        bars = tuple((2 * half_length * share, side * arm, area) for share in _LUMPS.tolist() for side in (-1, 1))
        section = Resisting(self.bar.section, bars, (self.level, 0.0), limits)
        return Stations(self.bar, (SECTIONS + 0.5) * self.bar.length, [section] * len(SECTIONS))


def find(subject: Subject, bars: Bars, static: Combinations) -> tuple[list[WallPier], Assessment]:
    """The piers whose bars are known, and what is left unverified."""
    parts = enumerate(subject.structure.parts)
    walls = {at: part.guid for at, part in parts if part.use is Use.WALL and part.material.family is Family.CONCRETE}
    known = {part for part in walls if part in bars and _upright(bars[part])}
    found, whole, partly = [], set[int](), set[int]()
    if known:
        model = MasonryModel(subject, MasonrySettings(), Family.CONCRETE)
        for panel in model.panels:
            pressure = np.abs(static.combine(model.shells[panel].lateral_pressure[:, None])[:, 0])
            piers = [pier for pier in panel.piers if known.issuperset(panel.parts_in(pier.box) or panel.own_parts)]
            found += [_wall_pier(model, panel, pier, bars, static, pressure) for pier in piers]
            is_whole = not panel.spandrels and pressure.max() < _LIGHT_PRESSURE and _is_borne(model, panel)
            (whole if is_whole and 0 < len(piers) == len(panel.piers) else partly).update(panel.own_parts)
    given = {walls[part] for part in known}
    in_part = {guid: notes.PIERS_ONLY for part, guid in walls.items() if guid in given and part not in whole - partly}
    unknown = tuple(dict.fromkeys(guid for guid in walls.values() if guid not in given))
    return found, Assessment(findings=(notes.unknown_walls(unknown),) * bool(unknown), in_part=tuple(in_part.items()))


def _is_borne(model: MasonryModel, panel: Panel) -> bool:
    """By the ground or by walls, all along its foot. Otherwise it is a deep beam, which its piers do not show."""
    subject, box = model.subject, panel.box
    lower = [one.box for one in model.panels if panel in model.above[one]]
    if sum(min(one.right, box.right) - max(one.left, box.left) for one in lower) > _BORNE * box.width:
        return True
    if lower:
        return False
    contacts = (contact for part in panel.parts for contact in subject.contacts_of[part])
    lines = [one.joint.line for one in contacts if one.neighbour.use in (Use.FOUNDATION, Use.GROUND_SLAB)]
    lines += [one.line for part in panel.parts for one in subject.supports_of[part] if one.line is not None]
    return (
        sum(np.ptp(panel.frame.to_local(line)[:, 0].clip(box.left, box.right)) for line in lines) > _BORNE * box.width
    )


def _wall_pier(
    model: MasonryModel,
    panel: Panel,
    pier: Pier,
    bars: Bars,
    combinations: Combinations,
    pressure: Floats,
) -> WallPier:
    """Of several elements in one pier, it has the weakest concrete and the fewest bars."""
    parts = panel.parts_in(pier.box) or sorted(panel.own_parts)
    half = np.array([pier.length, panel.thickness]) / 2
    guids = model.guids(panel, parts)
    weakest = min((model.subject.structure.parts[part] for part in parts), key=lambda part: part.material.strength)
    foot, (along, up, across) = np.array(panel.point(pier.box.centre[0], pier.box.bottom)), panel.frame.axes
    bar = Bar(
        guid=weakest.guid,
        frame=Frame(foot, np.array([up, along, -across])),
        material=weakest.material,
        use=Use.WALL,
        length=pier.box.height,
        section=shapely.box(*-half, *half),
    )
    rows = model.rows[pier][..., [0, 2, 0, 0, 3, 1]] * [-1, 1, 0, 0, 1, 1]
    # The forces are fitted by a straight line, which misses this much of the parabola under a pressure.
    static = combinations.combine(rows)
    static[..., 4] = np.abs(static[..., 4]) + pressure[:, None] * pier.tributary * pier.span.height**2 / 12
    return WallPier(
        bar,
        guids,
        min(_upright(bars[part]) for part in parts),
        min(_per_metre(bars[part], "bottom_x") + _per_metre(bars[part], "top_x") for part in parts),
        max(bars[part].cover for part in parts),
        min((bars[part].steel_grade for part in parts), key=lambda grade: STEEL_GRADES.get(grade, (0.0, 0.0))),
        max(one.box.top for one in model.upwards(panel)) - pier.box.bottom,
        rows,
        static,
    )


def _upright(bars: Reinforcement) -> float:
    return min(_per_metre(bars, "bottom_y"), _per_metre(bars, "top_y"))


def _per_metre(bars: Reinforcement, layer: str) -> float:
    """Of the mesh that covers the whole wall: the least, if there are several."""
    groups = [group for group in bars.groups if group.position == layer and not group.zone and not group.additional]
    return min((bar_area(group.diameter) / group.spacing for group in groups if group.spacing), default=0.0)
