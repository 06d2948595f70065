"""Nodes, materials, sections, plates and bars."""

import numpy as np
import shapely

from analysis.model.arrays import Floats
from analysis.model.materials import Material
from analysis.model.mesh import BeamSection, Mesh
from analysis.model.structure import Bar, Plate, Structure, Use
from portante.export.saf.book import Book, Row, coordinates, listed

SAME_POINT = 1e-3
_GRAVITY = 9.81


class Members:
    """A row for each part. Points that coincide are one node."""

    def __init__(self, book: Book, structure: Structure, mesh: Mesh) -> None:
        self._book, self._mesh, self.parts = book, mesh, structure.parts
        self._nodes: dict[tuple[float, ...], str] = {}
        self._materials: dict[Material, str] = {}
        self._sections: dict[tuple[str, bytes], str] = {}
        self._inner: list[list[str]] = [[] for _ in self.parts]
        self.spans: dict[int, Floats] = {}
        """Where each bar starts and ends along its own x: it runs on into its joints."""
        self.corners: dict[int, Floats] = {}
        self._rows = [
            self._add_bar(index, part) if isinstance(part, Bar) else self._add_plate(index, part)
            for index, part in enumerate(self.parts)
        ]

    def name(self, part: int) -> str:
        return str(self._rows[part]["Name"])

    def node(self, point: Floats, on: int | None = None) -> str:
        key = tuple((point.round(4) + 0.0).tolist())
        if key not in self._nodes:
            self._nodes[key] = self._book.add("StructuralPointConnection", "N", coordinates(key))["Name"]
        if on is not None:
            self._inner[on].append(self._nodes[key])
        return self._nodes[key]

    def nearest(self, index: int, point: Floats) -> Floats:
        """On a part's axis or mid-plane."""
        part = self.parts[index]
        local = part.frame.to_local(point)
        if isinstance(part, Bar):
            return part.frame.to_world(local[:1].clip(*self.spans[index]))
        line = shapely.shortest_line(part.outline, shapely.Point(local[:2]))
        return part.frame.to_world(shapely.get_coordinates(line)[0])

    def finish(self) -> None:
        for row, inner in zip(self._rows, self._inner, strict=True):
            own = row["Nodes"].split("; ")
            row["Internal nodes"] = listed(node for node in dict.fromkeys(inner) if node not in own) or None

    def _add_plate(self, index: int, plate: Plate) -> Row:
        outline = shapely.orient_polygons(plate.outline)
        outer, *holes = (
            plate.frame.to_world(shapely.get_coordinates(ring)[:-1]) for ring in (outline.exterior, *outline.interiors)
        )
        self.corners[index] = outer
        row = {
            "Type": "Wall" if plate.use is Use.WALL else "Plate",
            "Material": self._material(plate.material),
            "Thickness type": "Constant",
            "Thickness [mm]": round(1000 * plate.thickness, 3),
            "System plane at": "Centre",
            **self._contour(outer),
            "Layer": plate.use.value,
            "LCS Type": "x by vector",
            **coordinates(plate.frame.axes[0]),
            "LCS Rotation [deg]": 0,
            "Analysis Z Eccentricity [mm]": 0,
            "Shape": "Flat",
            "Behavior in analysis": "Orthotropic" if plate.ribs else "Isotropic",
        }
        row = self._book.add("StructuralSurfaceMember", "S", row)
        for hole in holes:
            self._book.add("StructuralSurfaceMemberOpening", "O", {"2D Member": row["Name"], **self._contour(hole)})
        return row

    def _contour(self, points: Floats) -> Row:
        return {"Nodes": listed(map(self.node, points)), "Edges": listed(["Line"] * len(points))}

    def _add_bar(self, index: int, bar: Bar) -> Row:
        beams = self._mesh.beams
        own = np.flatnonzero(beams.part == index)
        ends = self._mesh.nodes[[beams.nodes[own[0], 0], beams.nodes[own[-1], 1]]]
        self.spans[index] = bar.frame.to_local(ends)[:, 0]
        row = {
            "Type": {Use.BEAM: "Beam", Use.COLUMN: "Column"}.get(bar.use, "General"),
            "Cross section": self._section(bar, beams.sections[beams.section[own[0]]]),
            "Nodes": listed(map(self.node, ends)),
            "Segments": "Line",
            "Geometrical shape": "Line",
            "LCS": "y by vector",
            "LCS Rotation [deg]": 0,
            **coordinates(bar.frame.axes[1]),
            "System line": "Centre",
            **{f"Analysis {axis} Eccentricity of {end} Node [mm]": 0 for end in ("Beg", "End") for axis in "YZ"},
            "Layer": bar.use.value,
            "Behaviour in analysis": "Standard",
        }
        return self._book.add("StructuralCurveMember", "B", row)

    def _material(self, material: Material) -> str:
        if material not in self._materials:
            row = {
                "Type": material.family.value.capitalize() if material.family.bears else "Other",
                "Quality": material.grade or material.name or material.family.value,
                "Unit mass [kg/m3]": round(1000 * material.unit_weight / _GRAVITY, 1),
                "E modulus [MPa]": material.elastic_modulus / 1000,
                "G modulus [MPa]": material.shear_modulus / 1000,
                "Poisson Coefficient": material.poisson,
                "Thermal expansion [1/K]": material.thermal_expansion,
            }
            self._materials[material] = self._book.add("StructuralMaterial", "MAT", row)["Name"]
        return self._materials[material]

    def _section(self, bar: Bar, properties: BeamSection) -> str:
        outline = shapely.orient_polygons(shapely.transform(bar.section, lambda points: (1000 * points).round(2) + 0.0))
        material = self._material(bar.material)
        key = material, outline.normalize().wkb
        if key not in self._sections:
            row = {
                "Material": material,
                **self._shape(outline, material),
                "A [m2]": properties.area,
                "Iy [m4]": properties.inertia_y,
                "Iz [m4]": properties.inertia_z,
                "It [m4]": properties.torsion_constant,
            }
            self._sections[key] = self._book.add("StructuralCrossSection", "CS", row)["Name"]
        return self._sections[key]

    def _shape(self, outline: shapely.Polygon, material: str) -> Row:
        y0, z0, y1, z1 = outline.bounds
        if outline.area > 0.999 * (y1 - y0) * (z1 - z0):
            sides = listed(f"{side:g}" for side in (z1 - z0, y1 - y0))
            return {"Cross-section type": "Parametric", "Shape": "Rectangle", "Parameters [mm]": sides}
        contours: Row = {"Material name 1": material}
        for number, ring in enumerate((outline.exterior, *outline.interiors), 1):
            contours[f"Polygon contour {number}"] = "|".join(f"{y:g}; {z:g}" for y, z in ring.coords[:-1])
        return {
            "Cross-section type": "General",
            "Profile": self._book.add("CompositeShapeDef", "GEN", contours)["Name"],
        }
