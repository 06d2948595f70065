"""The load on each pile against what the soil can give it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analysis.checks.frames.ledger import Ledger
from analysis.checks.frames.outlines import elastic_moduli
from analysis.checks.ground import notes, rules
from analysis.checks.ground.elasticity import has_moduli
from analysis.checks.ground.pile_soil import PileInSoil, xi
from analysis.checks.ground.plan import Plan
from analysis.checks.ground.settings import GroundSettings
from analysis.checks.ground.situations import Factors, Situation
from analysis.checks.ground.sliding import Slide
from analysis.checks.ground.springs import diameter_of
from analysis.model.analysis import Analysis
from analysis.model.arrays import MM, Floats, Ints
from analysis.model.combinations import LimitState
from analysis.model.materials import Family
from analysis.model.structure import Bar
from analysis.model.verdicts import Interaction

_CLOSE = 3.0
"""In diameters: nearer piles share their shaft resistance."""
_SHADOWING = ([1, 3, 5, 8], [0.3, 0.5, 0.8, 1.0])
"""The spacing in diameters, and the mean share of its lateral resistance that a pile keeps in a group."""
_SECTION_FACTOR = {Family.STEEL: 1 / 1.05, Family.TIMBER: 0.5 / 1.5}


@dataclass(frozen=True, eq=False)
class Pile:
    plan: Plan
    analysis: Analysis
    settings: GroundSettings
    part: int

    @cached_property
    def bar(self) -> Bar:
        bar = self.plan.structure.parts[self.part]
        assert isinstance(bar, Bar)
        return bar

    @cached_property
    def head(self) -> Floats:
        return self.bar.ends[self.bar.ends[:, 2].argmax()]

    @cached_property
    def toe(self) -> float:
        return float(self.bar.ends[:, 2].min())

    @cached_property
    def _nodes(self) -> Ints:
        return np.flatnonzero(self.plan.node_parts == self.part)

    @cached_property
    def loads(self) -> Floats:
        """(rows of the response, 3): on the soil, along the axis with the pile's weight, and across it."""
        axes = self.bar.frame.axes * np.sign(self.bar.axis[2])
        return self.analysis.response.reactions[:, self._nodes, :3].sum(axis=1) @ axes.T

    @property
    def is_described(self) -> bool:
        soil = self.settings.soil(self.plan.structure)
        return bool(soil.strata) and soil.bottoms[-1] <= self.toe - 3 * diameter_of(self.bar) + 1e-6

    @property
    def can_settle(self) -> bool:
        return has_moduli(self.settings.soil(self.plan.structure), self.head[2], self.toe - 0.02)

    def pull_out(self) -> float:
        """Its design resistance in tension, in the short term or the long."""
        shaft = min(self._in_soil(short_term).shaft() for short_term in (True, False))
        return self._efficiency * shaft / (Factors().tension * self._xi)

    def add_resistance(
        self, ledger: Ledger, situation: Situation, section: Interaction | None, slide: Slide | None
    ) -> None:
        """`slide` is that of the footings that it is tied to: the piles share what those cannot hold."""
        factors, names = situation.factors, situation.combinations.names
        N, *across = situation.combinations.combine(self.loads).T[..., None]
        moment = self._yield_moment(N - self.bar.weight, section, situation)
        partners = np.sum(self.plan.groups[self.plan.piles] == self.plan.groups[self.part])
        H = np.hypot(*across) + (slide.excess[:, None] / partners if slide else 0.0)
        shadowing = float(np.interp(self._spacing, *_SHADOWING))
        for pile in map(self._in_soil, (True,) if situation.is_seismic else (True, False)):
            shaft, base = pile.shaft(), pile.base()
            inputs = {"R_s": (shaft, "kN"), "η": (self._efficiency, ""), "ξ": (self._xi, "")}
            resistance = (base / factors.base[pile.kind] + self._efficiency * shaft / factors.shaft) / self._xi
            more = {"R_b": (base, "kN"), "γ_b": (factors.base[pile.kind], ""), "γ_s": (factors.shaft, "")}
            ledger.add(situation.named(rules.PILE_COMPRESSION, rules.PILE_SEISMIC), names, N, resistance, inputs | more)
            resistance = self._efficiency * shaft / (factors.tension * self._xi)
            more = {"γ_st": (factors.tension, "")}
            ledger.add(situation.named(rules.PILE_TENSION, rules.PILE_SEISMIC), names, -N, resistance, inputs | more)
            limit = pile.lateral(moment, self._is_fixed)
            working = {"H_lim": (limit, "kN"), "M_y": (moment, "kNm"), "η": (shadowing, ""), "ξ": (self._xi, "")}
            lateral = shadowing * limit / (factors.lateral * self._xi)
            rule = situation.named(rules.PILE_LATERAL, rules.PILE_SEISMIC)
            ledger.add(rule, names, H, lateral, working | {"γ_T": (factors.lateral, "")})

    def add_settlement(self, ledger: Ledger) -> None:
        """A group of n piles settles about √n times as much as one does under the same load (Fleming)."""
        rare = self.analysis.combinations.of(LimitState.RARE)
        head = self._nodes[self.plan.mesh.nodes[self._nodes, 2].argmax()]
        alone = -rare.combine(self.analysis.response.displacements[:, head, 2:3]) / MM
        count = 1 + int((self._distances < self.bar.length).sum())
        limit = (self.settings.settlement_limit or notes.SETTLEMENT_LIMIT) / MM
        ledger.add(
            rules.PILE_SETTLEMENT, rare.names, alone * np.sqrt(count), limit, {"w_1": (alone, "mm"), "n": (count, "")}
        )

    def _in_soil(self, short_term: bool) -> PileInSoil:
        outline, kind = self.bar.section.convex_hull, self.settings.pile_type or "bored"
        sizes = (diameter_of(self.bar), outline.length, self.bar.section.area)
        return PileInSoil(self.settings.soil(self.plan.structure), self.head[2], self.toe, *sizes, kind, short_term)

    @property
    def _xi(self) -> float:
        return xi(self.settings.boreholes or 1)

    @cached_property
    def _distances(self) -> Floats:
        others = [self.plan.structure.parts[part].frame.origin[:2] for part in self.plan.piles if part != self.part]
        distances = np.linalg.norm(np.reshape(others, (-1, 2)) - self.bar.frame.origin[:2], axis=1)
        return distances[distances > 0.01]

    @property
    def _spacing(self) -> float:
        return float(self._distances.min(initial=np.inf)) / diameter_of(self.bar)

    @property
    def _efficiency(self) -> float:
        """Converse and Labarre's, for a square group of the piles that stand this close."""
        if self._spacing >= _CLOSE:
            return 1.0
        side = np.sqrt(1 + (self._distances < 2 * _CLOSE * diameter_of(self.bar)).sum())
        return float(1 - np.arctan(1 / self._spacing) * 4 / np.pi * (1 - 1 / side))

    @cached_property
    def _is_fixed(self) -> bool:
        """A cap keeps the head from turning only if it has other piles off the line of this one."""
        plan = self.plan
        joints = [joint for joint in plan.structure.joints if self.part in joint.parts]
        heads = [
            plan.structure.parts[part].frame.origin[:2]
            for part in plan.piles
            if plan.groups[part] == plan.groups[self.part]
        ]
        spread = np.linalg.svd(heads - np.mean(heads, axis=0), compute_uv=False)
        return (
            len(heads) > 2 and spread[-1] > diameter_of(self.bar) and any(not len(joint.released) for joint in joints)
        )

    def _yield_moment(self, N: Floats, section: Interaction | None, situation: Situation) -> Floats:
        if factor := _SECTION_FACTOR.get(self.bar.material.family):
            strength = factor * self.bar.material.strength
            spare = np.maximum(1 - np.abs(N) / (strength * self.bar.section.area), 0)
            return min(elastic_moduli(self.bar.section)) * strength * spare
        if section is not None:
            upper = section.boundary[section.boundary[:, 1] >= 0]
            forces, moments = upper[upper[:, 0].argsort()].T
            return np.interp(N, forces, moments, left=0, right=0)
        # Its own check shows that it takes this much.
        beams = self.analysis.response.beam_forces[:, self.plan.mesh.beams.part == self.part][..., 4:]
        return np.full(N.shape, np.linalg.norm(situation.combinations.combine(beams), axis=-1).max())
