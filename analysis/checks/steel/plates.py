"""Steel plates, and floors of steel joists that the model gives only as a slab."""

import numpy as np

from analysis.checks.cuts import MX, VX
from analysis.checks.frames.gathering import Gathering
from analysis.checks.frames.ledger import Ledger
from analysis.checks.frames.panels import Panel
from analysis.checks.frames.service import Sag, Service
from analysis.checks.steel import rules
from analysis.checks.steel.profiles import profile_of
from analysis.checks.steel.resistance import GAMMA_M0, GAMMA_M1, yield_strength
from analysis.checks.steel.shapes import catalogue
from analysis.checks.steel.stability import IMPERFECTION, chi
from analysis.model.arrays import MM, MPA
from analysis.model.notes import Assumption, Text
from analysis.model.structure import Ribs, Use

# Tab. 4.2.XII: the span over the total deflection, and over that of the variable loads.
ROOF_LIMITS, FLOOR_LIMITS, TRANSFER_LIMITS = (200.0, 250.0), (250.0, 300.0), (400.0, 500.0)
_JOISTS = Assumption(
    "elements.floor",
    Text(
        "A steel floor that is modelled as a slab has the deepest IPE joists that fit, every 0.9 m: model the joists.",
        "Un solaio in acciaio modellato come soletta ha i travetti IPE più alti che vi entrano, ogni 0,9 m: "
        "modellare i travetti.",
    ),
    decisive=True,
)


def add_deflection(ledger: Ledger, names: tuple[str, ...], sag: Sag, limits: tuple[float, float]) -> None:
    for rule, deflection, limit in zip(
        (rules.DEFLECTION, rules.LIVE_DEFLECTION), (sag.total, sag.variable), limits, strict=True
    ):
        ledger.add(rule, names, deflection, sag.span / limit, {"L": (sag.span * MM, "m"), "n": (limit, "")})


def check_plate(gathering: Gathering, panel: Panel, service: Service, earthquake: float, limit: float | None) -> None:
    plate = panel.plate
    if plate.ribs:
        gathering.assumptions.append(_JOISTS)
        ledgers = [_joists(panel, plate.ribs, service, earthquake)]
    else:
        ledgers = [_stresses(panel, axis, service, earthquake) for axis in (0, 1)]
    if found := panel.deflections():
        ledgers.append(Ledger(panel.centres))
        total, live = ROOF_LIMITS if plate.use is Use.ROOF else FLOOR_LIMITS
        sag = service.sag(found[0], np.array([found[1]]))
        add_deflection(ledgers[-1], service.rare.names, sag, (limit or total, max(live, limit or 0)))
    gathering.add_panel(panel, ledgers)


def _stresses(panel: Panel, axis: int, service: Service, earthquake: float) -> Ledger:
    plate, combinations = panel.plate, service.loads.design(earthquake)
    t, fy = plate.thickness, yield_strength(plate.material.strength, plate.thickness)
    points, rows = panel.strips(axis)
    forces = combinations.combine(rows)
    membrane, bending = forces[..., :3] / t, 6 * forces[..., 3:6] / t**2
    x, y, xy = np.moveaxis(np.stack([membrane + bending, membrane - bending]), -1, 0)
    ledger = Ledger(points)
    stress = np.sqrt(x**2 + y**2 - x * y + 3 * xy**2).max(axis=0)
    ledger.add(rules.PLATE_STRESS, combinations.names, stress / MPA, fy / GAMMA_M0 / MPA, {"t": (t / MM, "mm")})
    x, y, xy = np.moveaxis(membrane, -1, 0)
    compression, width = np.hypot((x - y) / 2, xy) - (x + y) / 2, max(panel.free_width, t)
    critical = np.pi**2 * plate.material.elastic_modulus * t**2 / (12 * (1 - plate.material.poisson**2) * width**2)
    reduction = chi(np.sqrt(fy / critical), IMPERFECTION["a"])
    inputs = {"a": (width, "m"), "σ_cr,c": (critical / MPA, "MPa"), "χ": (reduction, "")}
    ledger.add(rules.PLATE_BUCKLING, combinations.names, compression / MPA, reduction * fy / GAMMA_M1 / MPA, inputs)
    return ledger


def _joists(panel: Panel, ribs: Ribs, service: Service, earthquake: float) -> Ledger:
    series = [shape for shape in catalogue() if shape.series == "IPE"]
    profile = profile_of([series[0], *(shape for shape in series if shape.h <= panel.plate.thickness + MM)][-1])
    combinations, fyd = service.loads.design(earthquake), panel.plate.material.strength / GAMMA_M0
    points, rows = panel.strips(0)
    moment, shear = np.abs(combinations.combine(rows[..., [MX, VX]]) * ribs.spacing).transpose(2, 0, 1)
    ledger, inputs = Ledger(points), {"h": (2 * profile.outline.bounds[3] / MM, "mm"), "s": (ribs.spacing, "m")}
    ledger.add(rules.BENDING, combinations.names, moment, profile.plastic_moduli[0] * fyd, inputs)
    ledger.add(rules.SHEAR, combinations.names, shear, profile.shear_areas[1] * fyd / np.sqrt(3), inputs)
    return ledger
