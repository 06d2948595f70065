"""The nodal forces that stand for a load case."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from analysis.fem.beams import BeamElements
from analysis.fem.facets import facets_of
from analysis.model.arrays import Floats
from analysis.model.loading import LoadCase
from analysis.model.mesh import Mesh


def nodal_loads(mesh: Mesh, case: LoadCase) -> Floats:
    """(nodes, 6): the forces and moments of a case, without its free strains and settlements."""
    return applied_loads(case, tributary_areas(mesh), BeamElements(mesh))


def applied_loads(case: LoadCase, areas: sparse.csr_array, beams: BeamElements) -> Floats:
    loads = np.zeros((areas.shape[0], 6))
    if case.nodal is not None:
        loads += case.nodal
    if case.shell_pressure is not None:
        loads[:, :3] += areas @ case.shell_pressure
    if case.beam_load is not None:
        loads += beams.nodal_loads(replace(case, beam_strain=None))
    return loads


def tributary_areas(mesh: Mesh) -> sparse.csr_array:
    """(nodes, shells): the area of each shell that each of its nodes carries."""
    areas = np.zeros((len(mesh.shells), 4))
    for facets in facets_of(mesh):
        areas[facets.index, : facets.nodes.shape[1]] = facets.corner_areas
    layout = (areas.ravel(), mesh.shells.nodes.ravel(), 4 * np.arange(len(areas) + 1))
    return sparse.csc_array(layout, shape=(len(mesh.nodes), len(areas))).tocsr()
