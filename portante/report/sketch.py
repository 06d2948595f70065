"""A picture of a model at any stage after meshing, for those who develop or debug it."""

from pathlib import Path

from analysis.model.arrays import Floats, Point
from analysis.model.building import Building
from analysis.model.mesh import Mesh
from analysis.model.structure import Structure
from portante.report import words
from portante.report.colourings import by_use, by_value
from portante.report.drawing import Drawing, deformed
from portante.report.fields import displacement_field
from portante.report.raster import FROM_SOUTH_EAST
from portante.report.surface import mesh_surface
from portante.report.voice import Voice


def sketch(
    building: Building,
    structure: Structure,
    mesh: Mesh,
    target: Path | str,
    displacements: Floats | None = None,
    direction: Point = FROM_SOUTH_EAST,
) -> None:
    """A PNG of the mesh by use or, given one case's (nodes, 6) displacements, deformed and coloured by them."""
    surface = mesh_surface(building, structure, mesh)
    if displacements is None:
        colouring = by_use(structure, mesh)
    else:
        colouring = by_value(displacement_field(mesh, "", words.DISPLACEMENT, displacements[:, :3]))
        surface, _ = deformed(surface, displacements[:, :3])
    Path(target).write_bytes(Drawing(surface, [direction], mesh_lines=True).png(colouring, Voice("en")))
