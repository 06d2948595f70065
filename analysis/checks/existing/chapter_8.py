"""The safety index ζE of each mechanism of masonry under NTC 2018 chapter 8.

It is the multiple of the SLV spectrum of a new building, with its shape unchanged, at which the mechanism is reached.
"""

from collections.abc import Callable, Iterator, Sequence, Set

import numpy as np

from analysis.checks.existing import kinematics
from analysis.checks.existing.kinematics import Activation
from analysis.checks.existing.local import Judge
from analysis.checks.existing.search import first_failure
from analysis.checks.existing.titles import mechanism
from analysis.checks.masonry import rules, sharing, spandrels
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.model import MasonryModel
from analysis.checks.masonry.outline import Box
from analysis.checks.masonry.properties import TABLES
from analysis.checks.masonry.walls import Panel, Pier
from analysis.model.analysis import SeismicDesign
from analysis.model.arrays import Floats, Point
from analysis.model.combinations import Combinations, LimitState
from analysis.model.existing import MAX_LEVEL, Mechanism
from analysis.model.repairs import Options

_LOCAL_FACTOR = 2.0
"""q of §C8.7.1.2.1.7."""
_PERFORATED = {"perforated-brick", "hollow-brick", "concrete-block", "aerated-concrete"}
_NAMES = {
    rules.BENDING.id: "in_plane_bending",
    rules.SLIDING.id: "pier_sliding",
    rules.DIAGONAL.id: "pier_diagonal_shear",
    rules.SPANDREL_SHEAR.id: "spandrel_shear",
    rules.SPANDREL_BENDING.id: "spandrel_bending",
}


def greatest_factor(structural_type: str, masonries: Set[str | None], *, is_regular: bool) -> float:
    """q of §C8.5.5, with αu/α1 = 1.5. `masonries` are the types of the bearing walls."""
    if "masonry" not in structural_type:
        return 3.0
    return (1.75 if masonries & _PERFORATED else 2.0) * 1.5 * (1.0 if is_regular else 0.75)


def local_judge(model: MasonryModel, seismic: SeismicDesign, storeys: int, options: Options) -> Judge:
    spectrum = seismic.spectra[LimitState.SLV]
    base = min(panel.box.bottom for panel in model.panels)
    height = max(panel.box.top for panel in model.panels) - base

    def level(
        activation: Activation, panel: Panel, hinge: float, free: float
    ) -> tuple[float, dict[str, tuple[float, str]]]:
        masonry = panel.masonry
        confidence = masonry.confidence if options.crushing else TABLES["confidence"]["LC1"]
        capacity = activation.multiplier / (activation.mass_share * confidence)
        period = kinematics.free_period(free, panel.thickness, masonry.unit_weight, masonry.elastic_modulus)
        demand = kinematics.demand(spectrum, seismic.period, max(storeys, 1), (hinge - base) / height, period)
        inputs = {"e*": activation.mass_share, "FC": confidence, "q": _LOCAL_FACTOR}
        return _LOCAL_FACTOR * capacity / demand, {name: (value, "") for name, value in inputs.items()} | {
            "a_Z": (demand, "g")
        }

    return Judge("Circolare 2019 §C8.7.1.2.1.7", "ζ_E = q·α_0/(e*·FC·a_Z)", level, 1.0)


def masonry_in_plane(model: MasonryModel) -> Iterator[Mechanism]:
    shaken = model.subject.analysis.combinations.of(LimitState.SLV)
    for panel in model.panels:
        couplings = [_spandrel(model, panel, spandrel, shaken) for spandrel in panel.spandrels]
        if panel.piers:
            yield _wall(model, panel, shaken)
        if model.tie_force(panel):
            yield from couplings
        elif couplings and len(panel.piers) > 1:
            # An untied spandrel cracks early. That ends the wall only if its piers cannot go on as cantilevers.
            yield max(min(couplings, key=_level), _wall(model, panel, shaken, is_coupled=False), key=_level)


def _level(one: Mechanism) -> float:
    return one.level


def uncoupled(piers: Sequence[Pier], forces: Floats) -> Floats:
    """(piers, ..., 4): the couple of the axial forces becomes moments in the piers, in proportion to their l²."""
    lengths, places = np.array([(pier.length, pier.box.centre[0]) for pier in piers]).T
    couple = np.tensordot(places - np.average(places, weights=lengths), forces[..., 0], 1)
    freed = forces.copy()
    freed[..., 0] = np.multiply.outer(lengths / lengths.sum(), forces[..., 0].sum(axis=0))
    freed[..., 1] += np.multiply.outer(lengths**2 / (lengths @ lengths), couple)
    return freed


def _wall(model: MasonryModel, panel: Panel, shaken: Combinations, *, is_coupled: bool = True) -> Mechanism:
    split = [(pier, *model.split_forces(panel, pier, shaken)) for pier in panel.piers]
    if not is_coupled:
        freed = uncoupled(panel.piers, np.array([model.rows[pier] for pier in panel.piers]))
        pushing = model.sideways(shaken)
        split = [(pier, weights, pushing.combine(rows)) for (pier, weights, _), rows in zip(split, freed, strict=True)]
    strengths = panel.masonry.design(seismic=True)

    def compare(levels: Floats) -> list[tuple[Comparison, list[Point]]]:
        wall = [(pier, weights, np.multiply.outer(levels, shaking)) for pier, weights, shaking in split]
        by_pier = zip(panel.piers, sharing.in_plane(wall, panel.thickness, strengths), strict=True)
        return [(one, model.sections(panel, pier)) for pier, found in by_pier for one in found]

    return _searched(compare, shaken, model.guids(panel))


def _spandrel(model: MasonryModel, panel: Panel, spandrel: Box, shaken: Combinations) -> Mechanism:
    shear = model.sideways(shaken).combine(model.shells[panel].coupling_shear(spandrel)[:, None])[:, 0]
    strengths, tie = panel.masonry.design(seismic=True), model.tie_force(panel)

    def compare(levels: Floats) -> list[tuple[Comparison, list[Point]]]:
        found = spandrels.coupling(spandrel, panel.thickness, strengths, np.multiply.outer(levels, shear), tie)
        return [(one, [panel.point(*spandrel.centre)]) for one in found]

    return _searched(compare, shaken, model.guids(panel, panel.parts_in(spandrel)))


def _searched(
    compare: Callable[[Floats], list[tuple[Comparison, list[Point]]]], shaken: Combinations, guids: tuple[str, ...]
) -> Mechanism:
    """It is named after the check that fails first."""

    def utilisation(levels: Floats) -> Floats:
        return np.stack([one.utilisation.max(axis=(-2, -1)) for one, _ in compare(levels)], axis=1)

    level = first_failure(utilisation, MAX_LEVEL)
    checks = (one.worst(shaken.names, places) for one, places in compare(np.array(level)))
    check = max(checks, key=lambda check: check.utilisation)
    inputs = {"E_d": (check.demand, check.unit), "R_d": (check.capacity, check.unit), **check.inputs}
    return mechanism(
        _NAMES[check.id], check.clause, level, check.combination, guids, check.location, inputs, check.formula
    )
