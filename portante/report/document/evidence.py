"""The chapters that §10.2.1 asks for so that results can be judged: cross-checks, the program, the judgement."""

import json
from importlib.metadata import version
from typing import Any

import numpy as np

from analysis.model.notes import Table, Text
from portante.report import tables, words
from portante.report.document.blocks import Blank
from portante.report.document.draft import Draft
from portante.report.document.estimates import estimates
from portante.report.page import ASSETS
from portante.report.voice import Cell, fixed


def _cross_checks(draft: Draft) -> None:
    document, run = draft.document, draft.run
    document.chapter(Text("Cross-checks of the results", "Controlli sui risultati"))
    document.section(Text("Equilibrium", "Equilibrio"))
    document.write(
        "In each load case, the loads and the reactions must add up to zero.",
        "In ogni caso di carico la somma dei carichi applicati e delle reazioni deve essere nulla.",
    )
    response = run.analysis.response
    rows = [
        (
            case.name, *(fixed(force, 1) for force in response.applied[row]),
            *(fixed(force, 1) for force in response.reactions[row, :, :3].sum(axis=0)),
            f"{tables.out_of_balance(run, row):.0e}",
        )
        for row, case in enumerate(run.analysis.cases)
    ]  # fmt: skip
    columns = (words.LOAD_CASE, "Fx", "Fy", "Fz", "Rx", "Ry", "Rz", words.OUT_OF_BALANCE)
    title = Text("Loads F and reactions R (kN)", "Carichi F e reazioni R (kN)")
    document.table(tables.table("equilibrium", title, columns, rows))
    document.section(Text("Simple calculations", "Confronto con calcoli semplificati"))
    document.write(
        "These estimates use geometry and statics only. They are to show a gross error, not to agree closely.",
        "Le stime usano solo geometria e statica. Servono a rivelare errori grossolani, non a coincidere col modello.",
    )
    document.table(estimates(run, draft.entries))
    draft.show_tables("plausibility")


def _program(draft: Draft) -> None:
    document, run = draft.document, draft.run
    document.chapter(Text("The program and its validation", "Il codice di calcolo e la sua validazione"))
    libraries = ", ".join(f"{name} {version(name)}" for name in ("ifcopenshell", "gmsh", "rslab"))
    document.write(
        f"The calculation was made with {document.program}, free software by the Portante project under the GNU GPL, "
        f"version 3 or later. It reads, meshes and solves with {libraries}. Its theory and field of use are in "
        "docs/theory.md, and its solved test cases, with their input, in docs/validation.md, both in its source "
        "distribution (Circolare §C10.2.1). For an independent calculation (§10.2.2), portante export writes this "
        "model for CalculiX and OpenSees, and as SAF.",
        f"Il calcolo è stato eseguito con {document.program}, software libero del progetto Portante con licenza GNU "
        f"GPL, versione 3 o successiva. Per lettura, mesh e soluzione usa {libraries}. Basi teoriche e campo d'impiego "
        "sono in docs/theory.md; i casi prova risolti, con i dati d'ingresso, in docs/validation.md, entrambi "
        "distribuiti con il sorgente (Circolare §C10.2.1). Per una valutazione indipendente (§10.2.2), portante export "
        "scrive questo modello per CalculiX e OpenSees, e in formato SAF.",
    )
    document.table(_validation())
    rows = [(model.name, digest) for model, digest in zip(run.models, run.building.hashes, strict=False)]
    title = Text("The files that were checked", "I file esaminati")
    document.table(tables.table("inputs", title, ("File", "SHA-256"), rows))


def _validation() -> Table:
    record = ASSETS / "validation.json"
    sources = json.loads(record.read_text(encoding="utf-8")) if record.is_file() else []
    columns = (
        Text("Source", "Fonte"), Text("Values", "Valori"), Text("The farthest apart", "Il più discosto"),
        Text("Reference", "Riferimento"), "Portante", words.UNIT, Text("Difference", "Scarto"),
    )  # fmt: skip
    rows = [row for source in sources if (row := _farthest(source))]
    return tables.table("validation", Text("Validation cases", "Casi prova"), columns, rows)


def _farthest(source: dict[str, Any]) -> tuple[Cell, ...]:
    """Among the values that are held to a tolerance: the others differ for a stated reason."""
    held = [row for row in source["rows"] if row["reference"] and (row["rel"], row["within"]) != (None, None)]
    if not held:
        return ()
    differences = np.array([100 * (row["ours"] / row["reference"] - 1) for row in held])
    at = int(np.abs(differences).argmax())
    values = (held[at][key] for key in ("quantity", "reference", "ours", "unit"))
    return source["title"], len(held), *values, f"{fixed(differences[at], 1)} %"


def _judgement(draft: Draft) -> None:
    document, say = draft.document, draft.document.say
    document.chapter(Text("Reasoned judgement of the results", "Giudizio motivato di accettabilità dei risultati"))
    document.write(
        "Under §10.2.1 it is for the engineer to judge whether the program suits the case and whether its results are "
        "acceptable. The program gives the evidence and no judgement. These points are to be considered:",
        "Ai sensi del §10.2.1 spetta al progettista valutare l'idoneità del codice al caso in esame e l'accettabilità "
        "dei risultati. Il programma fornisce gli elementi di valutazione e non esprime alcun giudizio. Sono da "
        "esaminare:",
    )
    points = (
        ("the roles, joints and supports that the elements were given;", "ruoli, collegamenti e vincoli attribuiti;"),
        ("the assumptions, the findings and what was not checked;", "ipotesi, segnalazioni e aspetti non esaminati;"),
        ("whether the deformed shapes and modes are as expected;", "la plausibilità di deformate e forme modali;"),
        ("equilibrium, and the simple calculations.", "l'equilibrio e il confronto con i calcoli semplificati."),
    )
    document.bullets(Text(*point) for point in points)
    document.body += [
        Blank(say(Text("The engineer's judgement", "Giudizio del progettista")), 10),
        Blank(say(Text("Place, date, stamp and signature", "Luogo, data, timbro e firma")), 4),
    ]


CHAPTERS = (_cross_checks, _program, _judgement)
