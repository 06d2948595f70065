"""Snow on whatever lies open to the sky (§3.4.3): even, on one slope more than the other, and drifted."""

import numpy as np
from scipy.spatial import KDTree

from analysis.actions.action import Action, Arrangement, Loading
from analysis.actions.carriers import Carriers
from analysis.actions.massing import Massing
from analysis.actions.site.climate import Snow
from analysis.actions.sky import FLAT, Sky
from analysis.model.arrays import Floats

_SNOW_WEIGHT, _FLAT_SHAPE = 2.0, 0.8
_TALLEST_PARAPET = 1.5
_SLIDING_SLOPE = 15.0


def snow_loads(carriers: Carriers, sky: Sky, massing: Massing, snow: Snow) -> Loading:
    even = sky.areas * snow.on_roof(sky.slopes)
    if not even.any():
        return Loading()
    if massing.height:
        even *= np.where(sky.slopes <= FLAT, _extent_factor(massing), 1)
    loads = {"snow": even}
    patterns: list[Arrangement] = []
    if (side := _one_side(sky, even, massing.axes)).any():
        loads["snow one side"] = side
        patterns += [{"snow": 1.0, "snow one side": -0.5}, {"snow": 0.5, "snow one side": 0.5}]
    if (drift := _drift(carriers, sky, massing, snow)).any():
        loads["snow drift"] = drift
        patterns.append({"snow": 1.0, "snow drift": 1.0})
    factors = dict.fromkeys(loads, snow.psi)
    action = Action("Q", ({"snow": 1.0},), factors, tuple(patterns), group="snow", duration=snow.duration)
    return Loading(tuple(carriers.case(name, "snow", weights) for name, weights in loads.items()), (action,))


def _extent_factor(massing: Massing) -> float:
    """Ce,F [C3.4.4]: the wind clears less snow from a wide flat roof."""
    width, length = np.sort(np.ptp(massing.bounds, axis=0)).clip(1e-3)
    return float(1.25 - 0.25 * np.exp(-max(2 * width - width**2 / length - 50, 0) / 200))


def _one_side(sky: Sky, weights: Floats, axes: Floats) -> Floats:
    """The snow of the slopes that fall one way from the main ridge, if others fall the other way (Fig. 3.4.3)."""
    falls = (sky.normals @ axes[:2].T) * (sky.slopes > FLAT)[:, None]
    fall = falls[:, np.argmax(weights @ np.abs(falls))]
    return weights * (fall > 0.05) * weights[fall < -0.05].any()


def _drift(carriers: Carriers, sky: Sky, massing: Massing, snow: Snow) -> Floats:
    """What gathers, over the even load, against a parapet (C3.4.3.3.4) or a higher part (C3.4.3.3.2)."""
    faces, extra = massing.faces(massing.surfaces), np.zeros(len(carriers))
    on_roof = faces.feet[:, 2] > massing.ground
    if not on_roof.any():
        return extra
    feet, heights, normals = faces.feet[on_roof], faces.heights[on_roof], faces.normals[on_roof]
    open_to_sky = np.flatnonzero(sky.areas > 0)
    # A difference of level counts for more than a distance in plan, so each roof finds its own walls.
    stretch = np.array([1, 1, 3])
    nearest = KDTree(feet * stretch).query(carriers.points[open_to_sky] * stretch)[1]
    offsets, height = carriers.points[open_to_sky] - feet[nearest], heights[nearest]
    width = np.ptp(massing.bounds, axis=0).max()
    by_wind = np.minimum(_SNOW_WEIGHT * height / snow.ground_load, width / (2 * height))
    is_parapet = height < _TALLEST_PARAPET
    peaks = np.clip(by_wind, _FLAT_SHAPE, np.where(is_parapet, 2.0, 4.0))
    length = np.clip(2 * height, 5, 15)
    steep = (sky.areas > 0) & (sky.slopes > _SLIDING_SLOPE)
    if steep.any():
        # Half the snow of a slope above, at most half as wide as the building, slides into a triangle of this length.
        under_slope = ~is_parapet & (carriers.points[steep, 2].max() > feet[nearest, 2] + height)
        peaks += under_slope * _FLAT_SHAPE * np.ptp(massing.bounds, axis=0).min() / 2 / length
    is_in_front = ((offsets * normals[nearest]).sum(axis=1) > -massing.cell.max()) & (np.abs(offsets[:, 2]) < 2.0)
    share = np.maximum(1 - np.hypot(*offsets[:, :2].T) / length, 0) * is_in_front
    extra[open_to_sky] = (peaks - _FLAT_SHAPE) * share * snow.ground_load * snow.exposure
    return extra * sky.areas * (sky.slopes < 30)
