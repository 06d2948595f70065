"""Small meshes for tests of the finite elements."""

from dataclasses import replace

import numpy as np

from analysis.fem import factorise, nodal_loads
from analysis.model.loading import LoadCase, Response
from analysis.model.mesh import Beams, BeamSection, Mesh, Shells, ShellSection

CONCRETE_SLAB = ShellSection.isotropic(30e6, 0.3, 0.2)


def grid(xs, ys, section=CONCRETE_SLAB, *, jitter=0.0, triangles=0.0, seed=0):
    """A rectangle in the xy plane. Inner nodes move by up to `jitter` of a cell; a share of the cells is split."""
    random = np.random.default_rng(seed)
    points = np.stack(np.meshgrid(xs, ys, [0.0], indexing="ij"), axis=-1)[:, :, 0]
    room = [np.minimum(np.diff(lines)[1:], np.diff(lines)[:-1]) for lines in (xs, ys)]
    room = np.stack(np.meshgrid(*room, indexing="ij"), axis=-1)
    points[1:-1, 1:-1, :2] += jitter * room * random.uniform(-1, 1, room.shape)
    number = np.arange(len(xs) * len(ys)).reshape(len(xs), len(ys))
    quads = np.stack([number[:-1, :-1], number[1:, :-1], number[1:, 1:], number[:-1, 1:]], axis=-1).reshape(-1, 4)
    is_split = random.random(len(quads)) < triangles
    split = np.where(random.random((is_split.sum(), 1)) < 0.5, quads[is_split], np.roll(quads[is_split], 1, axis=1))
    cells = np.concatenate([quads[~is_split], split[:, [0, 1, 2, 2]], split[:, [0, 2, 3, 3]]])
    zeros = np.zeros(len(cells), dtype=np.int64)
    shells = Shells(cells, np.tile([1.0, 0, 0], (len(cells), 1)), zeros, zeros, (section,))
    return Mesh(points.reshape(-1, 3), np.zeros((number.size, 6), dtype=bool), shells)


def rectangle(width, height, columns, rows, section=CONCRETE_SLAB, **irregularity):
    return grid(np.linspace(0, width, columns + 1), np.linspace(0, height, rows + 1), section, **irregularity)


def beam_section(width=0.3, depth=0.5, **changes):
    area = width * depth
    section = BeamSection(
        30e6, 12.5e6, area, area * depth**2 / 12, area * width**2 / 12, 2.8e-3, area / 1.2, area / 1.2
    )
    return replace(section, **changes)


def frame(points, members, section=None, y_axis=(0.0, 1, 0), **options):
    zeros = np.zeros(len(members), dtype=np.int64)
    sections = (section or beam_section(),)
    beams = Beams(np.array(members), np.tile(y_axis, (len(members), 1)), zeros, zeros, sections, **options)
    return Mesh(np.array(points, dtype=float), np.zeros((len(points), 6), dtype=bool), beams=beams)


def straight_beam(length, count, section=None, **options):
    points = np.outer(np.linspace(0, length, count + 1), [1, 0, 0])
    return frame(points, [(node, node + 1) for node in range(count)], section, **options)


def at(mesh, x=None, y=None, z=None):
    """Which nodes have the coordinates given."""
    matches = [np.isclose(mesh.nodes[:, axis], value) for axis, value in enumerate((x, y, z)) if value is not None]
    return np.all(matches, axis=0)


def on_outline(mesh):
    plan = mesh.nodes[:, :2]
    return (np.isclose(plan, plan.min(axis=0)) | np.isclose(plan, plan.max(axis=0))).any(axis=1)


def fix(mesh, nodes, freedoms=range(6)):
    fixed = mesh.fixed.copy()
    fixed[np.ix_(np.atleast_1d(nodes), list(freedoms))] = True
    return replace(mesh, fixed=fixed)


def supported_plate(mesh, clamped):
    """Clamped, or simply supported with the edges kept from twisting, as in thin-plate theory."""
    if clamped:
        return fix(mesh, on_outline(mesh))
    for axis in (0, 1):
        along = mesh.nodes[:, axis]
        mesh = fix(mesh, np.isclose(along, along.min()) | np.isclose(along, along.max()), [0, 1, 2, 3 + axis])
    return mesh


def point_loads(mesh, nodes, load):
    loads = np.zeros((len(mesh.nodes), 6))
    loads[nodes, : len(load)] = load
    return loads


def edge_loads(mesh, edge, total):
    """A uniform line force on a straight edge, lumped at its nodes."""
    nodes = np.flatnonzero(edge)
    gaps = np.linalg.norm(np.diff(mesh.nodes[nodes], axis=0), axis=1)
    loads = np.zeros((len(mesh.nodes), 6))
    loads[nodes, :3] = np.outer(np.convolve(gaps, [0.5, 0.5]) / gaps.sum(), total)
    return loads


def downwards(mesh, pressure=1.0):
    return np.tile([0, 0, -pressure], (len(mesh.shells), 1))


def node_areas(mesh):
    return -nodal_loads(mesh, LoadCase("unit", "Q", shell_pressure=downwards(mesh)))[:, 2]


def solve(mesh, **loads):
    """The response to one case, without the axis of cases."""
    response = factorise(mesh).solve([LoadCase("test", "Q", **loads)])
    return Response(**{name: values[0] for name, values in vars(response).items()})


def shell_forces_at(mesh, response, nodes):
    """The mean over the shells' corners at some nodes."""
    is_corner = np.diff(mesh.shells.nodes, axis=1, prepend=-1) != 0
    return response.shell_forces[nodes[mesh.shells.nodes] & is_corner].mean(axis=0)
