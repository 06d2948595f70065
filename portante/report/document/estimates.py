"""Hand estimates beside the model's results (§10.2.1): statics and geometry only, with no stiffness."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from scipy.spatial import KDTree

from analysis.model.arrays import Floats
from analysis.model.loading import LoadCase
from analysis.model.materials import Family
from analysis.model.mesh import Mesh
from analysis.model.notes import Table, Text
from analysis.model.structure import Use
from portante.report import tables
from portante.report.entries import Entry
from portante.report.fields import permanent_cases
from portante.report.voice import Cell, fixed
from portante.report.words import joined
from portante.run import Run

Estimate = tuple[Text, Text, float, float, str]
"""Quantity, method, estimate, the model's value, unit."""

_MEMBERS_SHOWN = 4
_TALLEST_FOR_PERIOD = 40.0
_FRAME_PERIODS = {Family.STEEL: 0.085, Family.TIMBER: 0.085, Family.CONCRETE: 0.075}
_OTHER_PERIOD = 0.050


def estimates(run: Run, entries: Sequence[Entry]) -> Table:
    names = {entry.element.guid: entry.name for entry in entries}
    found = (*_weight(run), *_tributary_loads(run, names), *_span_moment(run, names), *_period(run))
    rows: list[tuple[Cell, ...]] = [
        (quantity, method, by_hand, model, unit, fixed(model / by_hand, 2))
        for quantity, method, by_hand, model, unit in found
        if by_hand > 0
    ]
    columns = (
        Text("Quantity", "Grandezza"), Text("Method", "Metodo"), Text("Estimate", "Stima"), Text("Model", "Modello"),
        Text("Unit", "Unità"), Text("Model / estimate", "Modello / stima"),
    )  # fmt: skip
    return tables.table("estimates", Text("Hand estimates", "Stime di larga massima"), columns, rows)


def _weight(run: Run) -> Iterator[Estimate]:
    weight = sum(part.volume * part.material.unit_weight for part in run.structure.parts)
    method = Text(
        "Gross volume × unit weight. The model counts overlaps once, and voids in floors not at all.",
        "Volume lordo × peso specifico. Il modello conta una volta le sovrapposizioni e detrae gli alleggerimenti.",
    )
    reaction = float(run.analysis.response.reactions[0, :, 2].sum())
    yield Text("Reaction to self-weight", "Reazione al peso proprio"), method, weight, reaction, "kN"


def _tributary_loads(run: Run, names: dict[str, str]) -> Iterator[Estimate]:
    """Cuts the lowest walls and columns half way up, and gives each the loads above that are nearest to it in plan."""
    mesh, parts, rows = run.mesh, run.structure.parts, permanent_cases(run.analysis)
    upright = np.array([part.use in (Use.WALL, Use.COLUMN) for part in parts])
    cell_parts = np.concatenate([mesh.shells.part, mesh.beams.part])
    corners = np.concatenate([mesh.nodes[mesh.shells.nodes], mesh.beam_ends[:, [0, 0, 1, 1]]])
    if not upright[cell_parts].any():
        return
    lowest = cell_parts[np.where(upright[cell_parts], corners[..., 2].min(axis=1), np.inf).argmin()]
    heights = corners[cell_parts == lowest, :, 2]
    # Not exactly half way, where a row of nodes is likely to be.
    level = heights.min() + 0.4871 * min(np.ptp(heights), 3.0)
    cut = np.flatnonzero(upright[cell_parts] & (np.ptp((corners[..., 2] > level).astype(int), axis=1) > 0))
    response = run.analysis.response
    per_metre = response.shell_forces[rows][..., 1].sum(axis=0).mean(axis=1)
    axial = np.concatenate([per_metre, response.beam_forces[rows][..., 0].sum(axis=0).mean(axis=1)])[cut]
    carried = -axial * np.where(cut < len(mesh.shells), _cut_lengths(corners[cut], level), 1.0)
    points, weights = _downward_loads(mesh, [run.analysis.cases[row] for row in rows], level)
    nearest = KDTree(corners[cut].mean(axis=1)[:, :2]).query(points[:, :2])[1]
    by_hand = np.bincount(cell_parts[cut][nearest], weights, len(parts))
    model = np.bincount(cell_parts[cut], carried, len(parts))
    method = Text(
        f"Permanent loads on its tributary area, above Z = {level:.2f} m.",
        f"Carichi permanenti sull'area di influenza, sopra quota {level:.2f} m.",
    )
    for part in np.argsort(-by_hand, kind="stable")[:_MEMBERS_SHOWN]:
        quantity = joined(Text("Axial force in", "Sforzo normale in"), names[parts[part].guid])
        yield quantity, method, float(by_hand[part]), float(model[part]), "kN"


def _cut_lengths(corners: Floats, level: float) -> Floats:
    """Of the level line across each cell."""
    following = np.roll(corners, -1, axis=1)
    rise = following[..., 2] - corners[..., 2]
    crossing = (corners[..., 2] > level) != (following[..., 2] > level)
    points = corners + ((level - corners[..., 2]) / np.where(crossing, rise, 1))[..., None] * (following - corners)
    return np.asarray(np.linalg.norm((points * (crossing * np.sign(rise))[..., None]).sum(axis=1), axis=1))


def _downward_loads(mesh: Mesh, cases: Sequence[LoadCase], level: float) -> tuple[Floats, Floats]:
    """Points and weights of what is above the level."""
    points = np.concatenate([mesh.shell_centres, mesh.beam_ends.mean(axis=1), mesh.nodes])
    shells, beams, nodes = np.zeros(len(mesh.shells)), np.zeros(len(mesh.beams)), np.zeros(len(mesh.nodes))
    for case in cases:
        shells -= 0 if case.shell_pressure is None else case.shell_pressure[:, 2] * mesh.shell_areas
        beams -= 0 if case.beam_load is None else case.beam_load[:, 2] * mesh.beam_lengths
        nodes -= 0 if case.nodal is None else case.nodal[:, 2]
    above = points[:, 2] > level
    return points[above], np.concatenate([shells, beams, nodes])[above]


def _span_moment(run: Run, names: dict[str, str]) -> Iterator[Estimate]:
    """The largest floor, as a simply supported strip across the widest gap between its supports."""
    mesh, parts, rows = run.mesh, run.structure.parts, permanent_cases(run.analysis)
    is_floor = np.array([part.use in (Use.FLOOR, Use.ROOF) for part in parts])
    areas = np.bincount(mesh.shells.part, mesh.shell_areas, len(parts)) * is_floor
    floor = int(areas.argmax())
    lines = [j.line[:, :2] for j in run.structure.joints if floor in j.parts and not is_floor[list(j.parts)].all()]
    if not areas[floor] or not lines:
        return
    cells = mesh.shells.part == floor
    supports = shapely.MultiLineString(lines)
    points = shapely.points(np.concatenate([mesh.shell_centres[cells], mesh.nodes[mesh.shells.nodes[cells, 0]]])[:, :2])
    span = 2 * float(shapely.distance(points, supports).max())
    pressures = [run.analysis.cases[row].shell_pressure for row in rows]
    load = -sum(float(p[cells, 2] @ mesh.shell_areas[cells]) for p in pressures if p is not None) / areas[floor]
    moments = run.analysis.response.shell_forces[rows][:, cells][..., 3:5].sum(axis=0).mean(axis=1)
    method = Text(
        f"q·L²/8, with permanent q = {load:.2f} kPa and L = {span:.2f} m. Fixed edges and two-way action give less.",
        f"q·L²/8, con q permanente = {load:.2f} kPa e L = {span:.2f} m. Incastri ed effetto piastra lo riducono.",
    )
    quantity = joined(Text("Span moment in", "Momento di campata in"), names[parts[floor].guid])
    yield quantity, method, load * span**2 / 8, float(moments.max()), "kNm/m"


def _period(run: Run) -> Iterator[Estimate]:
    seismic = run.analysis.seismic
    upright = [part for part in run.structure.parts if part.use in (Use.WALL, Use.COLUMN)]
    if seismic is None or run.analysis.modes is None or not upright:
        return
    buried = np.array([part.use is Use.PILE for part in run.structure.parts])
    nodes = np.concatenate([run.mesh.shells.nodes.ravel(), run.mesh.beams.nodes[~buried[run.mesh.beams.part]].ravel()])
    height = float(np.ptp(run.mesh.nodes[nodes, 2]))
    if height > _TALLEST_FOR_PERIOD:
        return
    main = max(upright, key=lambda part: part.volume)
    is_frame = 2 * sum(part.volume for part in upright if part.use is Use.COLUMN) > sum(p.volume for p in upright)
    factor = _FRAME_PERIODS.get(main.material.family, _OTHER_PERIOD) if is_frame else _OTHER_PERIOD
    method = Text(
        f"{factor:.3f}·H^0.75 with H = {height:.2f} m (Circolare §C7.3.3.2), with no soil and no cracking.",
        f"{factor:.3f}·H^0.75 con H = {height:.2f} m (Circolare §C7.3.3.2), senza terreno né fessurazione.",
    )
    yield Text("Fundamental period", "Periodo fondamentale"), method, factor * height**0.75, seismic.period, "s"
