"""Plate bending: Katili's discrete Kirchhoff-Mindlin quadrilateral and triangle (DKMQ, DKMT), for any orthotropy.

Freedoms are w at every corner, then βx, then βy, where a fibre at height z moves by z·β. Each edge bends as a
Timoshenko beam. Here a moment is the integral of z·σ, the opposite of the sign in `Response`.
"""

from dataclasses import dataclass

import numpy as np

from analysis.fem.facets import Facets, at_corners, integrate, strain_rows, unit
from analysis.model.arrays import Floats


@dataclass(frozen=True, eq=False)
class PlateMatrices:
    stiffness: Floats
    moments: Floats
    """(facets, corners, 3, freedoms)."""
    bending_share: Floats
    """(facets, edges): the part of an edge's sway that is bending; the rest is shear."""


def plate_matrices(facets: Facets, bending: Floats, shear: Floats) -> PlateMatrices:
    shape, inverses, areas = facets.shape, facets.inverse_jacobians, facets.point_areas
    count = facets.nodes.shape[1]
    share = _bending_share(facets.edges, bending, shear)
    sway = _edge_sway(facets.edges)

    # The tangential rotation of an edge gains a parabola that takes up the bending part of its sway.
    amplitude = -1.5 * share[..., None] * facets.edges / (facets.edges**2).sum(axis=2, keepdims=True)
    parabolas = np.concatenate([amplitude[..., :1] * sway, amplitude[..., 1:] * sway], axis=1)
    curvatures = strain_rows(inverses @ shape.bubble_gradients) @ parabolas[:, None]
    curvatures[..., count:] += strain_rows(inverses @ shape.gradients)
    shear_strains = inverses @ shape.edge_fields @ ((1 - share)[..., None] * sway)[:, None]

    moments = bending[:, None] @ curvatures
    stiffness = integrate(curvatures, moments, areas) + integrate(shear_strains, shear[:, None] @ shear_strains, areas)
    return PlateMatrices(stiffness, at_corners(shape, moments), share)


def _bending_share(edges: Floats, bending: Floats, shear: Floats) -> Floats:
    tangents = unit(edges)
    cos, sin = tangents[..., 0], tangents[..., 1]
    along = np.stack([cos**2, sin**2, 2 * cos * sin], axis=-1)
    flexural_rigidity = (along @ bending * along).sum(axis=2)
    shear_rigidity = (tangents @ shear * tangents).sum(axis=2)
    return 1 / (1 + 12 * flexural_rigidity / (shear_rigidity * (edges**2).sum(axis=2)))


def _edge_sway(edges: Floats) -> Floats:
    """(facets, edges, freedoms): the integral of ∂w/∂s + βs along each edge, with β linear."""
    start = np.eye(edges.shape[1])
    end = np.roll(start, 1, axis=1)
    rise = np.tile(end - start, (len(edges), 1, 1))
    return np.concatenate([rise, edges[..., :1] * (start + end) / 2, edges[..., 1:] * (start + end) / 2], axis=2)
