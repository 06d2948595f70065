"""The masonry of a solved model: its panels, and the forces in each pier for each row of the response."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from analysis.checks.masonry.resultants import SECTIONS, PanelShells
from analysis.checks.masonry.walls import Panel, Pier, find_panels
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats, Point
from analysis.model.combinations import Combinations
from analysis.model.masonry import MasonrySettings
from analysis.model.materials import Family
from analysis.model.structure import Part, Plate

_WEIGHTS = ("G1", "G2", "Q", "snow", "fill")
_STRAINS = ("temperature", "shrinkage")
_LEVEL = np.cos(np.radians(10))
OLD_RING_BEAM = 60.0
"""In kN: four plain Ø10 bars."""


class MasonryModel:
    def __init__(self, subject: Subject, settings: MasonrySettings) -> None:
        self.subject, self.settings = subject, settings
        self.panels = find_panels(subject, settings)
        self.shells = {panel: PanelShells(subject, panel) for panel in self.panels}
        self.rows = {pier: self.shells[panel].forces(pier.box) for panel in self.panels for pier in panel.piers}
        """(rows of the response, sections, 4), in the order of `Forces`."""

    @cached_property
    def above(self) -> dict[Panel, list[Panel]]:
        """The panels that stand on each."""
        lines = defaultdict(list)
        for panel in self.panels:
            lines[panel.line].append(panel)
        return {panel: [upper for upper in lines[panel.line] if upper.stands_on(panel)] for panel in self.panels}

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
        is_cast = any(part.material.family is Family.CONCRETE and not part.material.precast for part in holds)
        given = min(self.settings.tie_forces.get(guid, 0.0) for guid in self.guids(panel))
        return max(given, OLD_RING_BEAM * is_cast)

    def sideways(self, combinations: Combinations) -> Combinations:
        """The same combinations without their weights, and without the strains that cracking relieves."""
        cases = self.subject.analysis.cases
        applied = self.subject.analysis.response.applied[: len(cases)]
        is_plumb = np.linalg.norm(applied[:, :2], axis=1) <= 1e-6 * np.abs(applied[:, 2])
        is_weight = np.isin([case.kind for case in cases], _WEIGHTS) & is_plumb
        is_strain = np.isin([case.kind for case in cases], _STRAINS)
        return replace(combinations, factors=combinations.factors * ~(is_weight | is_strain))

    def split_forces(self, panel: Panel, pier: Pier, combinations: Combinations) -> tuple[Floats, Floats]:
        """From weights, and from all that pushes sideways: each (combinations, sections, 4), as a pier is checked.

        Under weights alone, a pier between two floors takes shear and moments only because the model is
        elastic: it sheds them when it cracks, and the scheme of §4.5.5 leaves them out. Nor is it ever lighter than
        itself, however much of it the model hangs on the cross walls.
        """
        rows, cases = self.rows[pier], self.subject.analysis.cases
        pushing = self.sideways(combinations)
        is_strain = np.isin([case.kind for case in cases], _STRAINS)
        weights = np.tensordot((combinations.factors - pushing.factors) * ~is_strain, rows[: len(cases)], 1)
        if pier.span.held_by or pier.cross_walls or len(panel.piers) > 1:
            weights[..., 0] = np.maximum(weights[..., 0], _own_weights(panel, pier))
            weights[..., 1:3] = 0
        if any(_only_props(hold.part, panel) for hold in pier.span.held_by if hold.part):
            weights[..., 3] = 0
        return weights, pushing.combine(rows)

    def axial(self, panel: Panel, pier: Pier, factors: Floats) -> Floats:
        """At each section under some weights, given as a factor for each row; never less than the pier's own."""
        return np.maximum(factors @ self.rows[pier][..., 0], _own_weights(panel, pier))

    def sections(self, panel: Panel, pier: Pier) -> list[Point]:
        along, middle = pier.box.centre
        return [panel.point(along, middle + share * pier.box.height) for share in SECTIONS]

    def top_eccentricity(self, panel: Panel, pier: Pier, combine: Callable[[Floats], Floats]) -> Floats:
        """es of [4.5.7] for each combination: the wall above on its own axis, and floors on a triangle of pressure."""
        total = combine(np.sum([self.rows[own][:, 2, :1] for own in panel.piers], axis=0))[:, 0]
        from_above, about_axis = np.zeros((2, len(total)))
        for upper in self.above[panel]:
            for other in upper.piers:
                shared = min(other.box.right, panel.box.right) - max(other.box.left, panel.box.left)
                load = max(shared, 0) / other.length * combine(self.rows[other][:, 0, :1])[:, 0]
                from_above += np.maximum(load, 0)
                about_axis += np.maximum(load, 0) * (upper.offset - panel.offset)
        total = np.maximum(np.maximum(total, from_above), 1e-6)
        floors = total - from_above
        sides = {side for hold in pier.span.held_by for side in hold.sides}
        depth = min(self.settings.of(self.guids(panel)[0]).bearing_depth or panel.thickness, panel.thickness)
        if len(sides) == 1:
            return np.abs(about_axis + floors * sides.pop() * (panel.thickness / 2 - depth / 3)) / total
        # Two floors balance each other only in part.
        return (np.abs(about_axis) + floors * panel.thickness / 12 * bool(sides)) / total


def _own_weights(panel: Panel, pier: Pier) -> Floats:
    """Above each section, up to the pier's floor or to the mean top of a gable."""
    top = min(pier.span.top, panel.box.bottom + panel.shape.convex_hull.area / panel.box.width)
    over = np.maximum(top - pier.box.centre[1] - SECTIONS * pier.box.height, 0)
    return panel.masonry.unit_weight * panel.thickness * pier.length * over


def _only_props(part: Part, panel: Panel) -> bool:
    """A floor, or a level beam that crosses the wall. Rafters, and the plate that they sit on, may also push."""
    if isinstance(part, Plate):
        return bool(part.normal[2] > _LEVEL)
    return bool(abs(part.axis @ panel.frame.axes[2]) > _LEVEL)
