"""Buildings made of plain solids, and their response to their own weight."""

from dataclasses import dataclass, replace
from itertools import count

import manifold3d
import numpy as np

from analysis.fem import factorise
from analysis.model.building import Building, Element, Kind, Solid
from analysis.model.choices import MeshOptions
from analysis.model.grades import material_from_grade
from analysis.model.loading import LoadCase
from analysis.model.materials import Family, Material
from mesher import build_mesh, idealise

CONCRETE = material_from_grade("C25/30")
MASONRY = material_from_grade("masonry 5 MPa")
STEEL = material_from_grade("S275")
TIMBER = material_from_grade("GL24h")
PLASTER = Material("plaster", Family.NON_STRUCTURAL, 15.0)
_numbers = count()


def block(x, y, z):
    """Each argument is a range."""
    low, high = np.transpose([x, y, z])
    return manifold3d.Manifold.cube(high - low).translate(low)


def element(kind, body, material=CONCRETE, name="", **fields):
    mesh = body.to_mesh64()
    solid = Solid(np.array(mesh.vert_properties)[:, :3], np.array(mesh.tri_verts, dtype=np.int64))
    name = name or f"{kind.value} {next(_numbers):06d}"
    return Element(name, f"Ifc{kind.value.title()}", kind, name, solid=solid, material=material, **fields)


def _maker(kind):
    return lambda x, y, z, *arguments, **fields: element(kind, block(x, y, z), *arguments, **fields)


wall, slab, beam, column, footing = map(_maker, (Kind.WALL, Kind.SLAB, Kind.BEAM, Kind.COLUMN, Kind.FOOTING))


def room(width=5.0, depth=4.0, heights=(0.0, 3.0), material=CONCRETE, thickness=0.3):
    """Four walls that butt, within the outer sizes given."""
    inner = (thickness, depth - thickness)
    return [
        wall((0, width), (0, thickness), heights, material),
        wall((0, width), (depth - thickness, depth), heights, material),
        wall((0, thickness), inner, heights, material),
        wall((width - thickness, width), inner, heights, material),
    ]


def building(*elements, **fields):
    return Building(tuple(elements), **fields)


def assignments(structure):
    return {assignment.guid: assignment for assignment in structure.assignments}


def kinds_of_finding(structure):
    return sorted({finding.kind for finding in structure.findings})


def self_weight(structure, mesh):
    weights = np.array([part.weight for part in structure.parts])
    lengths = mesh.beam_lengths * (~mesh.beams.in_joint if len(mesh.beams) else 1)
    sizes = np.bincount(np.concatenate([mesh.shells.part, mesh.beams.part]), np.append(mesh.shell_areas, lengths))
    loads = np.outer(weights / sizes, [0, 0, -1])
    on_beams = loads[mesh.beams.part] * (lengths > 0)[:, None]
    return LoadCase("G1", "G1", shell_pressure=loads[mesh.shells.part], beam_load=on_beams)


@dataclass
class Weighed:
    structure: object
    mesh: object
    response: object

    @property
    def weight(self):
        return -self.response.applied[0, 2]

    @property
    def deflection(self):
        return np.linalg.norm(self.response.displacements[0, :, :3], axis=1).max()

    @property
    def imbalance(self):
        return np.abs(self.response.applied[0] + self.response.reactions[0, :, :3].sum(axis=0)).max() / self.weight


def weighed(model, choices=None, ground=None, size=None):
    structure = idealise(model, choices, ground)
    mesh = build_mesh(structure, MeshOptions(size))
    return Weighed(structure, mesh, factorise(mesh).solve([self_weight(structure, mesh)]))


def without_poisson(material):
    """So that a plate bends exactly like a beam."""
    return replace(material, poisson=0.0, shear_modulus=material.elastic_modulus / 2)
