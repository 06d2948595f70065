"""The names, clauses and formulas of the geotechnical checks."""

from analysis.checks.frames.ledger import Rule
from analysis.model.notes import Text

SHALLOW_SEISMIC, PILE_SEISMIC = "NTC 7.11.5.3.1", "NTC 7.11.5.3.2"

BEARING = Rule(
    "bearing",
    Text("Bearing resistance, drained", "Carico limite drenato"),
    "NTC 6.4.2.1",
    "kPa",
    "N_Ed/(B′·L′) ≤ q_lim/γ_R",
)
UNDRAINED_BEARING = Rule(
    "bearing_undrained",
    Text("Bearing resistance, undrained", "Carico limite non drenato"),
    "NTC 6.4.2.1",
    "kPa",
    "N_Ed/(B′·L′) ≤ ((2 + π)·c_u·s_c·i_c + q)/γ_R",
)
SLIDING = Rule(
    "sliding", Text("Sliding", "Scorrimento"), "NTC 6.4.2.1", "kN", "H_Ed ≤ min(N_Ed·tan δ, A′·c_u)/γ_R + R_p,d"
)
OVERTURNING = Rule(
    "overturning", Text("Overturning", "Ribaltamento"), "NTC 2.6.1, 6.5.3.1.1", "kNm", "M_inst,d ≤ M_stb,d/γ_R"
)
UPLIFT = Rule("uplift", Text("Uplift", "Sollevamento"), "NTC 6.2.4.2", "kN", "1.1·V_inst ≤ 0.9·G_1 + 0.8·G_2 + R_d")
ANCHORS = Rule("anchors", Text("Anchors", "Ancoraggi"), "NTC 6.6.2", "kN", "T_Ed ≤ R_ad")
SETTLEMENT = Rule("settlement", Text("Settlement", "Cedimento"), "NTC 6.4.2.2", "mm", "w ≤ w_lim")
DISTORTION = Rule(
    "distortion", Text("Differential settlement", "Cedimento differenziale"), "NTC 6.4.2.2", "mm", "Δw ≤ L/n"
)
PILE_COMPRESSION = Rule(
    "pile_compression",
    Text("Pile in compression", "Palo compresso"),
    "NTC 6.4.3.1.1",
    "kN",
    "N_Ed ≤ (R_b/γ_b + η·R_s/γ_s)/ξ",
)
PILE_TENSION = Rule(
    "pile_tension", Text("Pile in tension", "Palo teso"), "NTC 6.4.3.1.1", "kN", "T_Ed ≤ η·R_s/(γ_st·ξ)"
)
PILE_LATERAL = Rule(
    "pile_lateral",
    Text("Pile under lateral load", "Palo soggetto a carico trasversale"),
    "NTC 6.4.3.1.2",
    "kN",
    "H_Ed ≤ η·H_lim/(γ_T·ξ)",
)
PILE_SETTLEMENT = Rule("settlement", Text("Settlement", "Cedimento"), "NTC 6.4.3.2", "mm", "w_1·√n ≤ w_lim")
