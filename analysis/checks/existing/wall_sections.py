"""The concrete walls of an existing building, cut into piers as masonry is, each as an upright bar."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from analysis.checks.concrete.materials import bar_area
from analysis.checks.existing import notes
from analysis.checks.existing.members import Stations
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
from analysis.model.notes import Text
from analysis.model.structure import Bar, Frame, Use
from analysis.model.verdicts import Reinforcement

_LUMPS = (np.arange(12) + 0.5) / 12 - 0.5
"""Where the bars of a face are gathered, as shares of the length."""
_TO_CENTRE = 0.02
"""From the cover to the middle of the upright bars, behind the level ones."""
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
        section = Resisting(self.bar.section, bars, self.level, limits)
        return Stations(self.bar, (SECTIONS + 0.5) * self.bar.length, [section] * len(SECTIONS))


def find(
    subject: Subject, bars: Mapping[str, Reinforcement], static: Combinations
) -> tuple[list[WallPier], Assessment]:
    """The piers whose bars are known, and what is left unverified."""
    parts = subject.structure.parts
    walls = dict.fromkeys(
        part.guid for part in parts if part.use is Use.WALL and part.material.family is Family.CONCRETE
    )
    known = {guid for guid in walls if guid in bars and _upright(bars[guid])}
    found, in_part = [], dict[str, Text]()
    if known:
        model = MasonryModel(subject, MasonrySettings(), Family.CONCRETE)
        for panel in model.panels:
            pressure = np.abs(static.combine(model.shells[panel].lateral_pressure[:, None])[:, 0])
            is_whole = not panel.spandrels and pressure.max() < _LIGHT_PRESSURE and bool(panel.piers)
            for pier in panel.piers:
                if known.issuperset(model.guids(panel, panel.parts_in(pier.box))):
                    found.append(_wall_pier(model, panel, pier, bars, static, pressure))
                else:
                    is_whole = False
            if not is_whole:
                in_part |= {guid: notes.PIERS_ONLY for guid in model.guids(panel) if guid in known}
    unknown = tuple(guid for guid in walls if guid not in known)
    return found, Assessment(findings=(notes.unknown_walls(unknown),) * bool(unknown), in_part=tuple(in_part.items()))


def _wall_pier(
    model: MasonryModel,
    panel: Panel,
    pier: Pier,
    bars: Mapping[str, Reinforcement],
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
        min(_upright(bars[guid]) for guid in guids),
        min(_per_metre(bars[guid], "bottom_x") + _per_metre(bars[guid], "top_x") for guid in guids),
        max(bars[guid].cover for guid in guids),
        max(one.box.top for one in model.upwards(panel)) - pier.box.bottom,
        rows,
        static,
    )


def _upright(bars: Reinforcement) -> float:
    return min(_per_metre(bars, "bottom_y"), _per_metre(bars, "top_y"))


def _per_metre(bars: Reinforcement, layer: str) -> float:
    """Of the mesh that covers the whole wall: the least, if its parts have different ones."""
    groups = [group for group in bars.groups if group.position == layer and not group.zone and not group.additional]
    return min((bar_area(group.diameter) / group.spacing for group in groups if group.spacing), default=0.0)
