"""Adds the checks of the soil to the verdicts of footings and piles."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from analysis.checks.frames.ledger import Ledger
from analysis.checks.ground import notes, shallow
from analysis.checks.ground.footings import Footings
from analysis.checks.ground.piles import Pile
from analysis.checks.ground.plan import Plan
from analysis.checks.ground.settings import GroundSettings
from analysis.checks.ground.situations import Situation
from analysis.checks.ground.sliding import Slide, slides
from analysis.checks.subject import Subject
from analysis.model.combinations import LimitState
from analysis.model.notes import Table, Text
from analysis.model.verdicts import Check, ElementVerdict, Verification, governing_checks, merged_verdict

_Sliding = dict[Situation, dict[int, Slide]]
_STRENGTH = (LimitState.ULS, LimitState.ACCIDENTAL, LimitState.SLV)


def verify_ground(subject: Subject, settings: GroundSettings, sections: Mapping[str, ElementVerdict]) -> Verification:
    """`sections` are the verdicts of the materials: a pile's lateral resistance depends on its bars."""
    plan = Plan(subject.structure, subject.mesh)
    if not plan.footings and not plan.piles:
        return Verification({})
    footings = Footings(plan, subject.analysis, settings)
    piles = [Pile(plan, subject.analysis, settings, part) for part in plan.piles]
    sliding = {situation: slides(footings, situation) for situation in footings.situations()}
    by_pile = [_check_pile(pile, sections.get(pile.bar.guid), sliding) for pile in piles]
    verdicts = defaultdict(list)
    for verdict in (*_check_footings(footings, sliding), *by_pile):
        verdicts[verdict.guid].append(verdict)
    tables = [notes.strata_table(footings.soil), _pressure_table(footings), _pile_table(piles, by_pile, sections)]
    return Verification(
        {guid: merged_verdict(own) for guid, own in verdicts.items()},
        assumptions=notes.assumptions(settings, bool(plan.footings), bool(plan.piles)),
        not_covered=notes.not_covered(bool(plan.piles)),
        tables=tuple(table for table in tables if table.rows),
    )


def _obstacle(settings: GroundSettings, is_described: bool, can_settle: bool) -> Text | None:
    if not is_described:
        return notes.TOO_SHALLOW if settings.strata else notes.NO_SOIL
    return None if can_settle else notes.NO_MODULUS


def _check_footings(footings: Footings, sliding: _Sliding) -> list[ElementVerdict]:
    tiles, settings = footings.tiles, footings.settings
    ledgers = {index: Ledger(tile.point[None]) for index, tile in enumerate(tiles) if footings.is_described(tile)}
    if ledgers:
        for situation in sliding:
            shallow.add_bearing(ledgers, footings, situation, sliding[situation])
        shallow.add_settlement(ledgers, footings)
    return [
        ElementVerdict(
            footings.plan.structure.parts[tile.part].guid,
            tuple(ledgers[index].checks) if index in ledgers else (),
            _obstacle(settings, index in ledgers, shallow.can_settle(footings.soil, tile)),
        )
        for index, tile in enumerate(tiles)
    ]


def _check_pile(pile: Pile, section: ElementVerdict | None, sliding: _Sliding) -> ElementVerdict:
    ledger = Ledger(pile.head[None])
    if pile.is_described:
        for situation, by_group in sliding.items():
            slide = by_group.get(pile.plan.groups[pile.part])
            pile.add_resistance(ledger, situation, section.interaction if section else None, slide)
        if pile.can_settle:
            pile.add_settlement(ledger)
    is_weak = any(check.id.startswith("pile_lateral") and check.utilisation > 1 for check in ledger.checks)
    unchecked = _obstacle(pile.settings, pile.is_described, pile.can_settle)
    return ElementVerdict(
        pile.bar.guid, governing_checks(ledger.checks), unchecked, cure=notes.MORE_BARS if is_weak else None
    )


def _pressure_table(footings: Footings) -> Table:
    """One row for each footing, at its worst stretch."""
    combinations, rows = footings.analysis.combinations, {}
    if footings.tiles and len(combinations.of(*_STRENGTH)):
        lasting = footings.rows[footings.of_kinds("G1", "G2", "fill"), :, 2].sum(axis=0) / footings.areas
        bearings = footings.bearings(combinations.of(*_STRENGTH))
        mean = bearings.N.max(axis=0) / footings.areas
        sides = np.array([tile.shape.sides for tile in footings.tiles]).T[:, None]
        offset = (bearings.eccentricity / sides * (bearings.N > 0)).max(axis=(0, 1)).clip(max=0.5)
        for index in np.argsort(mean):
            tile = footings.tiles[index]
            figures = (*tile.point, tile.width, tile.length, lasting[index], mean[index], offset[index])
            rows[tile.part] = tuple(round(float(figure), 2) + 0.0 for figure in figures)
    return notes.pressure_table(sorted(rows.values()))


def _pile_table(piles: list[Pile], verdicts: list[ElementVerdict], sections: Mapping[str, ElementVerdict]) -> Table:
    rows = []
    for pile, verdict in zip(piles, verdicts, strict=True):
        N, *across = pile.analysis.combinations.of(*_STRENGTH).combine(pile.loads).T
        loads = {
            "pile_compression": N.max(initial=0),
            "pile_tension": -N.min(initial=0),
            "pile_lateral": np.hypot(*across).max(initial=0),
        }
        checks: dict[str, Check] = {check.id: check for check in verdict.checks}
        figures: list[float | str] = []
        for name, load in loads.items():
            check = checks.get(name)
            figures += [round(check.demand), round(check.capacity)] if check else [round(float(load)), "–"]
        bars = getattr(sections.get(pile.bar.guid), "reinforcement", None)
        rows.append((*(round(float(x), 2) + 0.0 for x in pile.head[:2]), *figures, bars.notation if bars else "–"))
    return notes.pile_table(sorted(rows, key=lambda row: row[:2]))
