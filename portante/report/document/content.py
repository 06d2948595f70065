"""What the calculation report says, in order: cover, summary, model, results, evidence, annexes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from importlib.metadata import version

from analysis.model.combinations import LimitState
from analysis.model.notes import Language, Table, Text
from portante.report import tables, words
from portante.report.colourings import element_colourings
from portante.report.document import evidence, model_chapters, result_chapters
from portante.report.document.blocks import Banner, Blank, Document, Figure, FigureRow, Paragraph
from portante.report.document.draft import Draft, some_names
from portante.report.document.figures import Figures
from portante.report.entries import (
    Entry,
    count_statuses,
    entries_of,
    findings_by_kind,
    title_of,
    unchecked_by_reason,
    worst_first,
)
from portante.report.tables import brief
from portante.report.voice import Cell, Voice
from portante.report.words import joined, quantity
from portante.run import Run

_FAILURES_SHOWN = 15
_FINDINGS_SHOWN = 3


def compose(run: Run, language: Language) -> Document:
    say, entries = Voice(language), entries_of(run)
    subject = say(Text("Structural calculation report", "Relazione di calcolo strutturale"))
    document = Document(say, say(title_of(run)), subject, f"Portante {version('portante')}")
    draft = Draft(document, run, entries, Figures(run, entries, say))
    for write in (_cover, _summary, *model_chapters.CHAPTERS, *result_chapters.CHAPTERS, *evidence.CHAPTERS, _annexes):
        write(draft)
    return document


def _banner(draft: Draft) -> Banner:
    say, verdict = draft.document.say, draft.run.verdict
    title = joined(words.STATUS, words.VERDICTS[verdict], separator=": ")
    return Banner(say(title), say(words.VERDICT_MEANINGS[verdict]), verdict)


def _cover(draft: Draft) -> None:
    document, say = draft.document, draft.document.say
    materials = next(one for one in element_colourings(draft.entries) if one.field.id == "material")
    models = ", ".join(model.name for model in draft.run.models)
    facts = joined("D.M. 17/01/2018 (NTC 2018), §10.2", models, document.program, str(date.today()), separator=" · ")
    unsigned = Text(
        "This is a draft until an engineer has judged and signed it, in the last chapter.",
        "Il documento è una bozza finché il progettista non lo ha valutato e firmato, nell'ultimo capitolo.",
    )
    document.cover += [
        Paragraph((say(facts),), "note"),
        FigureRow((Figure(draft.figures.cover(materials), ""),), 1),
        _banner(draft),
        Blank(say(Text("Client, address and project", "Committente, ubicazione e progetto")), 3),
        Blank(say(Text("Structural engineer", "Progettista delle strutture")), 2),
        Paragraph((say(unsigned),), "note"),
    ]


def _summary(draft: Draft) -> None:
    document, run = draft.document, draft.run
    document.chapter(Text("Summary", "Sintesi"))
    document.body.append(_banner(draft))
    failed, unchecked, passed = count_statuses(draft.entries).values()
    total = failed + unchecked + passed
    document.write(
        f"Structural elements: {total}. Passed: {passed}; failed: {failed}; unchecked: {unchecked}. Utilisation is "
        "demand over capacity: a check fails when it is over 1.",
        f"Elementi strutturali: {total}. Verificati: {passed}; non verificati: {failed}; non esaminati: {unchecked}. "
        "Lo sfruttamento è il rapporto tra domanda e capacità: la verifica non è soddisfatta se supera 1.",
    )
    if run.safety:
        document.write(run.safety.conclusion.en, run.safety.conclusion.it)
    rows = [
        (check.title, check.clause, entry.name if entry else words.WHOLE, *tables.check_row(check)[-2:])
        for entry, check in draft.governing
    ]
    columns = (words.CHECK, words.CLAUSE, words.ELEMENT, words.UTILISATION, words.STATUS)
    document.table(tables.table("worst", Text("The worst of each check", "Massimi di ogni verifica"), columns, rows))
    _failures(draft)
    if reasons := unchecked_by_reason(draft.entries):
        document.section(words.LEFT_UNCHECKED)
        document.bullets(joined(reason, some_names(group)) for reason, group in reasons.items())
    if run.clashes:
        document.section(words.CLASHES)
        document.table(tables.without(tables.clashes(run), *tables.CLASH_IDENTITY))
    if run.findings:
        document.section(words.FINDINGS)
    for group in findings_by_kind(run.findings):
        document.bullets(tables.flagged(finding.text, finding.decisive) for finding in group[:_FINDINGS_SHOWN])
        if rest := len(group[_FINDINGS_SHOWN:]):
            document.bullets([Text(f"{rest} more of this kind: see the annex.", f"Altre {rest} simili: in allegato.")])
    if run.assumptions:
        document.section(words.ASSUMPTIONS)
        document.table(tables.assumptions(run))
    if run.verification.not_covered:
        document.section(words.NOT_COVERED)
        document.bullets(run.verification.not_covered)


def _failures(draft: Draft) -> None:
    failing = [entry for entry in worst_first(draft.entries) if entry.status == "fail"]
    if not failing:
        return
    draft.document.section(words.FAILURES)
    rows = [
        (entry.name, check.title, tables.check_row(check)[-2], entry.verdict.cure or "")
        for entry in failing[:_FAILURES_SHOWN]
        if (check := entry.verdict.governing)
    ]
    title = Text(f"Failing elements ({len(rows)} of {len(failing)})", f"Elementi ({len(rows)} su {len(failing)})")
    columns = (words.ELEMENT, words.GOVERNING, words.UTILISATION, Text("What would cure it", "Rimedio"))
    draft.document.table(tables.table("failures", title, columns, rows))


def _annexes(draft: Draft) -> None:
    document, run, entries = draft.document, draft.run, worst_first(draft.entries)
    dropped = (words.CLASS, words.GOVERNING, words.STEEL_KG, words.WHY_UNCHECKED)
    listings = [tables.without(tables.elements(entries), *dropped), _checks(entries)]
    listings += [tables.without(tables.bar_schedule(run, entries), tables.GUID), tables.local_axes(run, entries)]
    listings += [_cited(draft), _other_elements(draft)]
    if any(len(group) > _FINDINGS_SHOWN for group in findings_by_kind(run.findings)):
        listings.append(tables.findings(run))
    for listing in listings:
        if listing.rows:
            document.annex(listing.title)
            document.table(listing)


def _checks(entries: Sequence[Entry]) -> Table:
    """An element is named once, beside its worst check. One that is unchecked ends with a row that says so."""
    rows: list[tuple[Cell, ...]] = []
    for entry in entries:
        own: list[tuple[Cell, ...]] = [
            (
                joined(check.title, check.clause, separator=" · "), brief(check.combination),
                quantity(check.demand, check.unit), quantity(check.capacity, check.unit), *tables.check_row(check)[-2:],
            )
            for check in sorted(entry.verdict.checks, key=lambda check: -check.utilisation)
        ]  # fmt: skip
        if entry.why_unchecked:
            own.append((entry.why_unchecked, "", "", "", None, words.STATUSES["unchecked"]))
        rows += [("" if index else entry.name, *row) for index, row in enumerate(own)]
    columns = (words.ELEMENT, words.CHECK, "Comb.", words.DEMAND, words.CAPACITY, "D/C", words.STATUS)
    return tables.table("checks", Text("Checks", "Verifiche"), columns, rows)


def _cited(draft: Draft) -> Table:
    checks = [*draft.run.analysis.global_checks, *(check for entry in draft.entries for check in entry.verdict.checks)]
    names = {*draft.run.analysis.combinations.of(LimitState.SLV).names, *(check.combination for check in checks)}
    cited, listing = set(map(brief, names)), tables.combinations(draft.run)
    return replace(listing, rows=tuple(row for row in listing.rows if row[0] in cited))


def _other_elements(draft: Draft) -> Table:
    counts: Counter[tuple[str, str, Text]] = Counter()
    weights: dict[tuple[str, str, Text], float] = {}
    for entry in draft.entries:
        if not entry.is_structural:
            key = (entry.assignment.role, entry.element.ifc_class, entry.assignment.reason)
            counts[key] += 1
            weights[key] = weights.get(key, 0.0) + entry.assignment.weight
    rows = [
        (words.ROLES[key[0]], key[1], key[2], counts[key], round(weights[key], 1) or None)
        for key in sorted(counts, key=lambda key: -weights[key])
    ]
    columns = (words.ROLE, words.CLASS, words.REASON, words.COUNT, words.WEIGHT)
    return tables.table("others", Text("Elements that are not structure", "Elementi non strutturali"), columns, rows)
