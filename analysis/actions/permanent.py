"""Self-weight, and the weight of what is not structure (§3.1.2, §3.1.3)."""

import numpy as np

from analysis.actions.action import Action, Loading
from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices, BuildingChoices
from analysis.actions.floors import Floors
from analysis.actions.tables import NTC
from analysis.model.arrays import Bools, Floats
from analysis.model.materials import Family
from analysis.model.notes import Assumption, Text
from analysis.model.structure import Use

FINISHES, LIGHT_ROOF_FINISHES, PARTITIONS = 1.5, 0.5, 1.2
_LEAST_MODELLED = 0.05
"""In kPa over a floor. A doormat or a stub of wall does not stand for all its finishes or partitions."""


def permanent_loads(carriers: Carriers, floors: Floors, choices: ActionChoices, finished_by_job: Bools) -> Loading:
    parts = carriers.structure.parts
    own = carriers.of_parts([part.weight for part in parts]) * carriers.share
    layers = carriers.of_parts([part.finish_weight for part in parts]) * carriers.share
    landed = np.where(carriers.is_member, 0.0, carriers.size)
    modelled = layers + landed * carriers.landing_from("finish", "roof")
    finishes, finishes_notes = _finishes(carriers, floors, choices.building, _has(carriers, modelled) | finished_by_job)
    walls = _has(carriers, landed * carriers.landing_from("wall"))
    partitions, partitions_notes = _partitions(carriers, floors, choices.building, walls)
    carried = layers + landed + finishes + partitions
    loading = Loading((carriers.case("G1", "G1", own),), (Action("G1", ({"G1": 1.0},)),))
    if carried.any():
        loading += Loading((carriers.case("G2", "G2", carried),), (Action("G2", ({"G2": 1.0},)),))
    return loading + Loading(assumptions=finishes_notes + partitions_notes)


def partition_pressure(weight: float) -> float:
    """The uniform load that stands for partitions of a weight per metre, up to 5 kN/m (§3.1.3)."""
    table = NTC["partitions"]
    return float(table["pressure"][np.searchsorted(table["weight"], weight)]) if weight > 0 else 0.0


def _has(carriers: Carriers, weights: Floats) -> Bools:
    """The carriers of the parts that bear a fair amount of these weights."""
    is_deck = carriers.landing_from("floor")
    areas = np.bincount(carriers.part, np.where(carriers.is_shell, carriers.size, carriers.plan_areas * is_deck))
    return (np.bincount(carriers.part, weights) > _LEAST_MODELLED * areas)[carriers.part]


def _finishes(
    carriers: Carriers, floors: Floors, building: BuildingChoices, finished: Bools
) -> tuple[Floats, tuple[Assumption, ...]]:
    is_light = carriers.of_parts([part.material.family is not Family.CONCRETE for part in carriers.structure.parts]) > 0
    usual = np.where(floors.is_roof & is_light | floors.is_bare_roof, LIGHT_ROOF_FINISHES, FINISHES)
    bare = (floors.areas > 0) & (carriers.is_shell | carriers.landing_from("floor") | floors.is_bare_roof) & ~finished
    weights, assumed = _allowance(floors, floors.given("finishes"), bare, building.finishes, usual)
    text = Text(
        f"{assumed:.0f} m² of floors and roofs have no finishes in the model or the job: they carry {FINISHES:g} kPa "
        f"({LIGHT_ROOF_FINISHES:g} on roofs that are not concrete).",
        f"{assumed:.0f} m² di solai e coperture non hanno finiture nel modello né nel file di lavoro: portano "
        f"{FINISHES:g} kPa ({LIGHT_ROOF_FINISHES:g} sulle coperture non in calcestruzzo).",
    )
    return weights, (Assumption("building.finishes", text),) if assumed else ()


def _partitions(
    carriers: Carriers, floors: Floors, building: BuildingChoices, has_walls: Bools
) -> tuple[Floats, tuple[Assumption, ...]]:
    chosen = building.partitions
    if chosen is None and building.partition_weight is not None:
        chosen = partition_pressure(building.partition_weight)
    bare = (carriers.used_as(Use.FLOOR) | carriers.landing_from("floor")) & (floors.areas > 0) & ~has_walls
    bare &= ~floors.is_buried
    weights, assumed = _allowance(floors, floors.given("partitions"), bare, chosen, PARTITIONS)
    text = Text(
        f"{assumed:.0f} m² of floors have no partitions in the model: they carry {PARTITIONS:g} kPa (§3.1.3).",
        f"{assumed:.0f} m² di solai non hanno tramezzi nel modello: portano {PARTITIONS:g} kPa (§3.1.3).",
    )
    return weights, (Assumption("building.partitions", text),) if assumed else ()


def _allowance(
    floors: Floors, given: Floats, bare: Bools, chosen: float | None, usual: Floats | float
) -> tuple[Floats, float]:
    """The weights, and the area on which they were assumed."""
    is_open = np.isnan(given)
    pressures = np.where(is_open, bare * (usual if chosen is None else chosen), given)
    return pressures * floors.areas, float(floors.areas[is_open & bare].sum()) if chosen is None else 0.0
