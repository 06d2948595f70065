"""The chapters on what was analysed: method, structure, materials, loads, earthquake and combinations."""

from collections import Counter
from dataclasses import replace

import numpy as np

from analysis.model.analysis import Analysis, SeismicDesign
from analysis.model.combinations import LimitState
from analysis.model.notes import Table, Text
from analysis.model.structure import Part
from portante.report import tables, words
from portante.report.colourings import element_colourings
from portante.report.document import charts
from portante.report.document.draft import Draft
from portante.report.entries import size_of
from portante.report.fields import load_fields, mode_fields, telling_cases
from portante.report.tables import brief
from portante.report.voice import fixed
from portante.report.words import joined, name_of

_KPA_PER_MPA = 1e3
_LONGEST_PERIOD = 4.0
_GOVERNING_SHOWN = 12
_SUPPORTS = {
    "fixed": Text("Fixed", "Incastro"),
    "pinned": Text("Pinned", "Cerniera"),
    "winkler": Text("Winkler soil", "Suolo alla Winkler"),
}
_DUCTILITY = {
    "non-dissipative": Text("non-dissipative", "non dissipativo"),
    "B": Text('dissipative, ductility class "B"', 'dissipativo, in classe di duttilità "B"'),
    "A": Text('dissipative, ductility class "A"', 'dissipativo, in classe di duttilità "A"'),
}


def _method(draft: Draft) -> None:
    document, analysis = draft.document, draft.run.analysis
    document.chapter(Text("Codes and method", "Normativa e metodo"))
    document.write(
        "The structure is verified at the limit states, with partial factors, to D.M. 17 January 2018 (Norme tecniche "
        "per le costruzioni, NTC 2018) and Circolare no. 7 of 21 January 2019. Each check names its clause; where the "
        "clause is from another standard, it names that too.",
        "Le verifiche sono condotte agli stati limite, con il metodo dei coefficienti parziali, secondo il D.M. 17 "
        "gennaio 2018 (Norme tecniche per le costruzioni, NTC 2018) e la Circolare n. 7 del 21 gennaio 2019. Ogni "
        "verifica riporta il paragrafo applicato e, se diversa, la norma da cui è tratto.",
    )
    if draft.run.safety and draft.run.safety.method == "ntc-2018":
        document.write(
            "The building exists, and is assessed to chapter 8.",
            "La costruzione è esistente, ed è valutata secondo il capitolo 8.",
        )
    elif draft.run.safety:
        document.write(
            "The building exists. Its masonry, its concrete and the earthquake are not checked to NTC 2018, but by the "
            "1998 Umbria-Marche method (D.G.R. Umbria 5180/98), with no wind.",
            "La costruzione è esistente. Muratura, calcestruzzo e sisma non sono verificati secondo le NTC 2018, ma "
            "con il metodo Umbria-Marche del 1998 (D.G.R. Umbria 5180/98), senza vento.",
        )
    document.section(Text("Type of analysis", "Tipo di analisi svolta"))
    document.write(
        "The analysis is linear elastic, by finite elements in three dimensions. Walls and floors are flat shells that "
        "deform in shear; beams and columns are Timoshenko beams. Each lies on the mid-plane or the axis of its solid. "
        "Parts are tied where their solids touch, through rigid arms, so that eccentricities are those of the drawing.",
        "L'analisi è elastica lineare, agli elementi finiti, in tre dimensioni. Pareti e solette sono gusci "
        "piani deformabili a taglio; travi e pilastri sono travi di Timoshenko. Ogni parte giace sul piano medio o "
        "sull'asse del proprio solido. Le parti sono collegate dove i solidi si toccano, mediante bracci rigidi: le "
        "eccentricità sono quelle del disegno.",
    )
    shaking = analysis.combinations.shaking
    if analysis.seismic is None:
        document.write(
            "No earthquake was applied to the finite-element model.",
            "Al modello a elementi finiti non è applicata l'azione sismica.",
        )
        if draft.tables_of("seismic"):
            document.write(
                "The seismic assessment is made apart, by the methods that its tables and checks name.",
                "La valutazione sismica è svolta a parte, con i metodi indicati nelle relative tabelle e verifiche.",
            )
    elif shaking is not None and shaking.motion_factors.any():
        document.write(
            "The earthquake is applied by linear dynamic analysis with response spectra; modes are combined by CQC "
            "(§7.3.3.1).",
            "L'azione sismica è applicata con analisi lineare dinamica a spettro di risposta; i modi sono combinati "
            "con la regola CQC (§7.3.3.1).",
        )
    else:
        document.write(
            "The earthquake is applied by linear static analysis (§7.3.3.2).",
            "L'azione sismica è applicata con analisi lineare statica (§7.3.3.2).",
        )
    document.section(Text("Units and signs", "Unità di misura e convenzioni di segno"))
    document.write(
        "Units are m, kN, kPa and s, unless others stand beside a figure. The decimal separator is the point.",
        "Le unità sono m, kN, kPa e s, salvo diversa indicazione. Il separatore decimale è il punto.",
    )
    document.text(words.SIGNS)


def _structure(draft: Draft) -> None:
    document, run, mesh = draft.document, draft.run, draft.run.mesh
    document.chapter(Text("The structure and its model", "La struttura e il modello di calcolo"))
    roles = Counter(entry.assignment.role.value for entry in draft.entries)
    solids = [entry.element.solid.vertices for entry in draft.entries if entry.is_structural and entry.element.solid]
    x, y, z = (fixed(size, 2) for size in np.ptp(np.vstack(solids or [mesh.nodes]), axis=0))
    document.write(
        f"The geometry is that of the IFC model. Of its elements, {roles['structural']} are taken as structure, "
        f"{roles['load']} as load only and {roles['ignored']} are ignored. The structure measures {x} m along X, {y} m "
        f"along Y and {z} m in height.",
        f"La geometria è quella del modello IFC. Dei suoi elementi, {roles['structural']} sono strutturali, "
        f"{roles['load']} solo un carico e {roles['ignored']} ignorati. La struttura misura {x} m lungo X, {y} m "
        f"lungo Y e {z} m in altezza.",
    )
    if roles["structural"] < len(draft.entries):
        by_role = next(one for one in element_colourings(draft.entries) if one.field.id == "role")
        picture = draft.figures.solids(by_role, structure_only=False)
        document.figures([(picture, Text("The role of each element", "Il ruolo di ogni elemento"))])
    document.table(_parts(run.structure.parts))
    sizes = len(mesh.nodes), len(mesh.shells), len(mesh.beams), mesh.fixed.size, len(run.structure.joints)
    document.write(
        "The model has {} nodes, {} shells and {} beams ({} degrees of freedom), and {} joints.".format(*sizes),
        "Il modello ha {} nodi, {} gusci e {} aste ({} gradi di libertà), e {} collegamenti.".format(*sizes),
    )
    document.figures([(draft.figures.mesh(), Text("The finite-element model", "Il modello a elementi finiti"))])
    supports = Counter((s.kind, run.structure.parts[s.part].use, s.moduli) for s in run.structure.supports)
    rows = [
        (name_of(kind, _SUPPORTS), name_of(use, words.USES), count, *(modulus or None for modulus in moduli))
        for (kind, use, moduli), count in supports.items()
    ]
    columns = (Text("Support", "Vincolo"), words.USE, words.COUNT, "kv (kN/m³)", "kh (kN/m³)")
    document.table(tables.table("supports", Text("Supports", "Vincoli al suolo"), columns, rows))
    draft.show_tables("structure")


def _parts(parts: tuple[Part, ...]) -> Table:
    groups: dict[tuple[str, str, str], list[Part]] = {}
    for part in parts:
        groups.setdefault((part.use, part.material.grade or part.material.name, size_of(part)), []).append(part)
    order = list(words.USES)
    rows = [
        (name_of(use, words.USES), material, size, len(group), fixed(sum(part.weight for part in group), 1))
        for (use, material, size), group in sorted(groups.items(), key=lambda item: order.index(item[0][0]))
    ]
    columns = (words.USE, words.MATERIAL, Text("Size (mm)", "Dimensioni (mm)"), words.COUNT, words.WEIGHT)
    return tables.table("parts", Text("Plates and bars", "Piastre e aste"), columns, rows)


def _materials(draft: Draft) -> None:
    draft.document.chapter(Text("Materials", "Materiali"))
    rows = [
        (
            material.name, name_of(material.family, words.FAMILIES), material.grade, material.strength / _KPA_PER_MPA,
            material.elastic_modulus / _KPA_PER_MPA, material.shear_modulus / _KPA_PER_MPA, material.unit_weight,
            Text("assumed", "ipotizzata") if material.strength_assumed else Text("given", "assegnata"),
        )
        for material in dict.fromkeys(part.material for part in draft.run.structure.parts)
    ]  # fmt: skip
    columns = (
        words.MATERIAL, Text("Family", "Tipo"), Text("Grade", "Classe"), "f_k (MPa)", "E (MPa)", "G (MPa)", "γ (kN/m³)",
        Text("Strength", "Resistenza"),
    )  # fmt: skip
    note = Text(
        "f_k is the characteristic strength: f_ck of concrete, f_k of masonry, f_yk of steel and f_m,k of timber.",
        "f_k è la resistenza caratteristica: f_ck per il calcestruzzo, f_k per la muratura, f_yk per l'acciaio e "
        "f_m,k per il legno.",
    )
    draft.document.symbols(note, "body")
    draft.document.table(
        tables.table("materials", Text("Structural materials", "Materiali strutturali"), columns, rows)
    )
    draft.show_tables("materials")


def _loads(draft: Draft) -> None:
    document, run = draft.document, draft.run
    document.chapter(Text("Loads", "Analisi dei carichi"))
    document.write(
        "G1 is the weight of the structure, from its solids, with overlaps counted once. G2 is the weight of all else "
        "that is permanent. The figures show the largest load case of each kind.",
        "G1 è il peso proprio della struttura, ricavato dai solidi contando una sola volta le sovrapposizioni. G2 è il "
        "peso degli altri carichi permanenti. Le figure mostrano il caso di carico più grande di ogni tipo.",
    )
    document.table(tables.without(tables.load_cases(run), words.OUT_OF_BALANCE))
    draft.show_tables("loads")
    sizes = np.linalg.norm(run.analysis.response.applied[: len(run.analysis.cases)], axis=1)
    fields = [
        field for row in telling_cases(run.analysis, sizes) for field in load_fields(run, run.analysis.cases[row])
    ]
    document.figures(draft.figures.maps(draft.figures.whole, fields), across=2)


def _earthquake(draft: Draft) -> None:
    document, run, design = draft.document, draft.run, draft.run.analysis.seismic
    if design is None and run.analysis.modes is None and not draft.tables_of("seismic"):
        return
    document.chapter(Text("Earthquake and modes", "Azione sismica e modi di vibrare"))
    if design:
        behaviour, q = name_of(design.ductility, _DUCTILITY), f"{design.behaviour_factor:.3g}"
        document.write(
            f"The use class is {design.use_class}. The behaviour is {behaviour.en}, with q = {q}. The stiffness of "
            f"concrete and masonry is {design.stiffness_factor:.0%} of the uncracked one.",
            f"La classe d'uso è la {design.use_class}. Il comportamento è {behaviour.it}, con q = {q}. La rigidezza di "
            f"calcestruzzo e muratura è il {design.stiffness_factor:.0%} di quella non fessurata.",
        )
    if design and design.spectra:
        spectra = _spectra(design)
        document.figures([(charts.curves(spectra, document.say), spectra.title)])
    draft.show_tables("seismic")
    document.table(tables.modes(run))
    document.figures([draft.figures.shape(field) for field in mode_fields(run)], across=2)


def _spectra(design: SeismicDesign) -> Table:
    corners = [period for spectrum in design.spectra.values() for period in (spectrum.TB, spectrum.TC)]
    periods = np.union1d(np.linspace(0, _LONGEST_PERIOD, 201), corners)
    curves = {f"Se, {state}": spectrum.elastic(periods) for state, spectrum in design.spectra.items()}
    if ultimate := design.spectra.get(LimitState.SLV):
        curves[f"Sd, SLV, q = {design.behaviour_factor:.3g}"] = ultimate.design(periods, design.behaviour_factor)
    title = Text("Horizontal spectra: elastic (Se) and design (Sd)", "Spettri orizzontali: elastici e di progetto")
    rows = np.column_stack([periods, *curves.values()]).tolist()
    return replace(tables.table("spectra", title, ("T (s)", *curves), rows), curves="a / g")


def _factors(analysis: Analysis) -> Table:
    """Each kind of load against each limit state: the values that its factor takes."""
    combinations, states = analysis.combinations, list(dict.fromkeys(analysis.combinations.states))
    factors = {state: np.abs(combinations.of(state).factors).round(3) for state in states}
    kinds = np.array([case.kind for case in analysis.cases])
    rows = []
    for state, found in factors.items():
        values = {kind: np.setdiff1d(found[:, kinds == kind], 0)[::-1] for kind in dict.fromkeys(kinds.tolist())}
        if (shaking := combinations.of(state).shaking) and shaking.motion_factors.any():
            values["seismic"] = np.setdiff1d(np.abs(shaking.motion_factors).round(3), 0)[::-1]
        terms = (
            joined(_short_kind(kind), " / ".join(f"{value:g}" for value in taken))
            for kind, taken in values.items()
            if len(taken)
        )
        rows.append((name_of(state, words.LIMIT_STATES), len(found), joined(*terms, separator="; ")))
    columns = (words.LIMIT_STATE, words.COUNT, Text("Factors γ·ψ that occur", "Coefficienti γ·ψ impiegati"))
    return tables.table("states", Text("Combinations by limit state", "Combinazioni per stato limite"), columns, rows)


def _short_kind(kind: str) -> Text:
    return joined(kind if kind in ("G1", "G2", "Q") else name_of(kind, words.LOAD_KINDS), ":", separator="")


def _combinations(draft: Draft) -> None:
    document = draft.document
    document.chapter(words.COMBINATIONS)
    document.write(
        "Load cases are combined as in §2.5.3. The factors of imposed strains include any allowance for cracking, "
        "and e+ and e− are the two senses of the accidental eccentricity. "
        "The annex gives the seismic combinations and every other that a check "
        "names; the workbook (--report xlsx) gives them all.",
        "I casi di carico sono combinati secondo il §2.5.3. I coefficienti delle distorsioni comprendono "
        "l'eventuale riduzione per fessurazione; e+ ed e− sono i due versi dell'eccentricità accidentale. "
        "In allegato sono riportate le combinazioni sismiche e "
        "quelle citate nelle verifiche; l'elenco completo è nel foglio di calcolo (--report xlsx).",
    )
    document.table(_factors(draft.run.analysis))
    deciding = Counter(entry.verdict.governing.combination for entry in draft.entries if entry.verdict.governing)
    factors = {row[0]: row[2] for row in tables.combinations(draft.run).rows}
    rows = [
        (brief(name), factors[brief(name)], count) for name, count in deciding.most_common() if brief(name) in factors
    ]
    title = Text("The combinations that govern most elements", "Le combinazioni più spesso determinanti")
    columns = (words.COMBINATION, words.FACTORS, Text("Elements", "Elementi"))
    document.table(tables.table("deciding", title, columns, rows[:_GOVERNING_SHOWN]))


CHAPTERS = (_method, _structure, _materials, _loads, _earthquake, _combinations)
