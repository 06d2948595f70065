"""The pictures of the calculation report. What a view from outside would hide is drawn by itself."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analysis.model.arrays import Bools, Floats, Point
from analysis.model.notes import Text
from analysis.model.structure import Plate, Use
from portante.report import words
from portante.report.colourings import Colouring, analysed_surface, by_use, by_value, cell_colouring
from portante.report.drawing import WIDTH, Drawing, deformed
from portante.report.entries import Entry
from portante.report.fields import Field
from portante.report.raster import FROM_SOUTH_EAST
from portante.report.surface import mesh_surface, solids_surface
from portante.report.voice import Voice, fixed, number
from portante.report.words import joined
from portante.run import Run

Picture = tuple[bytes, Text]
FROM_ABOVE: Point = (0.0, 0.0, -1.0)
_BOTH_SIDES = (FROM_SOUTH_EAST, (0.6, -0.6, -0.45))
_MOST_LEVELS = 3
_LEVEL_GAP = 1.0
_LEAST_MARKED = 0.02
_HALF = WIDTH // 2


@dataclass(frozen=True, eq=False)
class Portion:
    title: Text
    cells: Bools
    drawing: Drawing


class Figures:
    def __init__(self, run: Run, entries: Sequence[Entry], say: Voice) -> None:
        self._run, self._entries, self._say = run, entries, say
        self._surface = mesh_surface(run.building, run.structure, run.mesh)
        self._parts = np.concatenate([run.mesh.shells.part, run.mesh.beams.part])
        self._is_shell = np.arange(len(self._parts)) < len(run.mesh.shells)

    def solids(self, colouring: Colouring, *, structure_only: bool) -> bytes:
        shown = [row for row, entry in enumerate(self._entries) if entry.is_structural or not structure_only]
        return Drawing(solids_surface(self._run.building, shown), _BOTH_SIDES).png(colouring, self._say)

    def cover(self, colouring: Colouring) -> bytes:
        shown = [row for row, entry in enumerate(self._entries) if entry.is_structural]
        return Drawing(solids_surface(self._run.building, shown), [FROM_SOUTH_EAST]).png(colouring, self._say)

    def mesh(self) -> bytes:
        drawing = Drawing(analysed_surface(self._run, self._entries), _BOTH_SIDES, mesh_lines=True)
        return drawing.png(by_use(self._run.structure, self._run.mesh), self._say)

    def shape(self, field: Field) -> Picture:
        assert field.shape is not None
        surface, factor = deformed(self._surface, field.shape)
        png = Drawing(surface, [FROM_SOUTH_EAST], width=_HALF).png(by_value(field), self._say)
        if not field.unit:
            return png, field.title
        return png, joined(
            field.title, joined(Text("magnified", "amplificato"), f"× {number(1e3 * factor)}"), separator=", "
        )

    def maps(self, portion: Portion, fields: Sequence[Field], *, even: bool = True) -> list[Picture]:
        """Each with a scale of its own. None where there is nothing to show or, unless `even`, one value only."""
        pictures = []
        for field in fields:
            values = np.where(portion.cells, field.values, np.nan)
            colouring = cell_colouring(self._run, self._entries, replace(field, values=values))
            low, high = np.round(colouring.limits or (0, 0), 3)
            if low != high or (even and high):
                caption = joined(portion.title, field.title, separator=". ") if portion.title.en else field.title
                pictures.append((portion.drawing.png(colouring, self._say), joined(caption, self._range(colouring))))
        return pictures

    def portion(
        self, title: Text, cells: Bools, direction: Point = FROM_SOUTH_EAST, local_axes: Sequence[Floats] = ()
    ) -> Portion:
        surface = self._surface.only(cells[self._surface.cell])
        return Portion(title, cells, Drawing(surface, [direction], width=_HALF, local_axes=local_axes))

    @cached_property
    def whole(self) -> Portion:
        return self.portion(joined(), np.ones(len(self._parts), dtype=bool))

    @cached_property
    def walls(self) -> Portion:
        return self.portion(Text("Walls", "Pareti"), self._is_shell & self._used_as(Use.WALL))

    @cached_property
    def bars(self) -> Portion:
        return self.portion(Text("Bars", "Aste"), ~self._is_shell)

    @cached_property
    def levels(self) -> list[Portion]:
        """The most used floors in plan, from the lowest up."""
        run, count = self._run, len(self._run.mesh.shells)
        lying = (self._is_shell & ~self._used_as(Use.WALL, Use.STAIR))[:count]
        parts, areas = self._parts[:count], run.mesh.shell_areas
        heights = np.bincount(parts, areas * run.mesh.shell_centres[:, 2]) / np.maximum(
            np.bincount(parts, areas), 1e-12
        )
        steps = np.unique(heights[parts[lying]])
        level = np.searchsorted(steps[1:][np.diff(steps) > _LEVEL_GAP], heights[parts], side="right")
        used = np.nan_to_num(run.verification.shell_maps.get("utilisation", np.zeros(count)))
        ranked = sorted(np.unique(level[lying]), key=lambda one: -used[lying & (level == one)].max())
        portions = []
        for one in sorted(ranked[:_MOST_LEVELS]):
            cells = lying & (level == one)
            height = fixed(float(np.average(heights[parts[cells]], weights=areas[cells])), 2)
            title = Text(f"Slabs at Z = {height} m", f"Solette a quota {height} m")
            axes = self._local_axes(np.bincount(parts[cells], areas[cells]).astype(float))
            portions.append(self.portion(title, np.pad(cells, (0, len(run.mesh.beams))), FROM_ABOVE, axes))
        return portions

    def _local_axes(self, areas: Floats) -> list[Floats]:
        """Of the plates that are large enough to be marked, from each part's area."""
        plates = [self._run.structure.parts[part] for part in np.flatnonzero(areas > _LEAST_MARKED * areas.sum())]
        return [
            np.array([plate.frame.to_world(np.array(plate.outline.point_on_surface().coords[0])), plate.frame.axes[0]])
            for plate in plates
            if isinstance(plate, Plate)
        ]

    def _used_as(self, *uses: Use) -> Bools:
        return np.array([part.use in uses for part in self._run.structure.parts], dtype=bool)[self._parts]

    @staticmethod
    def _range(colouring: Colouring) -> str:
        if colouring.limits is None or not colouring.field.unit:
            return ""
        low, high = (round(limit, 2) for limit in colouring.limits)
        figures = words.quantity(high, colouring.field.unit)
        return f"({figures})" if number(low) == number(high) else f"({number(low)} … {figures})"
