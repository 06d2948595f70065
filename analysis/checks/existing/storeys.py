"""The storeys of a masonry building, and the piers of each."""

from dataclasses import dataclass

import numpy as np

from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.walls import Panel, Pier
from analysis.model.arrays import Floats
from analysis.model.existing import StoreyPier

_LEAST_HEIGHT = 1.8
_SAME_FLOOR = 1.0
_LEAST_SHARE = 0.1
"""Of the greatest area of piers: less is a chimney or a parapet, not a storey."""


@dataclass(frozen=True, eq=False)
class Storey:
    number: int
    bottom: float
    top: float
    members: tuple[tuple[Panel, Pier], ...]

    def axial(self, model: MasonryModel, factors: Floats, section: int) -> Floats:
        return np.array([model.axial(panel, pier, factors)[section] for panel, pier in self.members])

    def described(self, model: MasonryModel, factors: Floats) -> list[StoreyPier]:
        return [
            StoreyPier(
                self.number,
                model.guids(panel, panel.parts_in(pier.box)),
                (panel.point(pier.box.left, self.bottom), panel.point(pier.box.right, self.bottom)),
                panel.thickness,
                pier.span.height,
                float(axial),
            )
            for (panel, pier), axial in zip(self.members, self.axial(model, factors, 1), strict=True)
        ]


def find_storeys(model: MasonryModel) -> list[Storey]:
    """Gables and the low walls of an attic weigh on the storey beneath them."""
    members = [(panel, pier) for panel in model.panels for pier in panel.piers]
    if not members:
        return []
    bottoms = np.array([panel.box.bottom for panel, _ in members])
    tops = np.array([min(eaves(panel), panel.box.top) for panel, _ in members])
    areas = np.array([pier.length * panel.thickness for panel, pier in members]) * (tops - bottoms > _LEAST_HEIGHT)
    order = np.argsort(bottoms, kind="stable")
    order = order[areas[order] > 0]
    groups = np.split(order, np.flatnonzero(np.diff(bottoms[order]) > _SAME_FLOOR) + 1)
    groups = [group for group in groups if areas[group].sum() > _LEAST_SHARE * max(areas[g].sum() for g in groups)]
    if not groups:
        return []
    floors = [float(np.average(bottoms[group], weights=areas[group])) for group in groups]
    floors.append(float(np.average(tops[groups[-1]], weights=areas[groups[-1]])))
    storeys: list[Storey] = []
    for number in range(1, len(floors)):
        middle = (floors[number - 1] + floors[number]) / 2
        own = tuple((panel, pier) for panel, pier in members if panel.box.bottom < middle <= panel.box.top)
        if own:
            storeys.append(Storey(len(storeys) + 1, floors[number - 1], floors[number], own))
    return storeys


def eaves(panel: Panel) -> float:
    """Where a sloping top begins; the top of any other wall."""
    corners = np.array(panel.shape.exterior.coords)
    run, rise = np.abs(np.diff(corners, axis=0)).T
    low = np.minimum(corners[:-1, 1], corners[1:, 1])
    is_slope = (rise > 0.05 * run) & (run > 0.2 * panel.box.width)
    is_slope &= np.maximum(corners[:-1, 1], corners[1:, 1]) > panel.box.top - 0.3
    return float(low[is_slope].min(initial=panel.box.top))
