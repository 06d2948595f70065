"""The names, clauses and formulas of the timber checks."""

from analysis.checks.frames.ledger import Rule
from analysis.model.notes import Text


def _rule(name: str, title: tuple[str, str], clause: str, unit: str, formula: str) -> Rule:
    return Rule(f"timber_{name}", Text(*title), f"NTC {clause}", unit, formula)


TENSION = _rule(
    "tension", ("Tension along the grain", "Trazione parallela alla fibratura"), "4.4.8.1.1", "MPa", "σ_t,0,d ≤ f_t,0,d"
)
COMPRESSION = _rule(
    "compression",
    ("Compression along the grain", "Compressione parallela alla fibratura"),
    "4.4.8.1.3",
    "MPa",
    "σ_c,0,d ≤ f_c,0,d",
)
BEARING = _rule(
    "bearing",
    ("Compression across the grain", "Compressione perpendicolare alla fibratura"),
    "4.4.8.1.4",
    "MPa",
    "σ_c,90,d ≤ k_c,90·f_c,90,d",
)
BENDING = _rule("bending", ("Bending", "Flessione"), "4.4.8.1.6", "MPa", "σ_m,d ≤ f_m,d")
INTERACTION = _rule(
    "interaction",
    ("Bending with axial force", "Tenso o pressoflessione"),
    "4.4.8.1.6-8",
    "",
    "σ_t/f_t + (σ_c/f_c)² + σ_m,1/f_m + k_m·σ_m,2/f_m ≤ 1",
)
SHEAR = _rule("shear", ("Shear", "Taglio"), "4.4.8.1.9", "MPa", "τ_d/k_cr ≤ f_v,d")
ROLLING_SHEAR = _rule(
    "rolling_shear", ("Rolling shear", "Taglio per rotolamento"), "4.4.8.1.9", "MPa", "τ_d ≤ 2·f_t,90,d"
)
TORSION = _rule(
    "torsion",
    ("Torsion and shear", "Torsione e taglio"),
    "4.4.8.1.10-11",
    "",
    "τ_tor,d/(k_sh·f_v,d) + (τ_d/f_v,d)² ≤ 1",
)
LATERAL_BUCKLING = _rule(
    "lateral_buckling",
    ("Lateral buckling", "Instabilità di trave"),
    "4.4.8.2.1",
    "MPa",
    "σ_m,y,d + k_m·(σ_m,z,d/f_m,z,d)·k_crit,m·f_m,y,d ≤ k_crit,m·f_m,y,d",
)
BUCKLING = _rule(
    "buckling", ("Buckling in compression", "Instabilità di colonna"), "4.4.8.2.2", "MPa", "σ_c,0,d ≤ k_crit,c·f_c,0,d"
)
BEAM_COLUMN = _rule(
    "beam_column",
    ("Buckling in bending and compression", "Instabilità a pressoflessione"),
    "4.4.8.2",
    "",
    "σ_c/(k_crit,c·f_c) + σ_m,1/(k_crit,m·f_m) + k_m·σ_m,2/f_m ≤ 1",
)
DEFLECTION = _rule("deflection", ("Final deflection", "Freccia finale"), "4.4.7", "mm", "u_inst + k_def·u_qp ≤ L/n")
LIVE_DEFLECTION = _rule(
    "live_deflection",
    ("Deflection under variable loads", "Freccia per carichi variabili"),
    "4.4.7",
    "mm",
    "u_2,inst ≤ L/n",
)
