"""The uniform change of temperature of a building (§3.5.5)."""

from dataclasses import replace

import numpy as np

from analysis.actions.action import Action, Loading
from analysis.actions.carriers import Carriers
from analysis.actions.choices import BuildingChoices
from analysis.actions.plan import main_family
from analysis.actions.strains import strain_case, thermal_strains
from analysis.actions.tables import NTC, psi
from analysis.model.materials import Family
from analysis.model.notes import Assumption, Text
from analysis.model.structure import Use

_BURIED_SHARE = 2 / 3
_FOUNDATION_EXPANSION = 1e-5


def temperature_loads(carriers: Carriers, chosen: BuildingChoices) -> Loading:
    family, change = main_family(carriers.structure.parts), chosen.temperature
    if change is None:
        row = NTC["uniform_temperature"].get(family, {})
        change = row.get("exposed" if chosen.envelope == "open" else "protected", 0.0)
    notes = () if chosen.temperature is not None else (_assumed(change),)
    is_buried = carriers.used_as(Use.FOUNDATION, Use.GROUND_SLAB, Use.PILE)
    is_buried |= carriers.points[:, 2] < carriers.structure.ground_level
    strains = change * thermal_strains(carriers) * np.where(is_buried, _BURIED_SHARE, 1)
    if not strains.any():
        return Loading(assumptions=notes)
    case, mesh = strain_case(carriers, "temperature", "temperature", strains), carriers.mesh
    if (held := mesh.fixed[:, :2].any(axis=1)).any():
        # Fixed supports stand for a foundation, which expands too.
        motion = np.zeros(mesh.fixed.shape)
        arms = mesh.nodes[held, :2] - mesh.nodes[held, :2].mean(axis=0)
        motion[held, :2] = _BURIED_SHARE * change * _FOUNDATION_EXPANSION * arms
        case = replace(case, settlement=motion)
    both_ways, factors = ({case.name: 1.0}, {case.name: -1.0}), {case.name: psi("temperature")}
    cracks = family is Family.CONCRETE
    action = Action("Q", both_ways, factors, gravity=False, group="temperature", restraint=cracks)
    return Loading((case,), (action,), notes)


def _assumed(change: float) -> Assumption:
    text = Text(
        f"The temperature changes by ±{change:g} °C (Tab. 3.5.II), and by two thirds of that in the ground.",
        f"La temperatura varia di ±{change:g} °C (Tab. 3.5.II), e di due terzi di tale valore nel terreno.",
    )
    none = Text(
        "No change of temperature is applied: Tab. 3.5.II gives none for masonry and timber.",
        "Non si applicano variazioni termiche: la Tab. 3.5.II non ne dà per muratura e legno.",
    )
    return Assumption("building.temperature", text if change else none)
