"""Temperature (§3.5) and shrinkage (§11.2.10.6), as free strains."""

import numpy as np

from analysis.actions.carriers import Carriers
from analysis.actions.tables import NTC
from analysis.model.arrays import MPA, Floats
from analysis.model.loading import LoadCase
from analysis.model.materials import Family
from analysis.model.structure import Part, Plate, Use

_FLOOR_DEPTH = 0.6


def drying_shrinkage(fck: float, humidity: float, notional_size: float) -> float:
    """εcd,∞ [11.2.7], from fck in MPa, the relative humidity in % and h0 = 2·Ac/u in m."""
    table = NTC["drying_shrinkage"]
    by_strength = [np.interp(humidity, table["humidity"], row) for row in table["strain"]]
    return (
        float(np.interp(notional_size, table["size"], table["kh"]) * np.interp(fck, table["strength"], by_strength))
        / 1e3
    )


def autogenous_shrinkage(fck: float) -> float:
    """εca,∞ [11.2.10], from fck in MPa."""
    return -2.5e-6 * max(fck - 10, 0)


def shrinkage_strains(carriers: Carriers, humidity: float) -> Floats:
    return carriers.of_parts([_shrinkage(part, humidity) for part in carriers.structure.parts])


def thermal_strains(carriers: Carriers) -> Floats:
    """Per degree."""
    return carriers.of_parts([part.material.thermal_expansion for part in carriers.structure.parts])


def strain_case(
    carriers: Carriers, name: str, kind: str, uniform: Floats, difference: Floats | None = None
) -> LoadCase:
    """From the free strain of each carrier, and that of its +z face less that of its -z face."""
    gradient = np.zeros(len(carriers))
    if difference is not None:
        depths = carriers.of_parts([_depth(part) for part in carriers.structure.parts])
        gradient = np.divide(difference, depths, out=gradient, where=depths > 0)
    strains = np.column_stack([uniform, np.zeros(len(carriers)), gradient])
    on_shells, on_beams = strains[carriers.shells][:, [0, 2]], strains[carriers.beams]
    return LoadCase(name, kind, _stretching_diaphragms(carriers, uniform), shell_strain=on_shells, beam_strain=on_beams)


def _stretching_diaphragms(carriers: Carriers, strains: Floats) -> Floats | None:
    """The forces that let each rigid floor expand by the mean strain of its slabs and beams, as a real one does."""
    ties, nodes = carriers.mesh.ties, carriers.mesh.nodes
    terms = np.flatnonzero(ties.joint[ties.term_tie] < 0)
    if not len(terms):
        return None
    tie, node, weight, arm = ties.term_tie[terms], ties.term_node[terms], ties.term_weight[terms], ties.term_arm[terms]
    levels, floor = np.unique((nodes[node, 2] + arm[:, 2]).round(2), return_inverse=True)
    sizes = carriers.size * carriers.used_as(Use.FLOOR, Use.ROOF, Use.BEAM)
    near = (np.abs(carriers.points[:, 2] - levels[:, None]) < _FLOOR_DEPTH) * sizes
    means = near @ strains / near.sum(axis=1).clip(1e-9)
    slips, loads = np.zeros((len(ties), 3)), np.zeros((len(nodes), 6))
    np.add.at(slips, tie, (weight * means[floor])[:, None] * nodes[node] * [1, 1, 0])
    forces = weight[:, None] * np.einsum("tij,tj->ti", ties.stiffness[tie, 0], slips[tie])
    np.add.at(loads, node, np.hstack([forces, np.cross(arm, forces)]))
    return loads


def _shrinkage(part: Part, humidity: float) -> float:
    if part.material.family is not Family.CONCRETE:
        return 0.0
    size = part.thickness if isinstance(part, Plate) else 2 * part.section.area / part.section.length
    fck = part.material.strength / MPA
    return drying_shrinkage(fck, humidity, size) + autogenous_shrinkage(fck)


def _depth(part: Part) -> float:
    return part.thickness if isinstance(part, Plate) else float(part.section.bounds[3] - part.section.bounds[1])
