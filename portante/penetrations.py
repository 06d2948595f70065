"""What the structure's utilisations would be with the penetrations cut, and with the same reinforcement."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from analysis.checks import verify
from analysis.checks.concrete import notation
from analysis.checks.concrete.settings import Choices
from analysis.checks.net_sections import with_holes
from analysis.checks.settings import CheckSettings
from analysis.checks.subject import Subject
from analysis.model.building import Solid
from analysis.model.clashes import Clash
from analysis.model.notes import Finding, InputError, Table, Text
from analysis.model.structure import Bar, Structure
from analysis.model.verdicts import ElementVerdict, Reinforcement, Status, Verification
from ifc_bridge import cut_out
from portante.clock import Clock
from portante.job.checks import check_settings
from portante.job.schema import Job
from portante.pipeline import Solved, solve_building
from portante.run import Run

_NOTABLE = 0.02
_UNSEEN = Text(
    "The cut is too small or too shallow for the analysis model, so its effect is not known.",
    "Il foro è troppo piccolo o poco profondo per il modello di calcolo: il suo effetto non è noto.",
)
_UNCHECKED = Text("With the penetrations cut it could not be checked.", "Con i fori non è stato possibile verificarlo.")
_METHOD = Text(
    "Walls and slabs are cut, meshed and solved again. Beams and columns keep their stiffness and are checked on the "
    "net section, with the bending of the chords and without the bars that are cut. The reinforcement is unchanged.",
    "Pareti e solette sono forate, discretizzate e risolte di nuovo. Travi e pilastri conservano la rigidezza e sono "
    "verificati sulla sezione netta, con la flessione dei correnti e senza le barre tagliate. L'armatura è invariata.",
)


def utilisation_text(value: float) -> Text:
    """Rounded up, so that a failure never reads 1.00."""
    digits = f"{math.ceil(round(value * 100, 6)) / 100:.2f}"
    return Text(digits, digits.replace(".", ","))


def with_penetrations(run: Run, job: Job) -> Run:
    """The run's own verdicts stay those of the building as it is modelled."""
    cuts: defaultdict[str, list[Solid]] = defaultdict(list)
    for clash in run.clashes:
        if clash.to_cut and clash.host.guid in run.verification.elements:
            cuts[clash.host.guid] += clash.pieces
    if not cuts:
        return run
    plates = cuts.keys() - {part.guid for part in run.structure.parts if isinstance(part, Bar)}
    try:
        solved = _solved(run, job, {guid: cuts[guid] for guid in plates})
    except InputError as error:
        text = Text(
            f"With the penetrations cut the structure cannot be solved: {error.text.en}",
            f"Con i fori la struttura non può essere risolta: {error.text.it}",
        )
        return replace(run, findings=(*run.findings, Finding("penetrations", text, tuple(cuts))))
    after = _verified(run, job, solved, cuts)
    sizes = _volumes(run.structure), _volumes(solved.structure)
    unseen = {guid for guid in plates if math.isclose(sizes[0][guid], sizes[1][guid], abs_tol=1e-4)}
    clashes = tuple(_with_outcome(c, after, unseen) if c.to_cut and c.host.guid in cuts else c for c in run.clashes)
    table = _table(run, after, cuts.keys() - unseen)
    return replace(
        run,
        clashes=clashes,
        analysis=replace(run.analysis, tables=(*run.analysis.tables, table)),
        findings=(*run.findings, *_new_failures(run.verification, after)),
    )


def _solved(run: Run, job: Job, cuts: Mapping[str, Sequence[Solid]]) -> Solved:
    if not cuts:
        return Solved(run.building, run.structure, run.mesh, run.analysis)
    elements = tuple(cut_out(e, cuts[e.guid]) if e.guid in cuts else e for e in run.building.elements)
    return solve_building(replace(run.building, elements=elements), job, Clock())


def _verified(run: Run, job: Job, solved: Solved, cuts: Mapping[str, Sequence[Solid]]) -> Verification:
    before, after = (Subject(each.structure, each.mesh, each.analysis) for each in (run, solved))
    # Bars are given part by part: an element that the cut splits or joins must be designed anew, and is not compared.
    kept = {
        guid: _renumbered(verdict.reinforcement, dict(zip(before.parts_of[guid], after.parts_of[guid], strict=True)))
        for guid, verdict in run.verification.elements.items()
        if verdict.reinforcement and len(before.parts_of[guid]) == len(after.parts_of.get(guid, ()))
    }
    holes = {
        n: cuts[part.guid]
        for n, part in enumerate(solved.structure.parts)
        if isinstance(part, Bar) and part.guid in cuts
    }
    analysis = replace(solved.analysis, response=with_holes(after, holes, kept))
    result = verify(solved.structure, solved.mesh, analysis, _with_bars(check_settings(job, solved.building), kept))
    anew = {guid for guid, verdict in run.verification.elements.items() if verdict.reinforcement and guid not in kept}
    verdicts = {guid: verdict for guid, verdict in result.elements.items() if guid not in anew}
    for guid in {solved.structure.parts[part].guid for part in holes} & verdicts.keys():
        # Rules of detailing, which have no combination, mean nothing under equivalent forces.
        old, new = run.verification.elements[guid].checks, verdicts[guid].checks
        checks = (*(check for check in new if check.combination), *(check for check in old if not check.combination))
        verdicts[guid] = replace(verdicts[guid], checks=checks)
    return replace(result, elements=verdicts)


def _renumbered(bars: Reinforcement, parts: Mapping[int, int]) -> Reinforcement:
    return replace(bars, groups=tuple(replace(group, part=parts[group.part]) for group in bars.groups))


def _with_bars(settings: CheckSettings, kept: Mapping[str, Reinforcement]) -> CheckSettings:
    given = dict(settings.concrete.elements)
    for guid, bars in kept.items():
        if bars.notation:
            chosen = Choices(cover=bars.cover, bars=notation.read(bars.notation))
            given[guid] = chosen.over(given.get(guid, Choices()))
    return replace(settings, concrete=replace(settings.concrete, elements=given))


def _volumes(structure: Structure) -> dict[str, float]:
    volumes: defaultdict[str, float] = defaultdict(float)
    for part in structure.parts:
        volumes[part.guid] += part.volume
    return volumes


def _known(verdict: ElementVerdict | None) -> float | None:
    return verdict.utilisation if verdict and verdict.status is not Status.UNCHECKED else None


def _with_outcome(clash: Clash, after: Verification, unseen: set[str]) -> Clash:
    utilisation = None if clash.host.guid in unseen else _known(after.elements.get(clash.host.guid))
    if utilisation is None:
        outcome = _UNSEEN if clash.host.guid in unseen else _UNCHECKED
    else:
        used = utilisation_text(utilisation)
        outcome = Text(f"With the penetrations cut: {used.en}.", f"Con i fori: {used.it}.")
    text = Text(f"{clash.text.en} {outcome.en}", f"{clash.text.it} {outcome.it}")
    return replace(clash, utilisation_cut=utilisation, text=text)


def _table(run: Run, after: Verification, pierced: set[str]) -> Table:
    rows: list[tuple[float, tuple[float | str | Text, ...]]] = []
    for element in run.building.elements:
        old, verdict = _known(run.verification.elements.get(element.guid)), after.elements.get(element.guid)
        new = _known(verdict)
        if element.guid in pierced or abs((new or 0.0) - (old or 0.0)) >= _NOTABLE:
            title = verdict.governing.title if verdict and verdict.governing and new is not None else _UNCHECKED
            values = [math.nan if value is None else round(value, 3) for value in (old, new)]
            rows.append((new or 0.0, (element.name or element.ifc_class, element.guid, *values, title)))
    columns = (
        Text("Element", "Elemento"),
        Text("GlobalId", "GlobalId"),
        Text("Before", "Prima"),
        Text("After", "Dopo"),
        Text("Governing check", "Verifica determinante"),
    )
    title = Text("Utilisation with the penetrations cut", "Sfruttamento con i fori")
    ordered = tuple(row for _, row in sorted(rows, key=lambda row: -row[0]))
    return Table("penetrations", title, columns, ordered, chapter="checks", note=_METHOD)


def _new_failures(before: Verification, after: Verification) -> list[Finding]:
    failing = [
        {guid for guid, verdict in each.elements.items() if verdict.status is Status.FAIL} for each in (before, after)
    ]
    guids = tuple(sorted(failing[1] - failing[0]))
    text = Text(
        f"Elements that would fail once the penetrations are cut: {len(guids)}.",
        f"Elementi che con i fori non sarebbero più verificati: {len(guids)}.",
    )
    return [Finding("penetrations", text, guids)] if guids else []
