"""The names, clauses and formulas of the steel checks."""

from analysis.checks.frames.ledger import Rule
from analysis.model.notes import Text


def _rule(name: str, en: str, it: str, clause: str, unit: str, formula: str) -> Rule:
    return Rule(f"steel_{name}", Text(en, it), clause, unit, formula)


TENSION = _rule("tension", "Tension", "Trazione", "NTC 4.2.4.1.2.1", "kN", "N_pl,Rd = A·f_yk/γ_M0")
COMPRESSION = _rule("compression", "Compression", "Compressione", "NTC 4.2.4.1.2.2", "kN", "N_c,Rd = A_eff·f_yk/γ_M0")
BENDING = _rule("bending", "Bending", "Flessione", "NTC 4.2.4.1.2.3", "kNm", "M_c,Rd = W·f_yk/γ_M0")
SHEAR = _rule("shear", "Shear", "Taglio", "NTC 4.2.4.1.2.4", "kN", "V_c,Rd = k_T·A_v·f_yk/(√3·γ_M0)")
TORSION = _rule("torsion", "Torsion", "Torsione", "NTC 4.2.4.1.2.5", "kNm", "T_Rd = W_t·f_yk/(√3·γ_M0)")
INTERACTION = _rule(
    "interaction",
    "Bending with axial force and shear",
    "Flessione, sforzo normale e taglio",
    "NTC 4.2.4.1.2.6-9",
    "",
    "(N_Ed, M_y,Ed, M_z,Ed) / (N_Rd, M_y,Rd, M_z,Rd) ≤ 1",
)
SHEAR_BUCKLING = _rule(
    "shear_buckling",
    "Shear buckling of the web",
    "Instabilità dell'anima a taglio",
    "Circolare C4.2.4.1.3.4.1",
    "kN",
    "V_bw,Rd = χ_w·f_yk·h_w·t/(√3·γ_M1)",
)
BUCKLING = _rule(
    "buckling", "Buckling in compression", "Instabilità a compressione", "NTC 4.2.4.1.3.1", "kN",
    "N_b,Rd = χ·A_eff·f_yk/γ_M1",
)  # fmt: skip
LATERAL_BUCKLING = _rule(
    "lateral_buckling", "Lateral-torsional buckling", "Instabilità flesso-torsionale", "NTC 4.2.4.1.3.2", "kNm",
    "M_b,Rd = χ_LT·W_y·f_yk/γ_M1",
)  # fmt: skip
BEAM_COLUMN = _rule(
    "beam_column",
    "Buckling in bending and compression",
    "Instabilità a pressoflessione",
    "Circolare C4.2.4.1.3.3",
    "",
    "N_Ed/N_b,Rd + k_y·M_y,Ed/M_b,Rd + k_z·M_z,Ed/M_z,Rd ≤ 1",
)
DEFLECTION = _rule("deflection", "Total deflection", "Freccia totale", "NTC 4.2.4.2.1", "mm", "δ_max ≤ L/n")
LIVE_DEFLECTION = _rule(
    "live_deflection", "Deflection under variable loads", "Freccia per carichi variabili", "NTC 4.2.4.2.1", "mm",
    "δ_2 ≤ L/n",
)  # fmt: skip
PLATE_STRESS = _rule(
    "plate_stress", "Stress in the plate", "Tensione nella lamiera", "NTC 4.2.4.1.2", "MPa",
    "√(σ_x² + σ_y² − σ_x·σ_y + 3τ²) ≤ f_yk/γ_M0",
)  # fmt: skip
PLATE_BUCKLING = _rule(
    "plate_buckling", "Buckling of the plate", "Instabilità della lamiera", "Circolare C4.2.4.1.3.4.5", "MPa",
    "σ_c ≤ χ·f_yk/γ_M1",
)  # fmt: skip
DUCTILE_CLASS = _rule(
    "ductile_class", "Section class of a dissipative member", "Classe della sezione dissipativa", "NTC 7.5.3.2", "",
    "(c/t) / (c/t)_lim ≤ 1",
)  # fmt: skip
HINGE_AXIAL = _rule(
    "hinge_axial", "Axial force at a plastic hinge", "Sforzo normale nella cerniera plastica", "NTC 7.5.3.2, 7.5.4.1",
    "kN", "N_Ed ≤ k·N_pl,Rd",
)  # fmt: skip
HINGE_SHEAR = _rule(
    "hinge_shear", "Shear in a dissipative frame", "Taglio nel telaio dissipativo", "NTC 7.5.4.1-2", "kN",
    "V_Ed ≤ 0.5·V_pl,Rd",
)  # fmt: skip
HIERARCHY = _rule(
    "hierarchy", "Columns stronger than beams", "Gerarchia trave-colonna", "NTC 7.5.4.2", "kNm",
    "γ_Rd·ΣM_b,pl,Rd ≤ ΣM_c,pl,Rd",
)  # fmt: skip
BRACE_SLENDERNESS = _rule(
    "brace_slenderness", "Slenderness of a dissipative brace", "Snellezza della diagonale dissipativa", "NTC 7.5.5", "",
    "λ ≤ 2; X: λ ≥ 1.3",
)  # fmt: skip
BRACE_WALL = _rule(
    "brace_wall", "Wall of a hollow dissipative brace", "Parete della diagonale dissipativa cava", "NTC 7.5.5", "",
    "d/t ≤ 36; c/t ≤ 18",
)  # fmt: skip
BRACE_OVERSTRENGTH = _rule(
    "brace_overstrength", "Even overstrength of the braces", "Sovraresistenza uniforme delle diagonali", "NTC 7.5.5",
    "", "Ω_i ≤ 1.25·Ω_min",
)  # fmt: skip
