"""Results as one value for each cell of the mesh: its shells, then its beams. NaN is no value."""

from dataclasses import dataclass

import numpy as np

from analysis.model.analysis import Analysis
from analysis.model.arrays import MM, Floats, Ints
from analysis.model.combinations import LimitState
from analysis.model.loading import LoadCase, Modes
from analysis.model.mesh import Mesh
from analysis.model.notes import Text
from portante.report import words
from portante.report.surface import section_bounds
from portante.report.tables import brief
from portante.report.words import joined, name_of
from portante.run import Run

STRENGTH = (LimitState.ULS, LimitState.ACCIDENTAL, LimitState.SLV)
_SHELL_UNITS = dict.fromkeys(["Nx", "Ny", "Nxy"], "kN/m") | dict.fromkeys(["Mx", "My", "Mxy"], "kNm/m")
_SHELL_UNITS |= dict.fromkeys(["Vx", "Vy"], "kN/m")
_BEAM_UNITS = dict.fromkeys(["N", "Vy", "Vz"], "kN") | dict.fromkeys(["T", "My", "Mz"], "kNm")
_MODES_SHOWN = 3
_VALUES_AT_ONCE = 400_000

_STEEL = Text("Steel", "Armatura")
_SOIL = Text("Soil pressure", "Pressione sul terreno")
_PLATES = Text("Forces in plates", "Sollecitazioni nelle piastre")
_BARS = Text("Forces in bars", "Sollecitazioni nelle aste")
_PERMANENT = Text("permanent loads", "carichi permanenti")
_ELASTIC = Text("not multiplied by μd", "non moltiplicato per μd")
_EXTREMES = {
    "max": Text("ULS maximum", "massimo SLU"),
    "min": Text("ULS minimum", "minimo SLU"),
}


@dataclass(frozen=True, eq=False)
class Field:
    id: str
    group: Text
    title: Text
    unit: str
    values: Floats
    shape: Floats | None = None
    """(nodes, 3): the translations of which the values are the size."""


def force_fields(run: Run) -> list[Field]:
    """At the centre of each shell, and at the worse end of each beam."""
    mesh, response = run.mesh, run.analysis.response
    is_triangle = mesh.shells.nodes[:, 2] == mesh.shells.nodes[:, 3]
    weights = np.where(is_triangle[:, None], [1 / 3, 1 / 3, 1 / 3, 0], 0.25)
    fields = []
    if len(mesh.shells):
        centres = (weights[:, None] @ response.shell_forces)[:, :, 0]
        for key, title, values in _states(run.analysis, centres):
            for (symbol, unit), column in zip(_SHELL_UNITS.items(), values.T, strict=True):
                label = joined(symbol, title, separator=", ")
                fields.append(Field(f"plate-{symbol}-{key}", _PLATES, label, unit, _cells(mesh, shells=column)))
    if len(mesh.beams):
        ends = response.beam_forces.reshape(len(response.beam_forces), -1, 6)
        for key, title, values in _states(run.analysis, ends):
            worse = _worse_end(values.reshape(-1, 2, 6), key)
            for (symbol, unit), column in zip(_BEAM_UNITS.items(), worse.T, strict=True):
                label = joined(symbol, title, separator=", ")
                fields.append(Field(f"bar-{symbol}-{key}", _BARS, label, unit, _cells(mesh, beams=column)))
    return fields


def soil_fields(run: Run) -> list[Field]:
    """Vertical reaction over the plan area on springs. Negative is a pull, which soil cannot give."""
    mesh, structure = run.mesh, run.structure
    bedded = [support.part for support in structure.supports if support.kind == "winkler" and support.line is None]
    tilt = np.array([abs(part.frame.axes[2, 2]) for part in structure.parts])
    bounds = section_bounds(structure)
    parts = np.concatenate([mesh.shells.part, mesh.beams.part])
    sizes = np.concatenate([mesh.shell_areas, mesh.beam_lengths * (bounds[:, 2] - bounds[:, 0])[mesh.beams.part]])
    on_soil = np.isin(parts, bedded) & (tilt[parts] > 0.5)
    if mesh.beams.in_joint is not None:
        on_soil[len(mesh.shells) :] &= ~mesh.beams.in_joint
    if not on_soil.any():
        return []
    nodes = _cell_nodes(mesh)[on_soil]
    area = _nodal_share(mesh, np.where(on_soil, sizes * tilt[parts], 0.0))
    pressure = (run.analysis.response.reactions[:, nodes, 2] / area[nodes]).mean(axis=2)
    fields = []
    for key, title, values in _states(run.analysis, pressure[..., None]):
        everywhere = np.full(len(parts), np.nan)
        everywhere[on_soil] = values[:, 0]
        fields.append(Field(f"soil-{key}", _SOIL, joined(_SOIL, title, separator=", "), "kPa", everywhere))
    return fields


def design_fields(run: Run) -> list[Field]:
    """The maps of the verification: `utilisation`, and steel under the names of the bar positions."""
    shells, beams = run.verification.shell_maps, run.verification.beam_maps
    point_by_point = Text("Utilisation, point by point", "Sfruttamento, punto per punto")
    values = _cells(run.mesh, shells.get("utilisation"), beams.get("utilisation"))
    fields = [Field("utilisation-map", words.UTILISATION, point_by_point, "", values)]
    for prefix, unit, maps in (("shells", "mm²/m", shells), ("beams", "mm²", beams)):
        for key in (key for key in maps if key != "utilisation"):
            title = joined(_STEEL, name_of(key, words.BAR_POSITIONS), separator=": ")
            known_unit = unit if key in words.BAR_POSITIONS else ""
            values = _cells(run.mesh, **{prefix: maps[key]})
            fields.append(Field(f"steel-{prefix}-{key}", _STEEL, title, known_unit, values))
    return [field for field in fields if not np.isnan(field.values).all()]


def shape_fields(run: Run) -> list[Field]:
    """The permanent loads, the case of each other kind that moves most, and the earthquake that sways most."""
    analysis, permanent = run.analysis, permanent_cases(run.analysis)
    moves = analysis.response.displacements[: len(analysis.cases), :, :3]
    shapes = {"permanent": (_PERMANENT, moves[permanent].sum(axis=0))}
    for row in telling_cases(analysis, np.abs(moves).max(axis=(1, 2), initial=0)):
        if row not in permanent and analysis.cases[row].kind != "seismic":
            shapes[f"case-{row}"] = (joined(analysis.cases[row].name), moves[row])
    if shaken := analysis.combinations.of(LimitState.SLV):
        sways = shaken.combine(analysis.response.displacements[..., :3])
        worst = int(np.abs(sways[..., :2]).max(axis=(1, 2)).argmax())
        shapes["earthquake"] = (joined(brief(shaken.names[worst]), _ELASTIC, separator=", "), sways[worst])
    return [
        displacement_field(run.mesh, f"shape-{key}", joined(words.DISPLACEMENT, title, separator=", "), shape)
        for key, (title, shape) in shapes.items()
    ]


def mode_fields(run: Run) -> list[Field]:
    modes, fields = run.analysis.modes, []
    if modes is None:
        return []
    for row in telling_modes(modes):
        shape = modes.shapes[row, :, :3] / max(np.linalg.norm(modes.shapes[row, :, :3], axis=1).max(), 1e-30)
        title = joined(Text("Mode", "Modo"), f"{row + 1}, T = {modes.periods[row]:.3f} s")
        fields.append(Field(f"mode-{row + 1}", words.MODES, title, "", _sizes(run.mesh, shape), shape))
    return fields


def displacement_field(mesh: Mesh, key: str, title: Text, translations: Floats) -> Field:
    return Field(key, words.DISPLACEMENT, title, "mm", _sizes(mesh, translations / MM), translations / MM)


def load_fields(run: Run, case: LoadCase) -> list[Field]:
    """The size of the applied force on plates and on bars, with nodal forces spread around their nodes."""
    mesh, count = run.mesh, len(run.mesh.shells)
    sizes, nodes = np.concatenate([mesh.shell_areas, mesh.beam_lengths]), _cell_nodes(mesh)
    load = np.zeros((len(sizes), 3))
    if case.nodal is not None:
        load += (case.nodal[:, :3] / np.maximum(_nodal_share(mesh, sizes), 1e-12)[:, None])[nodes].mean(axis=1)
    load[:count] += 0.0 if case.shell_pressure is None else case.shell_pressure
    load[count:] += 0.0 if case.beam_load is None else case.beam_load
    size = np.linalg.norm(load, axis=1)
    size[size < 1e-6] = np.nan
    group = Text("Applied load", "Carico applicato")
    title = joined(group, case.name, separator=", ")
    fields = [
        Field(f"load-plates-{case.name}", group, title, "kPa", _cells(mesh, shells=size[:count])),
        Field(f"load-bars-{case.name}", group, title, "kN/m", _cells(mesh, beams=size[count:])),
    ]
    return [field for field in fields if not np.isnan(field.values).all()]


def permanent_cases(analysis: Analysis) -> list[int]:
    return [row for row, case in enumerate(analysis.cases) if case.kind in ("G1", "G2")]


def telling_cases(analysis: Analysis, sizes: Floats) -> list[int]:
    """Of each kind of load case, the one of the greatest size."""
    rows: dict[str, int] = {}
    for row in np.argsort(-sizes, kind="stable").tolist():
        if sizes[row] > 1e-9:
            rows.setdefault(analysis.cases[row].kind, row)
    return sorted(rows.values())


def telling_modes(modes: Modes) -> list[int]:
    """The first few, and the one with the most mass in each direction."""
    if not len(modes.periods):
        return []
    return sorted({*range(min(_MODES_SHOWN, len(modes.periods))), *modes.mass_ratios[:, :2].argmax(axis=0).tolist()})


def _states(analysis: Analysis, values: Floats) -> list[tuple[str, Text, Floats]]:
    states = [("permanent", _PERMANENT, values[permanent_cases(analysis)].sum(axis=0))]
    if combinations := analysis.combinations.of(*STRENGTH):
        high, low = _extremes(*combinations.linear(values)).reshape(2, *values.shape[1:])
        states += [("max", _EXTREMES["max"], high), ("min", _EXTREMES["min"], low)]
    return states


def _extremes(factors: Floats, terms: Floats) -> Floats:
    """The greatest and the least of each column of their product, in single precision: a map shows four digits."""
    rows, extremes = factors.astype(np.float32), np.empty((2, terms.shape[1]))
    step = max(_VALUES_AT_ONCE // len(rows), 1)
    for start in range(0, terms.shape[1], step):
        combined = rows @ terms[:, start : start + step].astype(np.float32)
        extremes[:, start : start + step] = combined.max(axis=0), combined.min(axis=0)
    return extremes


def _worse_end(ends: Floats, key: str) -> Floats:
    if key in _EXTREMES:
        return ends.max(axis=1) if key == "max" else ends.min(axis=1)
    return np.where(np.abs(ends[:, 0]) > np.abs(ends[:, 1]), ends[:, 0], ends[:, 1])


def _cells(mesh: Mesh, shells: Floats | None = None, beams: Floats | None = None) -> Floats:
    values = np.full(len(mesh.shells) + len(mesh.beams), np.nan)
    if shells is not None:
        values[: len(mesh.shells)] = shells
    if beams is not None:
        hidden = False if mesh.beams.in_joint is None else mesh.beams.in_joint
        values[len(mesh.shells) :] = np.where(hidden, np.nan, beams)
    return values


def _sizes(mesh: Mesh, shape: Floats) -> Floats:
    return np.asarray(np.linalg.norm(shape, axis=1)[_cell_nodes(mesh)].max(axis=1))


def _cell_nodes(mesh: Mesh) -> Ints:
    return np.concatenate([mesh.shells.nodes, mesh.beams.nodes[:, [0, 0, 1, 1]]])


def _nodal_share(mesh: Mesh, sizes: Floats) -> Floats:
    """Each cell's size, shared equally among its distinct nodes."""
    nodes = _cell_nodes(mesh)
    distinct = nodes != np.roll(nodes, 1, axis=1)
    shares = distinct * (sizes / distinct.sum(axis=1))[:, None]
    return np.asarray(np.bincount(nodes.ravel(), shares.ravel(), len(mesh.nodes)), dtype=float)
