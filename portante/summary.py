"""A result in a screenful: the verdict and why, the worst elements, the findings and the assumptions."""

import math
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from analysis.model.notes import Text
from portante.folder import RESULTS
from portante.results.records import Check, Element, Finding, Result
from portante.terminal import Terminal

_ROWS = 8
_OF_EACH_KIND = 2
_VERDICTS = {
    "pass": (Text("PASS", "VERIFICATO"), "bold green"),
    "fail": (Text("FAIL", "NON VERIFICATO"), "bold red"),
    "incomplete": (Text("INCOMPLETE", "INCOMPLETO"), "bold yellow"),
}
_COLUMNS = (Text("Util.", "Sfrutt."), Text("Element", "Elemento"), "GlobalId", Text("Check", "Verifica"))


def show_summary(result: Result, folder: Path, terminal: Terminal) -> None:
    structural = [element for element in result.elements if element.status]
    word, style = _VERDICTS[result.verdict]
    terminal.say()
    terminal.say(Text(f"Verdict: {word.en}", f"Esito: {word.it}"), style)
    for line in _headlines(result, structural):
        terminal.say(line)
    _show_worst(result, structural, terminal)
    _show_list(terminal, Text("Clashes", "Interferenze"), _clashes(result))
    _show_list(terminal, Text("Not checked", "Verifiche non eseguite"), _unchecked(structural))
    _show_list(terminal, Text("Findings", "Segnalazioni"), _findings(result.warnings))
    assumed = [f"{'!' if note.decisive else '-'} {note.text} [{note.key}]" for note in result.assumptions]
    _show_list(terminal, Text("Assumptions [job key]", "Ipotesi [chiave del file di lavoro]"), assumed)
    terminal.say()
    if any(note.decisive for note in result.assumptions) or any(note.decisive for note in result.warnings):
        terminal.say(
            Text("What is marked ! keeps the model from passing.", "Le voci con ! impediscono l'esito positivo.")
        )
    if result.job is None and result.assumptions:
        terminal.say(
            Text(
                '"portante init" writes a job file in which to replace the assumptions.',
                '"portante init" scrive un file di lavoro in cui sostituire le ipotesi.',
            )
        )
    names = ", ".join([*(file.name for file in result.files), RESULTS])
    terminal.say(Text(f"Written to {folder}: {names}", f"Scritti in {folder}: {names}"), "bold")


def _headlines(result: Result, structural: Sequence[Element]) -> list[Text]:
    count = Counter(element.status for element in structural)
    passed, failed, unchecked = count["pass"], count["fail"], count["unchecked"]
    weight = sum(element.weight_kN for element in structural)
    sag = next(case.max_displacement_mm for case in result.load_cases if case.name == "G1")
    lines = [
        Text(
            f"Structural elements: {len(structural)} of {len(result.elements)} "
            f"({passed} pass, {failed} fail, {unchecked} unchecked)",
            f"Elementi strutturali: {len(structural)} su {len(result.elements)} "
            f"({passed} verificati, {failed} non verificati, {unchecked} non esaminati)",
        ),
        Text(
            f"Self-weight: {weight:.0f} kN, largest displacement under it {sag:.1f} mm",
            f"Peso proprio: {weight:.0f} kN, con spostamento massimo di {sag:.1f} mm",
        ),
    ]
    for mode, en, it in (("designed", "designed by Portante", "progettata"), ("verified", "as given", "assegnata")):
        kg = sum(bars.steel_kg for each in structural if (bars := each.reinforcement) and bars.mode == mode)
        if kg:
            lines.append(Text(f"Reinforcement {en}: {kg:.0f} kg", f"Armatura {it}: {kg:.0f} kg"))
    if conclusion := result.existing.conclusion:
        lines.append(Text(conclusion, conclusion))
    if result.job:
        lines.append(Text(f"Job file: {result.job.name}", f"File di lavoro: {result.job.name}"))
    return lines


def _show_worst(result: Result, structural: Sequence[Element], terminal: Terminal) -> None:
    whole = Text("Whole building", "Intero edificio").say(terminal.language)
    rows = [(check, whole, "") for check in result.global_checks]
    rows += [
        (max(element.checks, key=_utilisation), element.name or element.ifc_class, element.guid)
        for element in structural
        if element.checks
    ]
    rows.sort(key=lambda row: -row[0].utilisation)
    if rows:
        terminal.say()
        terminal.table(
            _COLUMNS,
            [(_rounded_up(check), name, guid, f"{check.title} ({check.clause})") for check, name, guid in rows[:_ROWS]],
        )


def _utilisation(check: Check) -> float:
    return check.utilisation


def _rounded_up(check: Check) -> str:
    """A check that fails never shows as 1.00."""
    return f"{math.ceil(check.utilisation * 100) / 100:.2f}"


def _show_list(terminal: Terminal, title: Text, lines: Sequence[Text | str]) -> None:
    if lines:
        terminal.say()
        terminal.say(title, "bold")
        for line in lines:
            terminal.say(line)


def _unchecked(structural: Sequence[Element]) -> list[Text | str]:
    reasons = Counter(element.not_checked_reason for element in structural if element.status == "unchecked")
    lines = [f"- {count} × {reason}" for reason, count in reasons.most_common(_ROWS)]
    return [*lines, *_more(len(reasons) - len(lines))]


def _clashes(result: Result) -> list[Text | str]:
    if not result.clash_inputs:
        return []
    count = Counter(clash.kind for clash in result.clashes)
    total = Text(
        f"Hard: {count['hard']}, too near: {count['clearance']}, duplicates: {count['duplicate']}",
        f"Compenetrazioni: {count['hard']}, troppo vicini: {count['clearance']}, duplicati: {count['duplicate']}",
    )
    lines = [f"{'!' if clash.kind == 'hard' else '-'} {clash.text}" for clash in result.clashes[:_ROWS]]
    return [total, *lines, *_more(len(result.clashes) - len(lines))]


def _findings(findings: Sequence[Finding]) -> list[Text | str]:
    seen: Counter[str] = Counter()
    lines = []
    for finding in findings:
        seen[finding.kind] += 1
        if seen[finding.kind] <= _OF_EACH_KIND or not finding.guids:
            place = " ({:.2f}, {:.2f}, {:.2f})".format(*finding.position_m) if finding.position_m else ""
            lines.append(f"{'!' if finding.decisive else '-'} {finding.text}{place}")
    return [*lines, *_more(len(findings) - len(lines))]


def _more(count: int) -> list[Text]:
    return [Text(f"  and {count} more in the report", f"  e altre {count} nel rapporto")] if count else []
