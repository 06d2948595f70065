"""The behaviour factor, from the structural type, the ductility class and the regularity (§7.3.1)."""

from dataclasses import dataclass

import numpy as np
import shapely

from analysis.actions.choices import BuildingChoices, Ductility, StructuralType
from analysis.actions.plan import corners, main_family, principal_axes
from analysis.actions.seismic.blocks import NEAR_DECK, Block
from analysis.actions.seismic.regularity import Regularity
from analysis.actions.seismic.storeys import Storeys
from analysis.actions.tables import NTC
from analysis.model.arrays import Bools, Floats
from analysis.model.materials import Family
from analysis.model.notes import Assumption, Finding, InputError, Text
from analysis.model.structure import Bar, Use

MOST_NON_DISSIPATIVE = 1.5
_IRREGULAR_IN_HEIGHT = 0.8
"""KR."""
_SHORTEST_BAY = 1.5
_FRAMES = ("frame", "single-storey-pendulum", "torsionally-flexible", "walls", "steel-frame")
_ITALIAN = {
    "frame": "a telaio",
    "walls": "a pareti",
    "coupled-walls": "a pareti accoppiate",
    "torsionally-flexible": "deformabile torsionalmente",
    "inverted-pendulum": "a pendolo inverso",
    "single-storey-pendulum": "a pendolo inverso intelaiata monopiano",
    "steel-frame": "intelaiata in acciaio",
    "steel-x-braced": "in acciaio con diagonale tesa attiva",
    "steel-v-braced": "in acciaio con controventi a V",
    "timber-panels": "a pannelli di legno",
    "timber-other": "in legno, altra tipologia",
    "masonry": "in muratura ordinaria",
    "reinforced-masonry": "in muratura armata",
    "confined-masonry": "in muratura confinata",
}


@dataclass(frozen=True)
class Behaviour:
    kind: StructuralType
    ductility: Ductility
    factor: float
    limit: float
    regular_in_plan: bool
    regular_in_height: bool
    assumptions: tuple[Assumption, ...] = ()
    findings: tuple[Finding, ...] = ()

    @property
    def kind_name(self) -> Text:
        return Text(self.kind, _ITALIAN[self.kind])


def greatest_factor(
    kind: StructuralType,
    ductility: Ductility,
    *,
    in_plan: bool = True,
    in_height: bool = True,
    redundancy: float = 1.0,
    wall_aspect: float = 2.0,
) -> float:
    """qlim [7.3.1], or qND [7.3.2]. `redundancy` is αu/α1 of a frame, and `wall_aspect` is α0."""
    row = NTC["behaviour"][kind]
    grade = "A" if ductility == "A" and "A" in row else "B"
    factor = row[grade] * (1 if in_height else _IRREGULAR_IN_HEIGHT)
    if grade in row.get("redundant", ""):
        ratio = row.get("redundancy", redundancy)
        factor *= ratio if in_plan else (1 + ratio) / 2
    if row.get("walls"):
        factor *= np.clip((1 + wall_aspect) / 3, 0.5, 1)
    if ductility == "non-dissipative":
        factor = min(2 / 3 * factor, MOST_NON_DISSIPATIVE)
    return round(max(float(factor), 1.0), 3)


def choose_behaviour(
    storeys: Storeys, regularity: Regularity, wall_shares: Floats, chosen: BuildingChoices
) -> Behaviour:
    block, given = storeys.block, chosen.behaviour_factor
    kind = chosen.structural_type or _classify(storeys, wall_shares)
    ductility = chosen.ductility or ("B" if (given or 1) > MOST_NON_DISSIPATIVE else "non-dissipative")
    in_plan = regularity.in_plan if chosen.regular_in_plan is None else chosen.regular_in_plan
    in_height = regularity.in_height if chosen.regular_in_height is None else chosen.regular_in_height
    shape = {"redundancy": _redundancy(block), "wall_aspect": _wall_aspect(block)}
    limit = greatest_factor(kind, ductility, in_plan=in_plan, in_height=in_height, **shape)
    # Tab. 7.3.II has no row for columns that only a slab joins.
    lacks_beams = not chosen.structural_type and kind in _FRAMES and not (_framed(block) | (wall_shares > 0.5)).all()
    if is_capped := lacks_beams and ductility != "non-dissipative":
        limit = greatest_factor(kind, "non-dissipative", in_plan=in_plan, in_height=in_height, **shape)
    if given is None:
        assumed = _unframed(limit) if is_capped else _assumed(limit, kind, ductility)
        return Behaviour(kind, ductility, limit, limit, in_plan, in_height, (assumed,))
    best = greatest_factor(kind, ductility, redundancy=1.3)
    if chosen.structural_type and given > max(best, MOST_NON_DISSIPATIVE):
        raise InputError(
            f'No structure of type "{kind}" in class {ductility} has a behaviour_factor above {best:g} (Tab. 7.3.II): '
            "lower it, or leave it out.",
            f'Nessuna struttura di tipo "{kind}" in classe {ductility} ha un behaviour_factor oltre {best:g} '
            "(Tab. 7.3.II): ridurlo, oppure ometterlo.",
        )
    # Up to 1.5 is common practice, so the engineer who has also stated the type is not warned again.
    allowed = max(limit, MOST_NON_DISSIPATIVE) if chosen.structural_type else limit
    findings = (_too_high(given, limit, kind),) if given > allowed + 0.005 else ()
    return Behaviour(kind, ductility, given, limit, in_plan, in_height, findings=findings)


def _classify(storeys: Storeys, wall_shares: Floats) -> StructuralType:
    """One factor serves both directions, so the type is that of the less ductile."""
    parts = storeys.block.parts
    family, has_walls = main_family(parts), wall_shares > 0.5
    if family is Family.MASONRY:
        return "masonry"
    if family is Family.TIMBER:
        return "timber-panels" if has_walls.all() else "timber-other"
    if not has_walls.all() and sum(part.use is Use.COLUMN for part in parts) == 1:
        return "inverted-pendulum"
    if family is Family.STEEL:
        # Of the two kinds of concentric bracing, this is the less ductile.
        return "steel-v-braced" if any(part.use is Use.BRACE for part in parts) else "steel-frame"
    if (storeys.torsional_radii < storeys.gyration).any():
        return "torsionally-flexible"
    if has_walls.any():
        return "walls"
    # On one storey, over half the mass is in the top third (§7.4.3.1).
    return "single-storey-pendulum" if storeys.block.floors == 1 else "frame"


def _framed(block: Block) -> Bools:
    """Along each axis: whether beams meet the heads of at least half the columns."""
    axes = principal_axes(block.parts)
    bars = [part for part in block.parts if isinstance(part, Bar)]
    heads = np.reshape([bar.ends[bar.ends[:, 2].argmax()] for bar in bars if bar.use is Use.COLUMN], (-1, 3))
    beams = [bar for bar in bars if bar.use is Use.BEAM]
    if not len(heads) or not beams:
        return np.full(2, not len(heads))
    ends, along = np.array([bar.ends for bar in beams]), np.abs([axes[:2] @ bar.axis for bar in beams]) > 0.5
    lines = shapely.STRtree(shapely.linestrings(ends[..., :2]))
    head, beam = lines.query(shapely.points(heads[:, :2]), "dwithin", NEAR_DECK)
    heights = ends[beam, :, 2] - heads[head, 2:]
    is_level = (heights.min(axis=1) < NEAR_DECK) & (heights.max(axis=1) > -NEAR_DECK)
    return np.array([2 * len(np.unique(head[is_level & along[beam, axis]])) >= len(heads) for axis in (0, 1)])


def _redundancy(block: Block) -> float:
    """αu/α1 of a frame (§7.4.3.2, §7.5.2.2): of one storey, of one bay either way, or of more of both."""
    if block.floors == 1:
        return 1.1
    feet = np.reshape([part.frame.origin for part in block.parts if part.use is Use.COLUMN], (-1, 3))
    plan = feet[feet[:, 2] < block.levels[0] + 1] @ principal_axes(block.parts)[:2].T
    bays = (np.diff(np.sort(plan, axis=0), axis=0) > _SHORTEST_BAY).sum(axis=0)
    return 1.3 if len(plan) >= 9 and bays.min() > 1 else 1.2


def _wall_aspect(block: Block) -> float:
    """α0: the height of the building over the mean length of the walls at its base."""
    walls = [corners(part) for part in block.parts if part.use is Use.WALL]
    lengths = [np.hypot(*np.ptp(one[:, :2], axis=0)) for one in walls if one[:, 2].min() < block.levels[0] + 1]
    return float(np.ptp(block.levels) / np.mean(lengths)) if lengths else 2.0


def _assumed(factor: float, kind: str, ductility: str) -> Assumption:
    en, it = (f"of ductility class {ductility}", f"in classe di duttilità {ductility}")
    if ductility == "non-dissipative":
        en, it = ductility, "non dissipativa"
    text = Text(
        f'The structure is {en} and of type "{kind}": q = {factor:g} (§7.3.1).',
        f"La struttura è {it} e {_ITALIAN[kind]}: q = {factor:g} (§7.3.1).",
    )
    return Assumption("building.behaviour_factor", text)


def _unframed(factor: float) -> Assumption:
    text = Text(
        f"Along one axis at least, the columns have neither beams nor walls. Tab. 7.3.II has no such type: q = "
        f"{factor:g}, as if it did not dissipate. State structural_type if strips of the slab are built as beams.",
        f"Lungo almeno un asse i pilastri non hanno né travi né pareti. La Tab. 7.3.II non ha questa tipologia: q = "
        f"{factor:g}, come se non dissipasse. Indicare structural_type se fasce del solaio sono armate come travi.",
    )
    return Assumption("building.behaviour_factor", text)


def _too_high(given: float, limit: float, kind: str) -> Finding:
    text = Text(
        f'behaviour_factor = {given:g} is used, but §7.3.1 gives {limit:g} for a structure of type "{kind}" with this '
        "shape: lower it, or state structural_type, regular_in_plan and regular_in_height.",
        f"Si usa behaviour_factor = {given:g}, ma il §7.3.1 dà {limit:g} per una struttura {_ITALIAN[kind]} di questa "
        "forma: ridurlo, o indicare structural_type, regular_in_plan e regular_in_height.",
    )
    return Finding("behaviour_factor", text, decisive=given > MOST_NON_DISSIPATIVE)
