"""Timber floors, roofs and walls that the model gives as plates."""

import numpy as np

from analysis.checks.cuts import MX, MXY, NX, NXY, VX
from analysis.checks.frames.ledger import Ledger
from analysis.checks.frames.panels import Panel
from analysis.checks.timber import rules
from analysis.checks.timber.bars import add_stress
from analysis.checks.timber.strengths import Grade, k_crit_c, section_ratio
from analysis.model.arrays import MM, Floats
from analysis.model.combinations import Combinations
from analysis.model.structure import Ribs, Use


def crossed_layers(panel: Panel, axis: int, grade: Grade, combinations: Combinations, factors: Floats) -> Ledger:
    """Half the thickness works each way, evenly through the depth, as in the analysis."""
    t, names = panel.plate.thickness, combinations.names
    points, rows = panel.strips(axis)
    N, M, V, Nxy, Mxy = combinations.combine(rows[..., [NX + axis, MX + axis, VX + axis, NXY, MXY]]).transpose(2, 0, 1)
    axial, bending, ledger = N / (t / 2), np.abs(M) / (t**2 / 12), Ledger(points)
    ft, fc, fm = (factors * strength for strength in (grade.ft0, grade.fc0, grade.fm))
    size = {"t": (t / MM, "mm")}
    add_stress(ledger, rules.BENDING, names, factors, bending, fm, size)
    add_stress(ledger, rules.COMPRESSION, names, factors, -axial, fc, size)
    ratio = section_ratio(axial / np.where(axial > 0, ft, fc), bending / fm, 0.0, 1.0)
    add_stress(ledger, rules.INTERACTION, names, factors, ratio, 1.0, {"n_Ed": (N, "kN/m"), "m_Ed": (M, "kNm/m")})
    add_stress(ledger, rules.ROLLING_SHEAR, names, factors, 1.5 * np.abs(V) / t, 2 * factors * grade.ft90, size)
    shear = np.abs(Nxy) / (t / 2) + 6 * np.abs(Mxy) / t**2
    add_stress(ledger, rules.SHEAR, names, factors, shear, factors * grade.fv, size)
    if panel.plate.use is Use.WALL and axis == 1:
        slenderness = panel.free_height * np.sqrt(12 * grade.fc0 / grade.E05) / (np.pi * t)
        reduction = k_crit_c(slenderness, grade.is_glulam)
        inputs = {"l_0": (panel.free_height, "m"), "λ_rel,c": (slenderness, ""), "k_crit,c": (reduction, "")}
        ratio = (-axial / (reduction * fc) + bending / fm) * (axial < 0)
        add_stress(ledger, rules.BEAM_COLUMN, names, factors, ratio, 1.0, inputs)
    return ledger


def joists(panel: Panel, ribs: Ribs, grade: Grade, combinations: Combinations, factors: Floats) -> Ledger:
    """The joists carry all the bending and shear; the boards hold them sideways."""
    depth, names = panel.plate.thickness - ribs.topping, combinations.names
    points, rows = panel.strips(0)
    N, M, V = combinations.combine(rows[..., [NX, MX, VX]] * ribs.spacing).transpose(2, 0, 1)
    area, ledger = ribs.width * depth, Ledger(points)
    size = {"b": (ribs.width / MM, "mm"), "h": (depth / MM, "mm"), "s": (ribs.spacing, "m")}
    bending, fm = np.abs(M) / (area * depth / 6), factors * grade.fm * grade.k_h(depth)
    add_stress(ledger, rules.BENDING, names, factors, bending, fm, size)
    axial = N / (area + ribs.spacing * ribs.topping)
    ratio = section_ratio(axial / (factors * np.where(axial > 0, grade.ft0, grade.fc0)), bending / fm, 0.0, 0.7)
    add_stress(ledger, rules.INTERACTION, names, factors, ratio, 1.0, size)
    add_stress(ledger, rules.SHEAR, names, factors, 1.5 * np.abs(V) / area / grade.k_cr, factors * grade.fv, size)
    return ledger
