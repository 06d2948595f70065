"""The forces in piers and spandrels, from the shells that they cover.

A plane, twisted with height, is fitted to the forces per unit width over the whole member. A section through a free
body has just those resultants, and the peaks at the corners of openings, which depend on the mesh, drop out.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from analysis.checks.masonry.outline import Box
from analysis.checks.masonry.walls import Panel
from analysis.checks.subject import Subject
from analysis.model.arrays import Floats, Ints

_STEPS = (np.arange(4) + 0.5) / 4
_S, _T = (grid.ravel() for grid in np.meshgrid(_STEPS, _STEPS))
_SHAPES = np.stack([(1 - _S) * (1 - _T), _S * (1 - _T), _S * _T, (1 - _S) * _T], axis=1)
_BY_S = np.stack([_T - 1, 1 - _T, _T, -_T], axis=1)
_BY_T = np.stack([_S - 1, -_S, _S, 1 - _S], axis=1)
_NY, _NXY, _MY = 1, 2, 4
SECTIONS = np.array([-0.5, 0.0, 0.5])
"""Bottom, middle and top, as shares of the height from the centre."""


class Forces(NamedTuple):
    """Each is (rows or combinations, sections). Compression is positive."""

    axial: Floats
    moment: Floats
    shear: Floats
    lateral_moment: Floats
    """Out of the wall's plane."""

    @classmethod
    def of(cls, values: Floats) -> "Forces":
        return cls(*(values[..., index] for index in range(4)))


class PanelShells:
    def __init__(self, subject: Subject, panel: Panel) -> None:
        self._subject, self._panel = subject, panel
        shells = np.concatenate([subject.shells_of[part] for part in panel.parts])
        corners = panel.frame.to_local(subject.mesh.nodes[subject.mesh.shells.nodes[shells]])[..., :2]
        low, high = corners.min(axis=1), corners.max(axis=1)
        near = ((high > np.array(panel.box[:2]) + 1e-6) & (low < np.array(panel.box[2:]) - 1e-6)).all(axis=1)
        self.shells, corners = shells[near], corners[near]
        self._points = _SHAPES @ corners
        by_s, by_t = _BY_S @ corners, _BY_T @ corners
        jacobians = by_s[..., 0] * by_t[..., 1] - by_s[..., 1] * by_t[..., 0]
        self._areas = np.abs(jacobians) / len(_S)
        # A plate that faces the other way has its x and z reversed.
        self._facing = np.sign(jacobians.sum(axis=1))

    def within(self, box: Box) -> Ints:
        x, y = self._points.mean(axis=1).T
        return self.shells[(x >= box.left) & (x <= box.right) & (y >= box.bottom) & (y <= box.top)]

    def forces(self, box: Box) -> Floats:
        """(rows of the response, sections, 4), in the order of `Forces`."""
        vertical, shear, bending = self._fit(box)
        length = box.width

        def along_height(terms: Floats, first: int) -> Floats:
            return terms[:, first, None] + terms[:, first + 2, None] * SECTIONS

        resultants = [
            -length * along_height(vertical, 0),
            -(length**2) / 12 * along_height(vertical, 1),
            length * along_height(shear, 0),
            length * along_height(bending, 0),
        ]
        return np.stack(resultants, axis=-1)

    def coupling_shear(self, spandrel: Box) -> Floats:
        """(rows of the response,): the mean shear, which leaves out what its own load adds and takes at the ends."""
        return spandrel.height * self._fit(spandrel)[1][:, 0]

    @cached_property
    def lateral_pressure(self) -> Floats:
        """(rows of the response,): the loads on its face, the earthquake apart, spread over it and its openings."""
        loads = self._spread_loads + self._point_loads.sum(axis=1)
        openings = sum((pier.tributary - pier.length) * pier.opening_height for pier in self._panel.piers)
        return loads @ self._panel.frame.axes[2] / (self._panel.shape.area + openings)

    @property
    def weights(self) -> Floats:
        """(rows of the response,): its own, with its finishes."""
        return -self._spread_loads[:, 2]

    @property
    def landings(self) -> tuple[Floats, Floats]:
        """Its nodes, and (rows of the response, nodes): the weight that is put straight on each."""
        return self._subject.mesh.nodes[self._nodes], -self._point_loads[..., 2]

    @cached_property
    def _nodes(self) -> Ints:
        nodes = np.unique(self._subject.mesh.shells.nodes[self.shells])
        levels = self._subject.mesh.nodes[nodes, 2]
        return nodes[(levels > self._panel.box.bottom + 1e-3) & (levels < self._panel.box.top + 1e-3)]

    @cached_property
    def _spread_loads(self) -> Floats:
        areas = self._areas * shapely.contains_xy(self._panel.shape, *np.moveaxis(self._points, -1, 0))
        areas = areas.sum(axis=1) * self._panel.shape.area / max(areas.sum(), 1e-12)
        loads = np.zeros_like(self._subject.analysis.response.applied)
        for row, case in enumerate(self._subject.analysis.cases):
            if case.kind != "seismic" and case.shell_pressure is not None:
                loads[row] = areas @ case.shell_pressure[self.shells]
        return loads

    @cached_property
    def _point_loads(self) -> Floats:
        loads = np.zeros((len(self._subject.analysis.response.applied), len(self._nodes), 3))
        for row, case in enumerate(self._subject.analysis.cases):
            if case.kind != "seismic" and case.nodal is not None:
                loads[row] = case.nodal[self._nodes, :3]
        return loads

    def _areas_in(self, box: Box) -> Floats:
        """The area of each sample point, fading over its own size at the edge of the box."""
        size = np.sqrt(np.maximum(self._areas, 1e-12))[..., None]
        inside = np.minimum(self._points - box[:2], box[2:] - self._points)
        return self._areas * np.clip(0.5 + inside / size, 0, 1).prod(axis=-1)

    def _fit(self, box: Box) -> tuple[Floats, Floats, Floats]:
        """For Ny, Nxy and My, (rows, 4): the multiples of 1, x, y and x·y, with x and y from -1/2 to 1/2."""
        weights = self._areas_in(box)
        used = np.flatnonzero(weights.any(axis=1))
        x, y = np.moveaxis((self._points[used] - box.centre) / (box.width, box.height), -1, 0)
        basis = np.stack([np.ones_like(x), x, y, x * y], axis=-1)
        weighted = basis * weights[used, :, None]
        normal = np.einsum("spi,spj->ij", weighted, basis)
        operator = np.moveaxis(_SHAPES.T @ weighted @ np.linalg.pinv(normal, 1e-6, hermitian=True), -1, 0)
        forces = self._subject.analysis.response.shell_forces[:, self.shells[used]]
        turned = operator * self._facing[used, None]
        return (
            np.tensordot(forces[..., _NY], operator, ((1, 2), (1, 2))),
            np.tensordot(forces[..., _NXY], turned, ((1, 2), (1, 2))),
            np.tensordot(forces[..., _MY], turned, ((1, 2), (1, 2))),
        )
