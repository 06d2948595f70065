"""The name, clause and formula of each check of masonry."""

from analysis.checks.masonry.comparisons import Rule
from analysis.model.notes import Text

_ULTIMATE_MOMENT = "M_u = (l²·t·σ_0/2)·(1 − σ_0/(0.85·f_d))"

THICKNESS = Rule("masonry_thickness", Text("Least thickness", "Spessore minimo"), "NTC 2018 §4.5.4", "mm", "t_min ≤ t")
SLENDERNESS = Rule("masonry_slenderness", Text("Slenderness", "Snellezza"), "NTC 2018 §4.5.4", "", "λ = ρ·h/t ≤ 20")
ECCENTRICITY = Rule(
    "masonry_eccentricity",
    Text("Eccentricity out of plane", "Eccentricità fuori piano"),
    "NTC 2018 §4.5.6.2",
    "mm",
    "e_1 = |e_s| + e_a; e_2 = e_1/2 + |e_v|; e ≤ 0.33·t; m ≤ m_max(λ)",
)
COMPRESSION = Rule(
    "masonry_compression",
    Text("Eccentric compression", "Pressoflessione per carichi laterali"),
    "NTC 2018 §4.5.6.2",
    "kN",
    "N_Ed ≤ Φ·f_d·l·t",
)
TENSION = Rule(
    "masonry_tension",
    Text("Pier in tension", "Maschio in trazione"),
    "NTC 2018 §4.5.6",
    "kN",
    "W − N ≤ W + 0.02 MPa·A",
)
BENDING = Rule(
    "masonry_bending",
    Text("Bending in plane", "Pressoflessione nel piano"),
    "NTC 2018 §7.8.2.2.1",
    "kNm",
    _ULTIMATE_MOMENT,
)
SLIDING = Rule(
    "masonry_sliding",
    Text("Sliding shear", "Taglio per scorrimento"),
    "NTC 2018 §7.8.2.2.2",
    "kN",
    "V_t = l'·t·f_vd; f_vd = min(f_vk0 + 0.4·σ_n, f_vk,lim)/γ_M",
)
DIAGONAL = Rule(
    "masonry_diagonal_shear",
    Text("Diagonal shear", "Taglio per fessurazione diagonale"),
    "Circolare 2019 §C8.7.1.3.1.1",
    "kN",
    "V_t = l·t·(1.5·τ_0d/b)·√(1 + σ_0/(1.5·τ_0d))",
)
OUT_OF_PLANE = Rule(
    "masonry_out_of_plane",
    Text("Seismic bending out of plane", "Pressoflessione sismica fuori piano"),
    "NTC 2018 §7.8.2.2.3",
    "kNm",
    "M_Ed = (S_a/q_a)·w·h_0²/8; M_u = (t²·l·σ_0/2)·(1 − σ_0/(0.85·f_d))",
)
SECONDARY = Rule(
    "masonry_seismic_geometry",
    Text("Piers unfit to resist the earthquake", "Maschi non idonei a resistere al sisma"),
    "NTC 2018 §7.8.1.4, §7.2.3",
    "%",
    "ΣV_sec ≤ 0.15·ΣV_prim",
)
STOREY_HEIGHT = Rule(
    "masonry_storey_height",
    Text("Distance between floors", "Distanza tra i solai"),
    "NTC 2018 §7.8.1.4",
    "m",
    "h ≤ 5 m",
)
SPANDREL_SHEAR = Rule(
    "masonry_spandrel_shear",
    Text("Spandrel in shear", "Taglio nella fascia"),
    "NTC 2018 §7.8.2.2.4",
    "kN",
    "V_t = h·t·f_vd0",
)
SPANDREL_BENDING = Rule(
    "masonry_spandrel_bending",
    Text("Spandrel in bending", "Pressoflessione nella fascia"),
    "NTC 2018 §7.8.2.2.4",
    "kNm",
    "M_Ed = V·l/2; M_u = H_p·(h/2)·(1 − H_p/(0.85·f_hd·h·t))",
)
UNTIED_SPANDREL = SPANDREL_BENDING._replace(
    clause="Circolare 2019 §C8.7.1.3.1.1", formula="M_Ed = V·l/2; M_u = f_ftd·t·h²/6"
)
BEARING = Rule(
    "masonry_concentrated_load",
    Text("Concentrated load", "Carico concentrato"),
    "NTC 2018 §4.5.6.2, EN 1996-1-1 §6.1.3",
    "kN",
    "N_Ed ≤ β·A_b·f_d",
)
