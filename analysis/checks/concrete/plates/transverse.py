"""Shear across a plate, with or without links (§4.1.2.3.5)."""

import numpy as np

from analysis.checks.concrete import shear
from analysis.checks.concrete.catalogue import record
from analysis.checks.concrete.criteria import TARGET
from analysis.checks.concrete.plates.bending import Bending
from analysis.checks.concrete.plates.demands import ACROSS, ALONG, BOTTOM, TOP, principal_shear
from analysis.checks.concrete.plates.mats import web_share
from analysis.checks.extremes import refined
from analysis.model.arrays import MM, Bools, Floats, Ints
from analysis.model.combinations import Combinations
from analysis.model.verdicts import Check

THINNEST_WITH_LINKS = 200 * MM
"""EN 1992-1-1 9.3.2(1)."""
LINK_SPACING = 0.75
"""Of d, at most: EN 1992-1-1 (9.9)."""
_NEGLIGIBLE = 0.1
"""Of vmin. Tension is not taken to lower the resistance below this, which the bars carry as dowels."""
_AT_ONCE = 128


class Transverse:
    def __init__(self, bending: Bending) -> None:
        self.bending, self.demands, self.strips, self.basis = bending, bending.demands, bending.strips, bending.basis
        plate = bending.mats.plate
        self.depth, self.width = plate.thickness - bending.provided.distance.max(axis=1), web_share(plate)
        self.area = plate.thickness * self.width + (plate.ribs.topping * (1 - self.width) if plate.ribs else 0.0)
        ratio, spacing = bending.mats.ties(self.strips.centres)
        counts = (spacing <= LINK_SPACING * self.depth + 1e-6) & (plate.thickness >= THINNEST_WITH_LINKS - 1e-6)
        self.links = ratio * counts
        self._ratios = bending.provided.area.T / (self.width * self.depth)
        self._strengths = shear.uncompressed_strength(self.basis.concrete, self.depth, self._ratios)
        """(2, strips): with the bottom stretched, and the top."""
        self.stretched = np.zeros((len(self.strips), 2), dtype=bool)
        """The faces that are in tension when the shear is too great. `needs` finds them."""
        self._needs = np.zeros((2, len(self.strips)))

    def needs(self, earlier: "Transverse | None") -> tuple[Floats, Floats]:
        """For each strip: its utilisation without links, and the links that it would need. Zero where it has enough."""
        (used, links), is_new = self._needs, np.ones(len(self.strips), dtype=bool)
        if earlier:
            is_new = (self.bending.provided.area != earlier.bending.provided.area).any(axis=1)
            is_new |= (self.depth != earlier.depth) | (self.links != earlier.links)
            self._needs[:, ~is_new], self.stretched[~is_new] = earlier._needs[:, ~is_new], earlier.stretched[~is_new]
        for rows in self.basis.loadings.ultimate.values() if is_new.any() else ():
            doubtful = np.flatnonzero((self._bounds(rows) > TARGET) & is_new)
            for index in np.split(doubtful, np.arange(_AT_ONCE, len(doubtful), _AT_ONCE)) if len(doubtful) else ():
                force, compression, sags = self._forces(rows, index)
                capacity = self._plain(index, compression, sags)
                plain, is_short = force / capacity, force / self._with_links(index, compression, capacity) > TARGET
                self.stretched[index] |= np.transpose(
                    [(is_short & (sags == face)).any(axis=0) for face in (True, False)]
                )
                lever = 0.9 * self.depth[index]
                struts = force / shear.strut_resistance(self.basis.concrete, lever, self.width, compression)
                needed = shear.link_growth(force / shear.link_resistance(self.basis.steel, lever, 1.0), struts / TARGET)
                used[index] = np.maximum(used[index], (plain * is_short).max(axis=0))
                links[index] = np.maximum(links[index], (needed * is_short).max(axis=0) / TARGET**2)
        return used, links

    def checks(self) -> tuple[list[Check], Floats]:
        checks, used = [], np.zeros(len(self.strips))
        for rows in self.basis.loadings.ultimate.values():
            for name, mask in (("shear", self.strips.shears), ("shear_crushing", self.strips.crushes)):
                if mask.any():
                    check, values = self._governing(name, rows)
                    checks.append(check)
                    used = np.maximum(used, values)
        return checks, used

    def _governing(self, name: str, rows: Combinations) -> tuple[Check, Floats]:
        is_crushing = name == "shear_crushing"
        mask = self.strips.crushes if is_crushing else self.strips.shears
        crushing = shear.strut_resistance(self.basis.concrete, 0.9 * self.depth, self.width)

        def exact(index: Ints) -> tuple[Floats, Floats, Floats, Bools]:
            force, compression, sags = self._forces(rows, index)
            capacity = crushing[index] + 0 * force if is_crushing else self._resistance(index, compression, sags)
            return force * mask[index], capacity, compression, sags

        bounds = self.demands.bounds[rows].shear / crushing * mask if is_crushing else self._bounds(rows)
        strip, values = refined(bounds, lambda index: np.divide(*exact(index)[:2]).max(axis=0))
        force, capacity, compression, sags = (each[:, 0] for each in exact(np.array([strip])))
        row = int(np.argmax(force / capacity))
        inputs = {
            "d": (self.depth[strip], "mm"),
            "b_w": (self.width, "mm"),
            "ρ_l": (self._ratios[0 if sags[row] else 1, strip], ""),
            "σ_cp": (compression[row], "MPa"),
            "ρ_w": (self.links[strip], ""),
        }
        place = self.bending.place(strip)
        return record(name, force[row], capacity[row], rows.names[row], place, inputs, "kN/m"), values

    def _bounds(self, rows: Combinations) -> Floats:
        bounds, index = self.demands.bounds[rows], np.arange(len(self.strips))
        ends = np.array([bounds.axial.min(axis=0), bounds.axial.max(axis=0)])
        capacity = self._resistance(index, ends / self.area, self._ratios[0] < self._ratios[1]).min(axis=0)
        return bounds.shear / capacity * self.strips.shears

    def _forces(self, rows: Combinations, index: Ints) -> tuple[Floats, Floats, Bools]:
        """(combinations, strips) of shear, mean compression, and whether it sags."""
        forces = self.demands.combined(rows, index)
        compression = -(forces[BOTTOM] + forces[TOP]) / self.area
        return principal_shear(forces[ALONG], forces[ACROSS]), compression, forces[BOTTOM] > forces[TOP]

    def _resistance(self, index: Ints, compression: Floats, sags: Bools) -> Floats:
        return self._with_links(index, compression, self._plain(index, compression, sags))

    def _plain(self, index: Ints, compression: Floats, sags: Bools) -> Floats:
        concrete, depth = self.basis.concrete, self.depth[index]
        least = _NEGLIGIBLE * shear.uncompressed_strength(concrete, depth, 0.0)
        sagging, hogging = self._strengths[:, index]
        strength = shear.under_compression(concrete, np.where(sags, sagging, hogging), compression)
        return np.maximum(strength, least) * (self.width * depth)

    def _with_links(self, index: Ints, compression: Floats, plain: Floats) -> Floats:
        if not self.links[index].any():
            return plain
        lever = 0.9 * self.depth[index]
        links = np.maximum(shear.link_resistance(self.basis.steel, lever, self.links[index]), shear.TINY)
        struts = shear.strut_resistance(self.basis.concrete, lever, self.width, compression)
        return np.maximum(plain, 1 / shear.best_truss(1 / links, 1 / struts).utilisation)
