"""The design situations of the ground, each with its combinations and its partial factors."""

from dataclasses import dataclass, field, replace

from analysis.checks.frames.demands import to_non_dissipative
from analysis.checks.frames.ledger import Rule
from analysis.checks.ground.bearing import design_angle
from analysis.model.analysis import Analysis
from analysis.model.combinations import Combinations, LimitState
from analysis.model.notes import Text
from analysis.model.soil import Stratum

_OVERSTRENGTH = {"non-dissipative": 1.0, "B": 1.1, "A": 1.3}
"""§7.2.5."""


@dataclass(frozen=True)
class Factors:
    """By default M1 and R3: Tab. 6.2.II, 6.4.I, 6.4.II and 6.4.VI, which Tab. 7.11.II repeats for earthquakes."""

    friction: float = 1.0
    undrained: float = 1.0
    bearing: float = 2.3
    sliding: float = 1.1
    base: dict[str, float] = field(default_factory=lambda: {"driven": 1.15, "bored": 1.35, "cfa": 1.3})
    shaft: float = 1.15
    tension: float = 1.25
    lateral: float = 1.3


_APPROACH_1 = Factors(1.25, 1.4, 1.8, 1.1, {"driven": 1.45, "bored": 1.7, "cfa": 1.6}, 1.45, 1.6, 1.6)
"""M2, and the R2 of NTC 2008: NTC 2018 gives none for foundations. R1 is 1, so approach 2 covers combination 1."""


@dataclass(frozen=True, eq=False)
class Situation:
    combinations: Combinations
    factors: Factors = field(default_factory=Factors)
    is_seismic: bool = False

    def design(self, stratum: Stratum) -> Stratum:
        """In an earthquake a soil that has an undrained strength works with that alone."""
        angle, strength = stratum.friction_angle, stratum.undrained_strength
        return replace(
            stratum,
            friction_angle=None
            if angle is None or (strength and self.is_seismic)
            else design_angle(angle, self.factors.friction),
            cohesion=stratum.cohesion / self.factors.friction,
            undrained_strength=strength and strength / self.factors.undrained,
        )

    def named(self, rule: Rule, seismic_clause: str) -> Rule:
        if self.factors is not _APPROACH_1:
            return replace(rule, clause=seismic_clause) if self.is_seismic else rule
        title = Text(f"{rule.title.en}, approach 1", f"{rule.title.it}, approccio 1")
        return replace(rule, id=f"{rule.id}_approach_1", title=title, clause="NTC 6.2.4.1, A2+M2+R2")


def situations(analysis: Analysis, approach: int) -> list[Situation]:
    """Approach 2 is mandatory for foundations (§6.4.2.1, §6.4.3.1), so approach 1 comes on top of it."""
    combinations, seismic = analysis.combinations, analysis.seismic
    found = [Situation(combinations.of(LimitState.ULS, LimitState.ACCIDENTAL))]
    if approach == 1:
        found.append(Situation(combinations.of(LimitState.ULS_A2), _APPROACH_1))
    if seismic:
        gain = min(_OVERSTRENGTH[seismic.ductility], to_non_dissipative(seismic))
        shaken = (combinations.of(LimitState.SLV).amplified(gain), combinations.of(LimitState.SLD))
        found += [Situation(rows, is_seismic=True) for rows in shaken]
    return [situation for situation in found if len(situation.combinations)]
