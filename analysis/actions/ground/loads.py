"""All the loads of the ground and of what is stored, together."""

import numpy as np

from analysis.actions.action import Loading
from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices
from analysis.actions.ground.buried import Buried
from analysis.actions.ground.earth import Earth
from analysis.actions.ground.liquids import liquid_loads
from analysis.actions.ground.traffic import traffic_loads
from analysis.actions.site import Site
from analysis.model.arrays import Floats, Point
from analysis.model.combinations import LimitState


def ground_loads(carriers: Carriers, choices: ActionChoices, site: Site, axes: Floats, origin: Point) -> Loading:
    chosen = choices.earth
    x, y = np.subtract(chosen.behind or origin[:2], origin[:2])
    buried = Buried(carriers, (x, y) if chosen.behind else None)
    earth, pga = Earth(buried, chosen, axes), site.seismicity.spectra[LimitState.SLV].pga if site.seismicity else None
    has_own_thrust = any(load.pressure is not None and load.direction not in ("down", "up") for load in choices.loads)
    loading = earth.loads(pga, has_own_thrust) + liquid_loads(buried, chosen.liquids, axes, origin, pga)
    return loading + traffic_loads(earth, "xy".index(chosen.traffic)) if chosen.traffic else loading
