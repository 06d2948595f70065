"""The forces on strips, by the sandwich model, and bounds on them over all combinations.

Two outer layers carry the membrane forces and the moments. The shear in a layer is carried by struts at 45°, which
pull on the bars or push on the concrete by as much: so a strip has four pairs of N and M in each combination.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from analysis.checks.concrete import second_order
from analysis.checks.concrete.basis import Basis
from analysis.checks.concrete.plates.strips import Strips
from analysis.checks.cuts import MX, MXY, MY, NX, NXY, NY, VX, VY, PlateField
from analysis.model.arrays import Floats, Ints
from analysis.model.combinations import Combinations, LimitState

BOTTOM, TOP, BOTTOM_SHEAR, TOP_SHEAR, ALONG, ACROSS = range(6)
_VALUES_AT_ONCE = 30_000
_ROUND_OFF = 1 + 1e-5


@dataclass(frozen=True, eq=False)
class Bounds:
    """For each strip. The N and M of every combination lie in the octagon with these corners."""

    axial: Floats
    """(8, strips)."""
    moment: Floats
    layer_shear: Floats
    shear: Floats


@dataclass(frozen=True, eq=False)
class Buckling:
    """For each strip of a wall; zeros where it does not buckle."""

    length: Floats
    shape: Floats
    """The share of the greatest deflection that is reached here."""


class Demands:
    def __init__(
        self,
        field: PlateField,
        strips: Strips,
        basis: Basis,
        thickness: float,
        buckling: Buckling | None,
        one_way_factor: float = 1.0,
        operator: csr_array | None = None,
    ) -> None:
        self.field, self.strips, self.basis, self.thickness = field, strips, basis, thickness
        self.buckling, self.one_way_factor = buckling, one_way_factor
        self.operator = field.averaging(strips.cuts) if operator is None else operator
        self.layer_thickness = float(np.clip(2 * basis.cover + 0.02, thickness / 4, thickness / 2))
        self.lever = thickness - self.layer_thickness
        sets = [*basis.loadings.ultimate.values(), *basis.loadings.service.values()]
        layers = np.ascontiguousarray(self._in_layers(self.field.read(self.operator)))
        self._terms = {rows: rows.linear(layers) for rows in sets}
        self.bounds = {rows: self._bounds(_extremes(*self._terms[rows])) for rows in sets}

    def subset(self, index: Ints, thickness: float) -> "Demands":
        """Some strips, under the same forces, of a plate of another thickness."""
        buckling = self.buckling and Buckling(self.buckling.length[index], self.buckling.shape[index])
        strips, operator = self.strips.take(index), self.operator[index]
        return Demands(self.field, strips, self.basis, thickness, buckling, self.one_way_factor, operator)

    def _in_layers(self, forces: Floats) -> Floats:
        """(rows, 6, strips): the tension and the shear in each layer, and the shears across the plate."""
        is_y = self.strips.axis == 1
        n, m, along, across = (
            np.where(is_y, forces[..., y], forces[..., x]) for x, y in ((NX, NY), (MX, MY), (VX, VY), (VY, VX))
        )
        n_xy, m_xy = forces[..., NXY], forces[..., MXY]
        if self.field.plate.ribs:
            share = np.where(is_y, 0.0, self.one_way_factor)
            m, along, across, m_xy = m * share, along * share, 0 * across, 0 * m_xy
        m, m_xy = m / self.lever, m_xy / self.lever
        return np.stack([n / 2 + m, n / 2 - m, n_xy / 2 + m_xy, n_xy / 2 - m_xy, along, across], axis=1)

    def combined(self, rows: Combinations, index: Ints | slice) -> Floats:
        """(6, combinations, strips)."""
        factors, terms = self._terms[rows]
        return factors @ np.ascontiguousarray(_by_force(terms)[..., index])

    @cached_property
    def lasting(self) -> Floats:
        """All the strips in the quasi-permanent combinations."""
        return self.combined(self.basis.loadings.service[LimitState.QUASI_PERMANENT], slice(None))

    def variants(self, rows: Combinations, index: Ints) -> tuple[Floats, Floats]:
        """N and M, each (4 · combinations, strips)."""
        forces = self.combined(rows, index)
        bottom = np.concatenate([forces[BOTTOM] + sign * forces[BOTTOM_SHEAR] for sign in (1, 1, -1, -1)])
        top = np.concatenate([forces[TOP] + sign * forces[TOP_SHEAR] for sign in (1, -1, 1, -1)])
        return self.resultants(bottom, top)

    def resultants(self, bottom: Floats, top: Floats) -> tuple[Floats, Floats]:
        return -(bottom + top), (bottom - top) * self.lever / 2

    def with_second_order(self, axial: Floats, moment: Floats, index: Ints) -> Floats:
        if self.buckling is None:
            return moment
        length, shape, compression = self.buckling.length[index], self.buckling.shape[index], np.maximum(axial, 0)
        nu, gyration = compression / (self.thickness * self.basis.concrete.fcd), self.thickness / np.sqrt(12)
        bow = second_order.crookedness(length) + second_order.deflection(
            self.basis, nu, length, gyration, self.thickness
        )
        least = second_order.least_eccentricity(length) * (length > 0)
        return second_order.enlarged(moment, compression, shape * bow, least)

    def _bounds(self, extremes: Floats) -> Bounds:
        h0, h1, h2, h3, h4, h5, h6, h7, layer_shear, along, across = extremes * _ROUND_OFF
        bottom = np.array([h0, h1 - h2, h2 - h3, -h4, -h4, h6 - h5, h7 - h6, h0])
        top = np.array([h1 - h0, h2, h2, h3 - h4, h4 - h5, -h6, -h6, h0 - h7])
        return Bounds(*self.resultants(bottom, top), layer_shear, principal_shear(along, across))


def principal_shear(along: Floats, across: Floats) -> Floats:
    """All of it goes to the direction that has the greater part."""
    return np.sqrt(along**2 + np.minimum(along**2, across**2))


def _by_force(terms: Floats) -> Floats:
    """(6, terms, strips)."""
    return terms.reshape(len(terms), 6, -1).transpose(1, 0, 2)


def _extremes(factors: Floats, terms: Floats) -> Floats:
    """(11, strips): how far the tensions of the two layers reach in eight directions, then the greatest shears."""
    single, terms, step = factors.astype(np.float32), _by_force(terms), max(_VALUES_AT_ONCE // len(factors), 64)
    found = np.empty((11, terms.shape[2]))
    for start in range(0, terms.shape[2], step):
        chunk = terms[..., start : start + step].astype(np.float32, order="C")
        # numpy is fastest along the axis that is long.
        forces = (chunk.mT @ single.T).mT if len(factors) > chunk.shape[2] else single @ chunk
        bottom, top, bottom_shear, top_shear, along, across = forces
        np.abs(forces[BOTTOM_SHEAR:], out=forces[BOTTOM_SHEAR:])
        both, out = bottom_shear + top_shear, found[:, start : start + step]
        for side, (value, shear) in enumerate(
            ((bottom, bottom_shear), (bottom + top, both), (top, top_shear), (top - bottom, both))
        ):
            out[side], out[side + 4] = (shear + value).max(axis=0), (shear - value).max(axis=0)
        out[8] = np.maximum(bottom_shear.max(axis=0), top_shear.max(axis=0))
        out[9], out[10] = along.max(axis=0), across.max(axis=0)
    return found
