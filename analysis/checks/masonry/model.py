"""The masonry of a solved model: its panels, and the forces in each pier for each row of the response."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from analysis.checks.masonry.holds import DECKS
from analysis.checks.masonry.resultants import SECTIONS, PanelShells
from analysis.checks.masonry.walls import Panel, Pier, find_panels
from analysis.checks.subject import Subject
from analysis.model.arrays import Bools, Floats, Ints, Point
from analysis.model.combinations import Combinations
from analysis.model.masonry import MasonrySettings
from analysis.model.materials import Family
from analysis.model.structure import Bar, Part, Plate, Use

_WEIGHTS = ("G1", "G2", "Q", "snow", "fill")
_STRAINS = ("temperature", "shrinkage")
_BEARING = (*DECKS, Use.STAIR, Use.COLUMN)
_LEVEL = np.cos(np.radians(10))
_FLOOR_DEPTH = 0.45
"""A floor's ties lie within this of the foot of the wall that stands on it."""
_AT_AN_END = 0.2
"""What bears within this of the foot or the head of a pier is under it or over it."""
OLD_RING_BEAM = 60.0
"""In kN: four plain Ø10 bars."""


class MasonryModel:
    def __init__(self, subject: Subject, settings: MasonrySettings, family: Family = Family.MASONRY) -> None:
        self.subject, self.settings = subject, settings
        self.panels = find_panels(subject, settings, family)
        self.shells = {panel: PanelShells(subject, panel) for panel in self.panels}
        self.rows = {pier: rows for panel in self.panels for pier, rows in self._pier_rows(panel).items()}
        """(rows of the response, sections, 4), in the order of `Forces`."""

    @cached_property
    def above(self) -> dict[Panel, list[Panel]]:
        """The panels that stand on each."""
        lines = defaultdict(list)
        for panel in self.panels:
            lines[panel.line].append(panel)
        return {panel: [upper for upper in lines[panel.line] if upper.stands_on(panel)] for panel in self.panels}

    def upwards(self, panel: Panel) -> dict[Panel, float]:
        """It and the panels over it, each with the share of its length that is."""
        shares, queue = {panel: 1.0}, [panel]
        while queue:
            for upper in self.above[queue.pop()]:
                shared = _shared(upper, panel.box.left, panel.box.right)
                if upper not in shares and shared > 0:
                    shares[upper] = shared / upper.box.width
                    queue.append(upper)
        return shares

    def weight_over(self, panel: Panel, pier: Pier) -> float:
        """Of the wall over the middle of a pier and over its share of the openings, with the floors within it."""
        (left, right), weight = panel.strip_of(pier), 0.0
        for one in (one for one in self.upwards(panel) if one.box.top > pier.box.centre[1]):
            face = shapely.clip_by_rect(one.shape, left, pier.box.centre[1], right, one.box.top + 1).area
            decks = {hold.part for own in one.piers for hold in own.span.held_by}
            floor = max((deck.weight / deck.outline.area for deck in decks if isinstance(deck, Plate)), default=0.0)
            weight += one.thickness * (face * one.masonry.unit_weight + floor * _shared(one, left, right))
        return weight

    def bearing_ties(self, walls: Iterable[int]) -> tuple[Ints, Ints, Floats]:
        """The ties by which floors, beams, stairs and posts meet some walls.

        For each: that part, the tie, and (rows of the response, ties) how hard it presses down.
        """
        subject = self.subject
        contacts = [contact for wall in walls for contact in subject.contacts_of[wall]]
        contacts = [contact for contact in contacts if contact.neighbour.use in _BEARING]
        ties = [subject.ties_of[contact.number] for contact in contacts]
        sides = np.array([(one.other, 1 if one.joint.parts[0] == one.other else -1) for one in contacts], dtype=int)
        parts, signs = np.repeat(sides.reshape(-1, 2), [len(own) for own in ties], axis=0).T
        chosen = np.concatenate([np.zeros(0, dtype=np.int64), *ties])
        return parts, chosen, subject.analysis.response.tie_forces[:, chosen, 2] * signs

    @cached_property
    def tie_points(self) -> Floats:
        mesh, ties = self.subject.mesh, self.subject.mesh.ties
        terms = np.maximum(ties.term_weight, 0)[:, None] * (mesh.nodes[ties.term_node] + ties.term_arm)
        totals = np.bincount(ties.term_tie, np.maximum(ties.term_weight, 0), len(ties))
        return np.column_stack([np.bincount(ties.term_tie, axis, len(ties)) for axis in terms.T]) / totals[:, None]

    def guids(self, panel: Panel, parts: list[int] | None = None) -> tuple[str, ...]:
        return tuple(
            dict.fromkeys(self.subject.structure.parts[part].guid for part in parts or sorted(panel.own_parts))
        )

    def tie_force(self, panel: Panel) -> float:
        """What ties or a ring beam can pull along an existing wall. A concrete floor has a ring beam."""
        holds = [hold.part for pier in panel.piers for hold in pier.span.held_by if hold.part]
        given = min(self.settings.tie_forces.get(guid, 0.0) for guid in self.guids(panel))
        return max(given, OLD_RING_BEAM * any(map(_is_cast, holds)))

    def sideways(self, combinations: Combinations) -> Combinations:
        """The same combinations without their weights, and without the strains that cracking relieves."""
        return replace(combinations, factors=combinations.factors * ~(self._is_weight | self._is_strain))

    def split_forces(self, panel: Panel, pier: Pier, combinations: Combinations) -> tuple[Floats, Floats]:
        """From weights, and from all that pushes sideways: each (combinations, sections, 4), as a pier is checked.

        Under weights alone, a pier between two floors takes shear and moments only because the model is
        elastic: it sheds them when it cracks, and the scheme of §4.5.5 leaves them out. Nor is it ever lighter than
        itself, however much of it the model hangs on the cross walls.
        """
        rows = self.rows[pier]
        weights = np.tensordot(combinations.factors * self._is_weight, rows[: len(self._is_weight)], 1)
        if pier.span.held_by or pier.cross_walls or len(panel.piers) > 1:
            weights[..., 0] = np.maximum(weights[..., 0], _own_weights(panel, pier))
            weights[..., 1:3] = 0
        if not self._weights_bend(panel, pier):
            weights[..., 3] = 0
        return weights, self.sideways(combinations).combine(rows)

    def axial(self, panel: Panel, pier: Pier, factors: Floats) -> Floats:
        """At each section under some weights, given as a factor for each row; never less than the pier's own."""
        return np.maximum(factors @ self.rows[pier][..., 0], _own_weights(panel, pier))

    def sections(self, panel: Panel, pier: Pier) -> list[Point]:
        along, middle = pier.box.centre
        return [panel.point(along, middle + share * pier.box.height) for share in SECTIONS]

    def top_eccentricities(self, panel: Panel, combine: Callable[[Floats], Floats]) -> dict[Pier, Floats]:
        """es of [4.5.7] for each combination: the wall above on its own axis, and floors on a triangle of pressure."""

        def load(one: Panel, section: int) -> Floats:
            return np.maximum(combine(np.sum([self.rows[own][:, section, :1] for own in one.piers], axis=0))[:, 0], 0)

        if not panel.piers:
            return {}
        borne = self._borne(panel)
        per_metre = {upper: load(upper, 0) / upper.box.width for upper in borne if upper.piers}
        above = sum(weight * _shared(upper, panel.box.left, panel.box.right) for upper, weight in per_metre.items())
        # The floors' reactions gather at corners, by amounts that depend on the mesh: so all the rest counts as floors,
        # unless the wall sheds load to its cross walls and leaves less than those reactions.
        reactions = np.maximum(combine(self._floors_on(panel, borne)[:, None])[:, 0], 1e-6)
        floors = np.maximum(load(panel, 2) - above, reactions) / panel.box.width
        depth = min(self.settings.of(self.guids(panel)[0]).bearing_depth or panel.thickness, panel.thickness)
        found = {}
        for pier in panel.piers:
            left, right = panel.strip_of(pier)
            walls = {
                upper: weight * _shared(upper, left, right) / (right - left) for upper, weight in per_metre.items()
            }
            about_axis = sum(weight * (upper.offset - panel.offset) for upper, weight in walls.items())
            sides = {side for hold in pier.span.held_by for side in hold.sides}
            if len(sides) == 1:
                moment = np.abs(about_axis + floors * sides.pop() * (panel.thickness / 2 - depth / 3))
            else:
                # Two floors balance each other only in part.
                moment = np.abs(about_axis) + floors * panel.thickness / 12 * bool(sides)
            found[pier] = moment / (floors + sum(walls.values()))
        return found

    @cached_property
    def _is_weight(self) -> Bools:
        cases = self.subject.analysis.cases
        applied = self.subject.analysis.response.applied[: len(cases)]
        is_plumb = np.linalg.norm(applied[:, :2], axis=1) <= 1e-6 * np.abs(applied[:, 2])
        turns = np.array([case.nodal is not None and case.nodal[:, 3:].any() for case in cases])
        return np.isin([case.kind for case in cases], _WEIGHTS) & is_plumb & ~turns

    @cached_property
    def _is_strain(self) -> Bools:
        return np.isin([case.kind for case in self.subject.analysis.cases], _STRAINS)

    def _pier_rows(self, panel: Panel) -> dict[Pier, Floats]:
        """Under weights, N grows down a pier only by what is put on it.

        Bonded walls also trade load all along their corners. In a short pier that is many times its own weight, with
        a sign and a size that depend on the mesh, and the walls of §4.5.5 stand each by itself.
        """
        shells, weights = self.shells[panel], np.flatnonzero(self._is_weight)
        _, ties, pressing = self.bearing_ties(panel.parts)
        points, landed = shells.landings
        along, level, _ = panel.frame.to_local(np.vstack([self.tie_points[ties], points])).T
        loads, found = np.hstack([pressing, landed])[weights], {}
        for pier in panel.piers:
            box, rows = pier.box, shells.forces(pier.box)
            left, right = panel.strip_of(pier)
            here = (along >= left) & (along <= right) & (np.abs(level - box.centre[1]) < box.height / 2 - _AT_AN_END)
            heights = (level[here] - box.bottom) / box.height
            steps = loads[:, here] @ np.column_stack([1 - heights, 0 * heights, -heights])
            own = shells.weights[weights] * box.width * box.height / panel.shape.area
            rows[weights, :, 0] = rows[weights, 1:2, 0] + steps - np.outer(own, SECTIONS)
            found[pier] = rows
        return found

    def _borne(self, panel: Panel) -> list[Panel]:
        """Those above it, but for a wall whose axis misses it: a concrete floor that runs on carries that one."""
        holds = [hold for pier in panel.piers for hold in pier.span.held_by if isinstance(hold.part, Plate)]
        slabs = [hold for hold in holds if hold.part and _is_cast(hold.part) and len(hold.sides) == 2]
        return [
            upper
            for upper in self.above[panel]
            if abs(upper.offset - panel.offset) < panel.thickness / 2 - 1e-3
            or not any(upper.box.bottom - panel.box.top > slab.half_depth for slab in slabs)
        ]

    def _floors_on(self, panel: Panel, borne: list[Panel]) -> Floats:
        """For each row. A floor between two walls hands the upper one's load on: the difference is its own."""
        _, ties, pressing = self.bearing_ties({part for one in (panel, *borne) for part in one.parts})
        along, level, _ = panel.frame.to_local(self.tie_points[ties]).T
        left, bottom, right, top = panel.box
        ceiling = max([top, *(upper.box.bottom for upper in self.above[panel])]) + _FLOOR_DEPTH
        is_on_top = (level > min(bottom + _FLOOR_DEPTH, (bottom + top) / 2)) & (level < ceiling)
        return pressing[:, is_on_top & (along > left - _AT_AN_END) & (along < right + _AT_AN_END)].sum(axis=1)

    def _weights_bend(self, panel: Panel, pier: Pier) -> bool:
        """Whether they may bend a pier out of its plane by statics, and not only by the turning of its neighbours."""
        if any(self._only_props(hold.part, panel) for hold in pier.span.held_by if hold.part):
            return False
        contacts = (contact for part in panel.parts for contact in self.subject.contacts_of[part])
        return bool(self.above[panel]) or any(
            contact.neighbour.use is not Use.WALL and contact.joint.line[:, 2].max() > pier.span.bottom + _AT_AN_END
            for contact in contacts
        )

    def _only_props(self, part: Part, panel: Panel) -> bool:
        """A floor, a level beam that crosses the wall, or a wall plate under such. Rafters may also push."""
        if not isinstance(part, Bar) or abs(part.axis @ panel.frame.axes[0]) < _LEVEL:
            return _lies_across(part, panel)
        index = next(one for one in self.subject.parts_of[part.guid] if self.subject.structure.parts[one] is part)
        decks = [contact.neighbour for contact in self.subject.contacts_of[index] if contact.neighbour.use in DECKS]
        return bool(decks) and all(_lies_across(deck, panel) for deck in decks)


def _is_cast(part: Part) -> bool:
    return part.material.family is Family.CONCRETE and not part.material.precast


def _shared(panel: Panel, left: float, right: float) -> float:
    return max(min(panel.box.right, right) - max(panel.box.left, left), 0.0)


def _own_weights(panel: Panel, pier: Pier) -> Floats:
    """Above each section, up to the pier's floor or to the mean top of a gable."""
    top = min(pier.span.top, panel.box.bottom + panel.shape.convex_hull.area / panel.box.width)
    over = np.maximum(top - pier.box.centre[1] - SECTIONS * pier.box.height, 0)
    return panel.masonry.unit_weight * panel.thickness * pier.length * over


def _lies_across(part: Part, panel: Panel) -> bool:
    return bool((part.normal[2] if isinstance(part, Plate) else abs(part.axis @ panel.frame.axes[2])) > _LEVEL)
