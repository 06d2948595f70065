"""The figures that NTC 2018 and its Circolare of 2019 fix for concrete, apart from the formulas that use them."""

from dataclasses import dataclass

from analysis.model.arrays import MM, MPA

ALPHA_CC = 0.85
GAMMA_C = 1.5
GAMMA_S = 1.15
STEEL_MODULUS = 210_000 * MPA
"""C4.1.2.2.5."""
MODULAR_RATIO = 15.0
"""C4.1.2.2.5."""
STRUT_EFFICIENCY = 0.5
"""ν of §4.1.2.3.5.2."""
MAX_COT_THETA = 2.5
MAX_STEEL_RATIO = 0.04
RARE_CONCRETE_STRESS = 0.60
PERMANENT_CONCRETE_STRESS = 0.45
RARE_STEEL_STRESS = 0.80
SPAN_OVER_DEFLECTION = 250.0
"""C4.1.2.2.2."""
CREEP = 2.3
"""Tab. 11.2.VII: 55 % humidity, loaded at 30 days, h0 = 300 mm."""
COVER_TOLERANCE = 10 * MM
LEAST_STRENGTH = 16 * MPA
"""Tab. 4.1.II."""
LEAST_DISSIPATIVE_STRENGTH = 20 * MPA
"""§7.4.2.1."""
DIAPHRAGM_OVERSTRENGTH = 1.3
"""§7.4.4.4."""
PUNCHING_CRUSHING = 0.4
"""Of ν·fcd at the column's face: EN 1992-1-1 6.4.5(3), as amended."""
PUNCHING_STUD_GAIN = 1.5
"""kmax of EN 1992-1-1 6.4.5(1), as amended."""

STEEL_GRADES = {
    "B450C": (450 * MPA, 0.075),
    "B450A": (450 * MPA, 0.025),
    "B500A": (500 * MPA, 0.025),
    "B500B": (500 * MPA, 0.05),
    "B500C": (500 * MPA, 0.075),
    "FeB38k": (375 * MPA, 0.05),
    "FeB44k": (430 * MPA, 0.05),
}
"""fyk and εuk: §11.3.2 for B450, EN 1992-1-1 Annex C for B500. The older grades are given class B's elongation."""
DEFAULT_STEEL = "B450C"


@dataclass(frozen=True)
class Environment:
    """Tab. 4.1.III, Tab. 4.1.IV for ordinary bars, and Tab. C4.1.IV."""

    classes: tuple[str, ...]
    frequent_crack: float
    permanent_crack: float
    least_strength: float
    good_strength: float
    plate_cover: float
    """With concrete of the good strength. Other members, and each lower band of strength, need 5 mm more."""


ENVIRONMENTS = (
    Environment(("X0", "XC1", "XC2", "XC3", "XF1"), 0.4 * MM, 0.3 * MM, 25 * MPA, 35 * MPA, 15 * MM),
    Environment(("XC4", "XD1", "XS1", "XA1", "XA2", "XF2", "XF3"), 0.3 * MM, 0.2 * MM, 30 * MPA, 40 * MPA, 25 * MM),
    Environment(("XD2", "XD3", "XS2", "XS3", "XA3", "XF4"), 0.2 * MM, 0.2 * MM, 35 * MPA, 45 * MPA, 35 * MM),
)
EXPOSURES = {name: environment for environment in ENVIRONMENTS for name in environment.classes}
PENDULUM_AXIAL = 0.30
"""Of Ac·fcd, in the columns of a frame of one storey that is an inverted pendulum: §7.4.3.1."""


@dataclass(frozen=True)
class Ductility:
    """Tab. 7.2.I, §7.2.5, §7.4.4 and §7.4.6. Link limits are a share of the section, a length, and bar diameters."""

    name: str
    beam_shear: float
    column_bending: float
    column_shear: float
    joint_shear: float
    foundation: float
    column_axial: float
    wall_axial: float
    beam_zone_depths: float
    beam_links: tuple[float, float, float]
    column_links: tuple[float, float, float]
    held_bar_spacing: float
    base_confinement: float


DUCTILITIES = {
    "A": Ductility(
        name="A",
        beam_shear=1.2,
        column_bending=1.3,
        column_shear=1.3,
        joint_shear=1.2,
        foundation=1.3,
        column_axial=0.55,
        wall_axial=0.35,
        beam_zone_depths=1.5,
        beam_links=(1 / 4, 175 * MM, 6),
        column_links=(1 / 3, 125 * MM, 6),
        held_bar_spacing=150 * MM,
        base_confinement=0.12,
    ),
    "B": Ductility(
        name="B",
        beam_shear=1.1,
        column_bending=1.3,
        column_shear=1.1,
        joint_shear=1.1,
        foundation=1.1,
        column_axial=0.65,
        wall_axial=0.40,
        beam_zone_depths=1.0,
        beam_links=(1 / 4, 225 * MM, 8),
        column_links=(1 / 2, 175 * MM, 8),
        held_bar_spacing=200 * MM,
        base_confinement=0.08,
    ),
}
LEAST_CONFINEMENT = 0.08
