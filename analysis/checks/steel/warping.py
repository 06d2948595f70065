"""The shear centre and the warping constant of any outline, from Saint-Venant's warping function on a grid."""

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import spsolve
from shapely import Polygon

_CELLS_ACROSS_A_WALL = 4
_MAX_CELLS = 12_000


def warping(outline: Polygon) -> tuple[tuple[float, float], float]:
    """The outline is in its principal axes. Pieces that do not touch warp each on its own."""
    y0, z0, y1, z1 = outline.bounds
    size = max(2 * outline.area / outline.length / _CELLS_ACROSS_A_WALL, np.sqrt(outline.area / _MAX_CELLS))
    counts = np.ceil(np.array([y1 - y0, z1 - z0]) / size).astype(int)
    steps = np.array([y1 - y0, z1 - z0]) / counts
    y, z = np.indices(counts) * steps[:, None, None] + (steps / 2 + [y0, z0])[:, None, None]
    inside = shapely.contains_xy(outline, y, z)
    number = np.cumsum(inside).reshape(inside.shape) - 1
    along_y, along_z = inside[:-1] & inside[1:], inside[:, :-1] & inside[:, 1:]
    first = np.concatenate([number[:-1][along_y], number[:, :-1][along_z]])
    second = np.concatenate([number[1:][along_y], number[:, 1:][along_z]])
    cells = sparse.eye_array(inside.sum(), format="csr")
    slopes = sparse.diags_array(1 / np.repeat(steps, [along_y.sum(), along_z.sum()])) @ (cells[second] - cells[first])
    # The warping function comes as near as it can to leaving no shear strain.
    twist = np.concatenate([z[:-1][along_y], -y[:, :-1][along_z]])
    laplacian = slopes.T @ slopes
    omega = spsolve((laplacian + 1e-12 / size**2 * cells).tocsc(), slopes.T @ twist)
    _, piece = connected_components(laplacian)
    omega -= (np.bincount(piece, omega) / np.bincount(piece))[piece]
    plane = np.column_stack([y[inside], z[inside]])
    tilt = np.linalg.lstsq(plane, omega)[0]
    return (-float(tilt[1]), float(tilt[0])), float(np.mean((omega - plane @ tilt) ** 2) * outline.area)
