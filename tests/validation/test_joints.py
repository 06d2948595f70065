"""Joints between unmatched meshes

Solids that butt as an architect draws them go through the whole idealisation. The references are the closed forms of a
fixed-base portal and of a closed frame on centre lines, Timoshenko and Woinowsky-Krieger's flat slab on rows of columns
(Theory of Plates and Shells, §54), and one conforming mesh.
"""

from dataclasses import replace

import numpy as np
import pytest

from analysis.fem import factorise
from analysis.model.building import Kind
from analysis.model.choices import MeshOptions
from analysis.model.loading import LoadCase
from analysis.model.structure import Bar
from mesher import build_mesh, idealise, spread_points
from tests.mesher.solids import CONCRETE, beam, block, building, column, element, slab, wall, without_poisson

STONE = without_poisson(CONCRETE)
E, LOAD, SPAN, HEIGHT = STONE.elastic_modulus, 10.0, 6.0, 3.0
CONVENTIONS = pytest.mark.parametrize("is_through", [False, True], ids=["under", "through"])


class Model:
    def __init__(self, *elements, size=0.4):
        self.structure = idealise(building(*elements))
        self.mesh = build_mesh(self.structure, MeshOptions(size))
        self.index = {part.guid: index for index, part in enumerate(self.structure.parts)}

    def solve(self, **loads):
        self.response = factorise(self.mesh).solve([LoadCase("Q", "Q", **loads)])

    def press(self, name, width=1.0):
        """LOAD on the area of a slab, or on that width of a beam."""
        mesh, down = self.mesh, np.array([0, 0, -LOAD])
        loaded = (mesh.beams.part == self.index[name]) & np.logical_not(mesh.beams.in_joint)
        self.solve(
            shell_pressure=np.outer(mesh.shells.part == self.index[name], down),
            beam_load=np.outer(loaded, width * down),
        )

    def motion(self, name, point):
        weights = spread_points(self.mesh, np.array([point], dtype=float), np.array([self.index[name]]))
        return (weights @ self.response.displacements[0, :, :3])[0]

    def moment(self, name, axis, at, component=None, width=1.0):
        """Per unit width, at a cut across a global axis: from a parabola through the elements near it."""
        mesh, part = self.mesh, self.index[name]
        if isinstance(self.structure.parts[part], Bar):
            own = (mesh.beams.part == part) & ~mesh.beams.in_joint
            places = mesh.beam_ends[own][..., axis].ravel()
            vectors = self.response.beam_forces[0, own, :, 3:] @ self.structure.parts[part].frame.axes
            values = vectors[..., 1].ravel() / width
        else:
            own = mesh.shells.part == part
            along = np.argmax(np.abs(self.structure.parts[part].frame.axes[:2, axis]))
            places = mesh.shell_centres[own, axis]
            values = self.response.shell_forces[0, own, :, component or 3 + along].mean(axis=1)
        near = (np.abs(places - at) < 1.1) & ((axis != 2) | (places < HEIGHT - 0.1))
        return abs(np.polyval(np.polyfit(places[near], values[near], 2), at))

    def ticks(self, name, axis):
        nodes = self.mesh.shells.nodes[self.mesh.shells.part == self.index[name]]
        return set(self.mesh.nodes[nodes, axis].round(3).ravel())


def portal(depth, thickness):
    """Deflection and moments at mid-span and at the knee, per unit width, with shear and axial strain in the first."""
    stiffness = E * depth**3 / 12
    knee = LOAD * SPAN**2 / 6 / (2 + (depth / thickness) ** 3 * HEIGHT / SPAN)
    bending = (5 * LOAD * SPAN**4 / 384 - knee * SPAN**2 / 8) / stiffness
    shear = LOAD * SPAN**2 / 8 / (5 / 6 * STONE.shear_modulus * depth)
    return bending + shear + LOAD * SPAN / 2 * HEIGHT / (E * thickness), LOAD * SPAN**2 / 8 - knee, knee


def portal_ranges(depth, thickness, is_through):
    """In x for the two legs and the top, in z for the legs and the top."""
    half = thickness / 2
    top = (half, SPAN - half) if is_through else (-half, SPAN + half)
    level = (HEIGHT - depth / 2, HEIGHT + depth / 2)
    return (-half, half), (SPAN - half, SPAN + half), top, (0, level[is_through]), level


def compare_portal(compare, label, model, depth, thickness, width):
    deflection, middle, knee = portal(depth, thickness)
    model.press("top", width)
    ours = -model.motion("top", (SPAN / 2, width / 2, HEIGHT))[2]
    compare(f"{label}: deflection", 1000 * ours, 1000 * deflection, rel=0.03, unit="mm")
    compare(f"{label}: span moment", model.moment("top", 0, SPAN / 2, width=width), middle, rel=0.03, unit="kNm/m")
    # The moment in a leg runs from half the knee's at its foot, through zero at a third of its height.
    at = HEIGHT - 0.6
    ours = model.moment("leg", 2, at, width=width)
    compare(f"{label}: moment in the leg", ours, knee * (1.5 * at / HEIGHT - 0.5), rel=0.03, unit="kNm/m")


def label(joint, is_through):
    return f"{joint}, running {'through' if is_through else 'under'}"


@CONVENTIONS
def test_wall_and_slab(compare, is_through):
    left, right, top, legs, level = portal_ranges(0.2, 0.2, is_through)
    model = Model(
        wall(left, (0, 1.3), legs, STONE, "leg"),
        wall(right, (0, 1.3), legs, STONE),
        slab(top, (0, 1.3), level, STONE, "top"),
        size=0.5,
    )
    assert model.ticks("leg", 1) != model.ticks("top", 1)
    compare_portal(compare, label("Wall-slab", is_through), model, 0.2, 0.2, 1.3)


@CONVENTIONS
@pytest.mark.parametrize(
    ("joint", "leg", "head"), [("Beam-column", column, beam), ("Beam-wall", wall, beam), ("Column-slab", column, slab)]
)
def test_portals_with_bars(compare, joint, leg, head, is_through):
    depth, thickness, width = (0.25, 0.2, 0.7) if head is slab else (0.3, 0.2, 0.6)
    left, right, top, legs, level = portal_ranges(depth, thickness, is_through)
    model = Model(
        leg(left, (0, width), legs, STONE, "leg"),
        leg(right, (0, width), legs, STONE),
        head(top, (0, width), level, STONE, "top"),
    )
    is_bar = {name: isinstance(model.structure.parts[model.index[name]], Bar) for name in ("leg", "top")}
    assert is_bar == {"leg": leg is column, "top": head is beam}
    compare_portal(compare, label(joint, is_through), model, depth, thickness, width)


@CONVENTIONS
def test_wall_and_wall(compare, is_through):
    """A box 6 m by 2.4 m under internal pressure, free at top and bottom; its long walls run through or butt."""
    long, short, thickness, height = 6.0, 2.4, 0.2, (0, 2.2)
    half = thickness / 2
    x, y = ((-half, long + half), (half, short - half)) if is_through else ((half, long - half), (-half, short + half))
    model = Model(
        wall(x, (-half, half), height, STONE, "long"),
        wall(x, (short - half, short + half), height, STONE, "opposite"),
        wall((-half, half), y, height, STONE, "short"),
        wall((long - half, long + half), y, height, STONE),
        size=0.5,
    )
    assert model.ticks("long", 2) != model.ticks("short", 2)
    mesh = model.mesh
    model.mesh = replace(mesh, fixed=mesh.fixed * [0, 0, 1, 0, 0, 0] > 0, springs=np.full(mesh.fixed.shape, 1e-2))
    normals = np.array([part.normal for part in model.structure.parts])[mesh.shells.part]
    outwards = np.sign(np.sum((mesh.shell_centres - [long / 2, short / 2, 0]) * normals, axis=1))
    model.solve(shell_pressure=LOAD * normals * outwards[:, None])

    corner = LOAD * (long**3 + short**3) / (12 * (long + short))
    deflection = (5 * LOAD * long**4 / 384 - corner * long**2 / 8) / (E * thickness**3 / 12)
    deflection += LOAD * long**2 / 8 / (5 / 6 * STONE.shear_modulus * thickness) + LOAD * long * short / 4 / (
        E * thickness
    )
    ours = (model.motion("opposite", (3, short, 1.1)) - model.motion("long", (3, 0, 1.1)))[1] / 2
    name = f"Wall-wall, long walls {'through' if is_through else 'butting'}"
    compare(f"{name}: deflection", 1000 * ours, 1000 * deflection, rel=0.03, unit="mm")
    compare(f"{name}: span moment", model.moment("long", 0, 3), LOAD * long**2 / 8 - corner, rel=0.03, unit="kNm/m")
    ours = model.moment("short", 1, short / 2)
    compare(f"{name}: moment in the short wall", ours, corner - LOAD * short**2 / 8, rel=0.03, unit="kNm/m")


@pytest.fixture(scope="module")
def pierced_wall():
    """Deflection and span moment of the lintel, in one plate with a mesh of 50 mm."""
    whole = block((-2, SPAN + 2), (0, 0.25), (0, 3)) - block((0, SPAN), (-1, 1), (-1, 2.5))
    fine = Model(element(Kind.WALL, whole, STONE, "top"), size=0.05)
    centres = fine.mesh.shell_centres
    fine.solve(shell_pressure=np.outer((centres[:, 0] > 0) & (centres[:, 0] < SPAN), [0, 0, -LOAD / 0.5]))
    cut = np.abs(centres[:, 0] - SPAN / 2) < 0.05
    forces = fine.response.shell_forces[0, cut, :, 0]
    arms = fine.mesh.nodes[fine.mesh.shells.nodes[cut], 2] - 2.75
    moment = abs(np.polyfit(arms.ravel(), forces.ravel(), 1)[0]) * 0.5**3 / 12
    return -1000 * fine.motion("top", (SPAN / 2, 0.125, 2.75))[2], moment


@pytest.mark.parametrize("size", [0.5, 0.3, 0.2])
def test_beam_in_the_plane_of_two_walls(compare, pierced_wall, size):
    y, level, piers = (0, 0.25), (2.5, 3.0), ((-2, 0), (SPAN, SPAN + 2))
    model = Model(*(wall(x, y, (0, 3), STONE) for x in piers), beam((0, SPAN), y, level, STONE, "top"), size=size)
    model.press("top")
    name, (deflection, moment) = f"Beam in the walls' plane, mesh {size} m", pierced_wall
    ours = -1000 * model.motion("top", (SPAN / 2, 0.125, 2.75))[2]
    compare(f"{name}: deflection", ours, deflection, rel=0.03, unit="mm")
    compare(f"{name}: span moment", model.moment("top", 0, SPAN / 2), moment, rel=0.03, unit="kNm")


def test_flat_slab_on_a_column(compare):
    """One bay of an endless slab, 8 m square and 120 mm thick, on a slim column off the lines of the mesh."""
    bay, thickness = 8.0, 0.12
    model = Model(
        slab((-4, 4), (-4, 4), (1.0, 1.12), CONCRETE, "top"),
        column((-0.075, 0.075), (-0.075, 0.075), (0, 1.0), CONCRETE, "leg"),
        size=0.3,
    )
    mesh = model.mesh
    fixed = mesh.fixed.copy()
    fixed[np.abs(mesh.nodes[:, 0]) > 3.999, 4] = fixed[np.abs(mesh.nodes[:, 1]) > 3.999, 3] = True
    model.mesh = replace(mesh, fixed=fixed)
    model.press("top")
    ours = (model.motion("leg", (0, 0, 1.0)) - model.motion("top", (4, 4, 1.06)))[2]
    rigidity = E * thickness**3 / (12 * (1 - 0.2**2))
    compare("Flat slab: deflection", 1000 * ours, 1000 * 0.00581 * LOAD * bay**4 / rigidity, rel=0.03, unit="mm")
    corner = np.argmin(np.linalg.norm(mesh.shell_centres[:, :2] - 4, axis=1))
    ours = model.response.shell_forces[0, corner, :, 3].mean()
    compare("Flat slab: moment at mid-bay", ours, 0.0331 * LOAD * bay**2, rel=0.03, unit="kNm/m")
