"""The membrane: incompatible modes (Taylor, Beresford and Wilson) and a drilling rotation (Hughes and Brezzi).

Freedoms are u at every corner, then v, then the rotation about local z. Edges stay straight, so line forces lumped at
the nodes need no nodal moments.
"""

import numpy as np

from analysis.fem.facets import Facets, at_corners, integrate, strain_rows
from analysis.model.arrays import Bools, Floats

DRILLING_RATIO = 0.5
"""The modulus that ties the drilling rotation to the rotation of the material, over the shear modulus."""


def membrane_matrices(facets: Facets, rigidity: Floats, clamped: Bools) -> tuple[Floats, Floats]:
    """The stiffness, and the (facets, corners, 3, translations) matrix of Nx, Ny and Nxy.

    `clamped` marks corners on a fixed edge. The material there still turns by half its shear strain, so it is not
    tied to the fixed drilling rotation.
    """
    count = facets.nodes.shape[1]
    strains, spins = _strains_and_spins(facets, rigidity)
    forces = rigidity[:, None] @ strains
    lag = np.concatenate([-at_corners(facets.shape, spins), np.tile(np.eye(count), (len(spins), 1, 1))], axis=2)
    drilling = DRILLING_RATIO * rigidity[:, 2, 2, None] * facets.corner_areas * ~clamped
    stiffness = lag.mT @ (drilling[..., None] * lag)
    stiffness[:, : 2 * count, : 2 * count] += integrate(strains, forces, facets.point_areas)
    return stiffness, at_corners(facets.shape, forces)


def _strains_and_spins(facets: Facets, rigidity: Floats) -> tuple[Floats, Floats]:
    """At the integration points, for unit corner translations, with the incompatible modes condensed."""
    shape, areas = facets.shape, facets.point_areas
    gradients = facets.inverse_jacobians @ shape.gradients
    strains, spins = strain_rows(gradients), _spin_rows(gradients)
    if not shape.incompatible_gradients.size:
        return strains, spins
    # With the Jacobian of the centre the modes have no mean strain, which the patch test demands.
    centre = np.einsum("fp,fpij->fij", areas, facets.inverse_jacobians)
    mode_gradients = centre[:, None] @ shape.incompatible_gradients / areas[..., None, None]
    mode_strains = strain_rows(mode_gradients)
    mode_forces = rigidity[:, None] @ mode_strains
    amplitudes = -np.linalg.solve(integrate(mode_forces, mode_strains, areas), integrate(mode_forces, strains, areas))
    return strains + mode_strains @ amplitudes[:, None], spins + _spin_rows(mode_gradients) @ amplitudes


def _spin_rows(gradients: Floats) -> Floats:
    return np.concatenate([-gradients[..., 1, :], gradients[..., 0, :]], axis=-1) / 2
