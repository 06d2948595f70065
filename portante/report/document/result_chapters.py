"""The chapters on what was found: displacements and forces, the checks, the reinforcement."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analysis.model.arrays import MM
from analysis.model.notes import Table, Text
from analysis.model.verdicts import Check
from portante.report import tables, words
from portante.report.colourings import element_colourings
from portante.report.document import charts
from portante.report.document.blocks import Paragraph
from portante.report.document.draft import Draft
from portante.report.document.figures import FROM_ABOVE
from portante.report.entries import Entry, worst_first
from portante.report.fields import Field, design_fields, force_fields, shape_fields, soil_fields
from portante.report.voice import fixed, ratio
from portante.report.words import joined, name_of, quantity

_IN_SLABS = ("plate-Mx-max", "plate-My-max", "plate-Mx-min", "plate-My-min")
_IN_WALLS = ("plate-Ny-min", "plate-Nxy-max", "plate-My-max", "plate-My-min")
_IN_BARS = ("bar-N-min", "bar-Vz-max", "bar-My-max", "bar-My-min", "bar-Mz-max", "bar-Mz-min")
_DOMAINS_SHOWN = 8


def _response(draft: Draft) -> None:
    document, run, figures = draft.document, draft.run, draft.figures
    document.chapter(Text("Displacements and forces", "Spostamenti e sollecitazioni"))
    document.section(Text("Deformed shapes", "Configurazioni deformate"))
    document.write(
        "Displacements are elastic, with no creep, and for load cases under characteristic loads.",
        "Gli spostamenti sono elastici, senza viscosità, e per i casi di carico con i valori caratteristici.",
    )
    document.figures([figures.shape(field) for field in shape_fields(run)], across=2)
    document.section(Text("Forces", "Sollecitazioni"))
    document.write(
        "The figures are envelopes of the ultimate combinations, seismic ones included, at the centre of each shell "
        "and the ends of each beam, in local axes, with x marked on each slab. "
        "They show the walls, the bars and the most used floors; report.html "
        "has every force, everywhere.",
        "Le figure sono inviluppi delle combinazioni ultime, anche sismiche, al centro dei gusci e agli estremi delle "
        "aste, negli assi locali: x è segnato su ogni soletta. "
        "Mostrano le pareti, le aste e i solai più sollecitati; tutte le sollecitazioni, in "
        "ogni punto, sono in report.html.",
    )
    forces = {field.id: field for field in force_fields(run)}
    shown = (*((level, _IN_SLABS) for level in figures.levels), (figures.walls, _IN_WALLS), (figures.bars, _IN_BARS))
    for portion, keys in shown:
        document.figures(figures.maps(portion, [forces[key] for key in keys if key in forces]), across=2)
    if soil := soil_fields(run):
        document.section(soil[0].group)
        document.write(
            "These are the reactions of the springs. A negative one is a pull, which soil cannot give.",
            "Sono le reazioni delle molle. Un valore negativo è una trazione, che il terreno non può esercitare.",
        )
        document.figures(figures.maps(figures.portion(joined(), ~np.isnan(soil[0].values), FROM_ABOVE), soil), across=2)


def _checks(draft: Draft) -> None:
    document, run, figures = draft.document, draft.run, draft.figures
    document.chapter(Text("Verification", "Verifiche"))
    document.section(words.UTILISATION)
    by_element = element_colourings(draft.entries)[0]
    document.figures([(figures.solids(by_element, structure_only=True), by_element.field.title)])
    maps = [field for field in design_fields(run) if field.id == "utilisation-map"]
    portions = (*figures.levels, figures.walls, figures.bars)
    document.figures([picture for portion in portions for picture in figures.maps(portion, maps)], across=2)
    if run.analysis.global_checks:
        document.section(words.GLOBAL_CHECKS)
        document.table(tables.without(tables.global_checks(run), words.COMBINATION))
    if draft.governing:
        document.section(Text("The governing checks, worked", "Le verifiche determinanti, per esteso"))
        document.write(
            "For each kind of check, the place where it is most used. The annex has every check of every element.",
            "Per ogni tipo di verifica, il punto di massimo sfruttamento. Tutte le verifiche sono in allegato.",
        )
    for entry, check in draft.governing:
        _work(draft, entry, check)
    _domains(draft)
    draft.show_tables("checks")


def _work(draft: Draft, entry: Entry | None, check: Check) -> None:
    document, say = draft.document, draft.document.say
    document.body.append(Paragraph((say(joined(check.title, check.clause, separator=" · ")),), "lead"))
    facts: list[Text | str] = [entry.name if entry else words.WHOLE]
    if entry and entry.material_name:
        facts.append(entry.material_name)
    if check.location is not None:
        position = ", ".join(fixed(value, 2) for value in np.add(check.location, draft.run.building.origin))
        facts.append(joined(Text("at", "nel punto"), f"({position}) m"))
    document.text(joined(*facts, separator="; "), "working")
    if check.combination:
        document.text(joined(words.COMBINATION, check.combination), "working")
    if check.formula:
        document.symbols(check.formula)
    if check.inputs:
        document.symbols(";  ".join(f"{name}\u00a0=\u00a0{quantity(*value)}" for name, value in check.inputs.items()))
    demand, capacity = quantity(check.demand, check.unit), quantity(check.capacity, check.unit)
    division = joined(words.DEMAND, "/", words.CAPACITY, f"= {demand} / {capacity} = {ratio(check.utilisation)}:")
    document.text(joined(division, tables.outcome(check)), "outcome")


def _domains(draft: Draft) -> None:
    """The worst element of each use first, so that a wall's domain is not crowded out by those of the columns."""
    drawn = [entry for entry in worst_first(draft.entries) if entry.verdict.interaction]
    worst_of_use = {entry.parts[0].use: entry for entry in reversed(drawn) if entry.parts}
    pictures = [
        (charts.domain(domain, draft.document.say), joined(entry.name, domain.section, separator=": "))
        for entry in list(dict.fromkeys([*worst_of_use.values(), *drawn]))[:_DOMAINS_SHOWN]
        if (domain := entry.verdict.interaction)
    ]
    if pictures:
        draft.document.section(Text("N-M domains", "Domini di resistenza N-M"))
        draft.document.figures(pictures, across=2)


def _reinforcement(draft: Draft) -> None:
    document = draft.document
    reinforced = [entry for entry in draft.entries if entry.verdict.reinforcement]
    if not reinforced:
        return
    document.chapter(Text("Reinforcement", "Armature"))
    document.write(
        "Where bars were given they are verified; elsewhere they are designed, and the checks hold for those bars "
        "only. The bar schedule is in the annex. It is a basis for the drawings, and does not replace them. "
        "The figures show where the steel varies.",
        "Le armature assegnate sono verificate; le altre sono progettate, e le verifiche valgono solo per quelle "
        "armature. La distinta è in allegato: è la base degli elaborati esecutivi e non li sostituisce. "
        "Le figure mostrano dove l'armatura varia.",
    )
    document.table(_steel_by_use(reinforced))
    document.table(_steel_by_diameter(reinforced))
    steel = [field for field in design_fields(draft.run) if field.id.startswith("steel-shells")]
    for level in draft.figures.levels:
        document.figures(draft.figures.maps(level, steel, even=False), across=2)
    on_walls = [_on_walls(field) for field in steel]
    document.figures(draft.figures.maps(draft.figures.walls, on_walls, even=False), across=2)


def _on_walls(field: Field) -> Field:
    name = words.WALL_BAR_POSITIONS.get(field.id.removeprefix("steel-shells-"))
    return replace(field, title=joined(field.group, name, separator=": ")) if name else field


def _steel_by_use(entries: Sequence[Entry]) -> Table:
    groups: dict[tuple[Text, Text], list[Entry]] = {}
    for entry in entries:
        if entry.parts and entry.verdict.reinforcement:
            key = name_of(entry.parts[0].use, words.USES), words.bars_note(entry.verdict.reinforcement)
            groups.setdefault(key, []).append(entry)
    rows = []
    for key, group in groups.items():
        volume, steel = sum(e.assignment.volume for e in group), sum(e.steel_kg or 0 for e in group)
        rows.append((*key, len(group), fixed(volume, 1), fixed(steel, 0), fixed(steel / volume, 0) if volume else None))
    columns = (words.USE, Text("Bars", "Armatura"), words.COUNT, "V (m³)", words.STEEL_KG, "kg/m³")
    return tables.table("steel", Text("Steel by kind of element", "Acciaio per tipo di elemento"), columns, rows)


def _steel_by_diameter(entries: Sequence[Entry]) -> Table:
    totals: dict[float, float] = {}
    for entry in entries:
        for group in entry.verdict.reinforcement.groups if entry.verdict.reinforcement else ():
            totals[group.diameter] = totals.get(group.diameter, 0.0) + group.kg
    sizes = sorted(totals)
    columns: tuple[Text | str, ...] = (*(f"Ø{size / MM:.0f}" for size in sizes), Text("Total", "Totale"))
    row = [fixed(kg, 0) for kg in (*(totals[size] for size in sizes), sum(totals.values()))]
    return tables.table("diameters", Text("Steel by diameter (kg)", "Acciaio per diametro (kg)"), columns, [row])


CHAPTERS = (_response, _checks, _reinforcement)
