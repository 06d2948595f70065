"""What the topics are and say, whatever the BCF version."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from analysis.model.arrays import Point
from analysis.model.building import Building, Element
from analysis.model.clashes import Clash, ClashKind, Hit
from analysis.model.notes import Finding, Language, Text
from analysis.model.verdicts import Check, ElementVerdict, Status, Verification

_MOST_LINES = 50
_LONGEST_TITLE = 120


@dataclass(frozen=True)
class Topic:
    key: str
    """Says what is wrong and where, not how badly, so that the topic keeps its id from run to run."""
    type: str
    priority: str
    label: str
    title: str
    lines: tuple[str, ...]
    guids: tuple[str, ...]
    positions: tuple[Point, ...] = ()
    shown: tuple[str, ...] = ()
    """What the picture is of, when not all the elements."""

    def id(self, of: str = "topic") -> str:
        return str(uuid.uuid5(uuid.NAMESPACE_URL, f"portante:{of}:{self.key!a}"))


def global_topics(building: Building, checks: Sequence[Check], language: Language) -> Iterator[Topic]:
    """A topic for each check of the whole building that fails."""
    for key in dict.fromkeys(check.id for check in checks if check.utilisation > 1):
        failed = _failed([check for check in checks if check.id == key])
        yield Topic(
            key="\n".join((building.name, "global", key)),
            type="Error",
            priority="High",
            label=key,
            title=_short(_headline(failed[0], language)),
            lines=_few([_figures(check, language) for check in failed], language),
            guids=(),
        )


def clash_topics(building: Building, clashes: Sequence[Clash], language: Language) -> Iterator[Topic]:
    """A topic for each group, in the order of the clashes."""
    groups: dict[str, list[Clash]] = defaultdict(list)
    for clash in clashes:
        groups[clash.group].append(clash)
    for key, members in groups.items():
        first, others = members[0], tuple(clash.other.guid for clash in members)
        yield Topic(
            key="\n".join((building.name, "clash", key)),
            type="Clash",
            priority="High" if first.kind is ClashKind.HARD and first.hit is not Hit.NON_STRUCTURAL else "Normal",
            label=first.kind.value,
            title=_short(first.text.say(language)) + _more(members),
            lines=_few([f"{clash.text.say(language)} [{clash.id}]" for clash in members], language),
            guids=(first.host.guid, *others),
            positions=tuple(clash.position for clash in members),
            shown=others,
        )


def failure_topics(building: Building, verification: Verification, language: Language) -> Iterator[Topic]:
    """A topic for each governing check, kind of element and storey, the worst first."""
    elements, verdicts = {element.guid: element for element in building.elements}, verification.elements.values()
    groups: dict[tuple[str, ...], list[tuple[ElementVerdict, Check]]] = defaultdict(list)
    for verdict in sorted(verdicts, key=lambda verdict: (-(verdict.utilisation or 0.0), verdict.guid)):
        if verdict.status is Status.FAIL and (check := verdict.governing):
            element = elements[verdict.guid]
            groups[check.id, element.kind, element.building, element.storey].append((verdict, check))
    for key, members in groups.items():
        worst, first = members[0][1], elements[members[0][0].guid]
        subject = (first.name or first.ifc_class) if len(members) == 1 else f"{len(members)} × {first.ifc_class}"
        where = f", {first.storey}" if first.storey else ""
        yield Topic(
            key="\n".join((building.name, "failure", *key)),
            type="Error",
            priority="High",
            label=worst.id,
            title=_short(f"{_headline(worst, language)}, {subject}{where}"),
            lines=_few([_failure(elements[verdict.guid], verdict, language) for verdict, _ in members], language),
            guids=tuple(verdict.guid for verdict, _ in members),
        )


def _failure(element: Element, verdict: ElementVerdict, language: Language) -> str:
    checks = "; ".join(_figures(check, language) for check in _failed(verdict.checks))
    return f"{_called(element)}: {checks}." + (f" {verdict.cure.say(language)}" if verdict.cure else "")


def _failed(checks: Sequence[Check]) -> list[Check]:
    return sorted((check for check in checks if check.utilisation > 1), key=lambda check: -check.utilisation)


def _headline(check: Check, language: Language) -> str:
    fails = Text("fails", "verifica non soddisfatta").say(language)
    return f"{check.title.say(language)}: {fails} ({_ratio(check, language)})"


def _figures(check: Check, language: Language) -> str:
    sizes = f"{_number(check.demand, language)} > {_number(check.capacity, language)} {check.unit}".rstrip()
    return f"{check.title.say(language)} {_ratio(check, language)} ({check.clause}, {check.combination}: {sizes})"


def _more(members: Sequence[object]) -> str:
    return f" (+{len(members) - 1})" if len(members) > 1 else ""


def fault_topics(building: Building, findings: Sequence[Finding], language: Language) -> Iterator[Topic]:
    """A topic for each kind of finding and storey. Those that stop a pass come first."""
    elements = {element.guid: element for element in building.elements}
    groups: dict[tuple[str, ...], list[Finding]] = defaultdict(list)
    for finding in sorted(findings, key=lambda finding: not finding.decisive):
        first = next((elements[guid] for guid in finding.guids if guid in elements), None)
        groups[finding.kind, first.building if first else "", first.storey if first else ""].append(finding)
    for key, members in groups.items():
        yield Topic(
            key="\n".join((building.name, "finding", *key)),
            type="Error" if members[0].decisive else "Warning",
            priority="High" if members[0].decisive else "Normal",
            label=members[0].kind,
            title=_short(f"{key[2]}: " * bool(key[2]) + members[0].text.say(language)) + _more(members),
            lines=_few([_fault(finding, elements, language) for finding in members], language),
            guids=tuple(dict.fromkeys(guid for finding in members for guid in finding.guids if guid in elements)),
            positions=tuple(finding.position for finding in members if finding.position is not None),
        )


def _fault(finding: Finding, elements: Mapping[str, Element], language: Language) -> str:
    names = [_called(elements[guid]) for guid in finding.guids[:3] if guid in elements]
    return finding.text.say(language) + (f" {', '.join(names)}{', …' * (len(finding.guids) > 3)}" if names else "")


def _called(element: Element) -> str:
    return f"{element.name or element.ifc_class} [{element.guid}]"


def _few(lines: list[str], language: Language) -> tuple[str, ...]:
    rest = len(lines) - _MOST_LINES
    more = Text(f"… and {rest} more: see results.json.", f"… e altri {rest}: vedere results.json.")
    return (*lines[:_MOST_LINES], more.say(language)) if rest > 0 else tuple(lines)


def _short(title: str) -> str:
    line = " ".join(title.split())
    return line if len(line) <= _LONGEST_TITLE else line[: _LONGEST_TITLE - 1] + "…"


def _ratio(check: Check, language: Language) -> str:
    # A failure never reads 1.00.
    return _decimal(f"{max(check.utilisation, 1.01):.2f}", language)


def _number(value: float, language: Language) -> str:
    return _decimal(f"{value:.0f}" if abs(value) >= 1000 else f"{value:.4g}", language)


def _decimal(digits: str, language: Language) -> str:
    return digits.replace(".", ",") if language == "it" else digits
