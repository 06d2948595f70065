"""The run as tables. The page, the calculation report and the workbook each show those that they need."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from analysis.model.arrays import MM
from analysis.model.notes import Table, Text
from analysis.model.structure import Use
from analysis.model.verdicts import BarGroup, Check, Status
from portante.report import words
from portante.report.entries import Entry, bearing_of
from portante.report.voice import Cell, Ratio, fixed
from portante.report.words import joined, name_of
from portante.run import Run

GUID = "GlobalId"
CLASH_IDENTITY = ("Id", f"{GUID} 1", f"{GUID} 2", "x (m)", "y (m)", "z (m)")
_SPELLED_OUT = re.compile(r"(\S+ \d+): (.+)", re.DOTALL)
_CHECK_COLUMNS = (
    words.CHECK, words.CLAUSE, words.COMBINATION, words.DEMAND, words.CAPACITY, words.UNIT, words.UTILISATION,
    words.STATUS,
)  # fmt: skip


def table(key: str, title: Text, columns: Iterable[Text | str], rows: Iterable[Iterable[Cell]]) -> Table:
    cells = tuple(tuple(math.nan if cell is None else cell for cell in row) for row in rows)
    return Table(key, title, tuple(joined(column) for column in columns), cells)


def without(source: Table, *dropped: Text | str) -> Table:
    names = {str(column) for column in dropped}
    kept = [index for index, column in enumerate(source.columns) if column.en not in names]
    rows = ([row[index] for index in kept] for row in source.rows)
    return table(source.id, source.title, (source.columns[index] for index in kept), rows)


def of_stages(run: Run) -> tuple[Table, ...]:
    return (*run.analysis.tables, *run.verification.tables)


def brief(combination: str) -> str:
    """`ULS 12: 1.3 G1 + ...` is `ULS 12`."""
    spelled_out = _SPELLED_OUT.match(combination)
    return spelled_out[1] if spelled_out else combination


def combinations(run: Run) -> Table:
    found, rows = run.analysis.combinations, []
    for name, state, factors in zip(found.names, found.states, found.factors, strict=True):
        if spelled_out := _SPELLED_OUT.match(name):
            terms = spelled_out[2]
        else:
            terms = " + ".join(f"{factors[at]:.4g} {run.analysis.cases[at].name}" for at in np.flatnonzero(factors))
        rows.append((brief(name), name_of(state, words.LIMIT_STATES), terms))
    return table("combinations", words.COMBINATIONS, (words.COMBINATION, words.LIMIT_STATE, words.FACTORS), rows)


def findings(run: Run) -> Table:
    rows = [(flagged(finding.text, finding.decisive),) for finding in run.findings]
    return table("findings", words.FINDINGS, (words.FINDINGS,), rows)


def clashes(run: Run) -> Table:
    """Those that matter most to the structure come first."""
    columns = (
        Text("Kind", "Tipo"), Text("Clash", "Interferenza"), Text("Depth (mm)", "Profondità (mm)"), words.UTILISATION,
        words.WHEN_CUT, *CLASH_IDENTITY,
    )  # fmt: skip
    rows = [
        (
            name_of(clash.kind, words.CLASH_KINDS), clash.text, round(clash.depth / MM),
            *(None if value is None else Ratio(value) for value in (clash.utilisation, clash.utilisation_cut)),
            clash.id, *clash.guids, *np.add(clash.position, run.building.origin).round(3).tolist(),
        )
        for clash in run.clashes
    ]  # fmt: skip
    return table("clashes", words.CLASHES, columns, rows)


def outcome(check: Check) -> Text:
    return words.STATUSES[Status.FAIL if check.utilisation > 1 else Status.PASS]


def elements(entries: Sequence[Entry]) -> Table:
    columns = (
        words.ELEMENT, GUID, words.CLASS, words.STOREY, words.MATERIAL, words.STATUS, words.UTILISATION,
        words.GOVERNING, words.STEEL_KG, words.WHY_UNCHECKED,
    )  # fmt: skip
    rows = [
        (
            entry.name, entry.element.guid, entry.element.ifc_class, entry.element.storey, entry.material_name,
            words.STATUSES[entry.verdict.status], Ratio(governing.utilisation) if governing else None,
            governing.title if governing else None, entry.steel_kg, entry.why_unchecked or "",
        )
        for entry in entries
        for governing in [entry.verdict.governing]
    ]  # fmt: skip
    return table("elements", Text("Structural elements", "Elementi strutturali"), columns, rows)


def checks(entries: Sequence[Entry]) -> Table:
    """An unchecked element has a row that says so, beside any checks that it passed."""
    rows: list[tuple[Cell, ...]] = []
    for entry in entries:
        rows += [(entry.name, entry.element.guid, *check_row(check)) for check in entry.verdict.checks]
        if entry.why_unchecked:
            blank = ("", "", None, None, "", None)
            rows.append((entry.name, entry.element.guid, entry.why_unchecked, *blank, words.STATUSES["unchecked"]))
    return table("checks", Text("Checks", "Verifiche"), (words.ELEMENT, GUID, *_CHECK_COLUMNS), rows)


def global_checks(run: Run) -> Table:
    rows = map(check_row, run.analysis.global_checks)
    return table("global_checks", words.GLOBAL_CHECKS, _CHECK_COLUMNS, rows)


def check_row(check: Check) -> tuple[Cell, ...]:
    figures = (check.demand, check.capacity, check.unit, Ratio(check.utilisation))
    return (check.title, check.clause, check.combination, *figures, outcome(check))


def bar_schedule(run: Run, entries: Sequence[Entry]) -> Table:
    columns = (
        words.ELEMENT, GUID, Text("Position", "Posizione"), Text("Bars", "Barre"), Text("Zone (m)", "Zona (m)"),
        Text("Length (m)", "Lunghezza (m)"), words.STEEL_KG,
    )  # fmt: skip
    rows = [
        (entry.name, entry.element.guid, *bar_row(run, entry, group))
        for entry in entries
        if entry.verdict.reinforcement
        for group in entry.verdict.reinforcement.groups
    ]
    return table("bars", Text("Bar schedule", "Distinta delle armature"), columns, rows)


def local_axes(run: Run, entries: Sequence[Entry]) -> Table:
    """Of the parts in the bar schedule, whose zones and faces are told in them."""
    rows = [
        (
            joined(entry.name, Text("part", "parte"), str(number)) if len(entry.parts) > 1 else entry.name,
            *(
                "; ".join(fixed(value, 2) for value in vector)
                for vector in (part.frame.origin + run.building.origin, *part.frame.axes)
            ),
        )
        for entry in entries
        if entry.verdict.reinforcement
        for number, part in enumerate(entry.parts, start=1)
    ]
    columns = (words.ELEMENT, Text("Origin X; Y; Z (m)", "Origine X; Y; Z (m)"), "x", "y", "z")
    return table("axes", Text("Local axes of the bar schedule", "Assi locali della distinta"), columns, rows)


def bar_row(run: Run, entry: Entry, group: BarGroup) -> tuple[Cell, ...]:
    part = run.structure.parts[group.part] if entry.parts else None
    on_wall = part is not None and part.use is Use.WALL
    position = name_of(group.position, words.BAR_POSITIONS | (words.WALL_BAR_POSITIONS if on_wall else {}))
    if part and group.position.endswith(("_x", "_y")) and (bearing := bearing_of(part, group.position[-1])):
        position = joined(position, f"({bearing})")
    if len(entry.parts) > 1 and part in entry.parts:
        position = joined(Text("Part", "Parte"), f"{entry.parts.index(part) + 1}:", position)
    if group.additional:
        position = joined(position, Text("additional", "integrativa"), separator=", ")
    label = joined(f"{group.label}, {group.legs}", Text("legs", "bracci")) if group.legs else group.label
    half = len(group.zone) // 2
    ranges = zip("xy", group.zone[:half], group.zone[half:], strict=False)
    zone = "; ".join(f"{axis} {fixed(low, 2)} … {fixed(high, 2)}" for axis, low, high in ranges)
    return position, label, zone or Text("all over", "ovunque"), round(group.length, 1) or None, round(group.kg, 1)


def load_cases(run: Run) -> Table:
    response = run.analysis.response
    columns = (
        words.LOAD_CASE, Text("Kind", "Tipo"), "Fx (kN)", "Fy (kN)", "Fz (kN)",
        words.OUT_OF_BALANCE, Text("Largest displacement (mm)", "Spostamento massimo (mm)"),
    )  # fmt: skip
    rows: list[tuple[Cell, ...]] = [
        (
            case.name, name_of(case.kind, words.LOAD_KINDS),
            *response.applied[row].round(1).tolist(), f"{out_of_balance(run, row):.0e}",
            round(float(np.linalg.norm(response.displacements[row, :, :3], axis=1).max(initial=0)) / MM, 3),
        )
        for row, case in enumerate(run.analysis.cases)
    ]  # fmt: skip
    return table("load_cases", Text("Load cases and their resultants", "Casi di carico e risultanti"), columns, rows)


def out_of_balance(run: Run, row: int) -> float:
    """The size of the sum of a case's loads and reactions."""
    response = run.analysis.response
    return float(np.linalg.norm(response.applied[row] + response.reactions[row, :, :3].sum(axis=0)))


def modes(run: Run) -> Table:
    columns = (Text("Mode", "Modo"), "T (s)", "f (Hz)", "Mx (%)", "My (%)", "Mz (%)", "ΣMx (%)", "ΣMy (%)", "ΣMz (%)")
    rows: list[tuple[Cell, ...]] = []
    if found := run.analysis.modes:
        shares = 100 * np.hstack([found.mass_ratios, found.mass_ratios.cumsum(axis=0)])
        for row, period in enumerate(found.periods.tolist()):
            label = str(row + 1) if found.is_natural is None or found.is_natural[row] else f"{row + 1}*"
            rows.append((label, fixed(period, 3), fixed(1 / period, 2), *(fixed(share, 1) for share in shares[row])))
    listed = table("modes", Text("Periods and participating masses", "Periodi e masse partecipanti"), columns, rows)
    note = Text(
        "A star marks a group of local modes, taken as one with their mass and mean period.",
        "L'asterisco indica un gruppo di modi locali, trattati come uno solo con la loro massa e il periodo medio.",
    )
    return replace(listed, note=note) if any(str(row[0]).endswith("*") for row in rows) else listed


def assumptions(run: Run) -> Table:
    ordered = sorted(run.assumptions, key=lambda assumption: not assumption.decisive)
    rows = [(flagged(item.text, item.decisive), item.key) for item in ordered]
    columns = (Text("Assumption", "Ipotesi"), Text("Job key that replaces it", "Chiave che la sostituisce"))
    return table("assumptions", words.ASSUMPTIONS, columns, rows)


def flagged(text: Text, decisive: bool) -> Text:
    return joined(text, joined("[", words.DECISIVE, "]", separator="")) if decisive else text
