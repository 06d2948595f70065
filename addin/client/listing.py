"""The results as lines of text: the verdict, what needs attention, and all about one element."""

from __future__ import annotations

from collections import Counter
from typing import Any, Iterator, NamedTuple, Sequence

from .results import Results
from .words import outcome, ratio, roles, say


class Row(NamedTuple):
    kind: str
    utilisation: float | None
    subject: str
    text: str
    elements: tuple[int, ...] = ()
    position: Sequence[float] | None = None
    """From the scene's origin."""
    needs_attention: bool = True
    clash: int | None = None


def headline(results: Results) -> str:
    count = Counter(element["status"] for element in results.elements)
    passed, failed, unchecked = count["pass"], count["fail"], count["unchecked"]
    others = {
        say("failed global checks", "verifiche globali negative"): sum(
            row.needs_attention for row in _global_rows(results)
        ),
        say("clashes", "interferenze"): len(results.record["clashes"]),
    }
    elements = say(
        f"{passed} pass, {failed} fail, {unchecked} unchecked",
        f"{passed} verificati, {failed} non verificati, {unchecked} non esaminati",
    )
    return "; ".join([elements, *(f"{name}: {number}" for name, number in others.items() if number)])


def rows(results: Results) -> list[Row]:
    """What fails, then what keeps the model from passing, then the rest."""
    checked = sorted(
        [*_element_rows(results), *_global_rows(results), *_mechanism_rows(results)],
        key=lambda row: -(row.utilisation or 0),
    )
    failing = [row for row in checked if (row.utilisation or 0) > 1]
    rest, notes = checked[len(failing) :], list(_note_rows(results))
    others = [*(row for row in notes if row.needs_attention), *rest, *(row for row in notes if not row.needs_attention)]
    return [*failing, *_clash_rows(results), *sorted(others, key=lambda row: not row.needs_attention)]


def facts(element: dict[str, Any]) -> dict[str, tuple[str, str]]:
    """By a key that does not change with the language: the label and the value."""
    every = {
        "Status": (say("Outcome", "Esito"), outcome(element["status"])),
        "Utilisation": (say("Utilisation", "Sfruttamento"), ratio(element["utilisation"])),
        "NotCheckedReason": (say("Not checked", "Non esaminato"), element["unchecked"]),
        "Cure": (say("Cure", "Rimedio"), element["cure"]),
        "Role": (say("Role", "Ruolo"), roles().get(element["role"], element["role"])),
        "Reason": (say("Reason", "Motivo"), element["reason"]),
        "Material": (say("Material", "Materiale"), element["material"]),
        "Parts": (say("Idealised as", "Schematizzato come"), element["parts"]),
        "Reinforcement": (say("Reinforcement", "Armatura"), element["barsNote"]),
    }
    return {key: fact for key, fact in every.items() if fact[1]}


def check_figures(check: dict[str, Any]) -> str:
    return f"{ratio(check['utilisation'])} = {check['demand']} / {check['capacity']}"


def check_source(check: dict[str, Any]) -> str:
    return f"{check['clause']}; {check['combination']}"


def _element_rows(results: Results) -> Iterator[Row]:
    for index, element in enumerate(results.elements):
        if element["status"]:
            worst = next(iter(element["checks"]), None)
            text = f"{worst['title']} ({worst['clause']})" if worst else ""
            # What an unchecked element did pass says nothing of what was not looked at.
            is_unchecked = element["status"] == "unchecked"
            yield Row(
                outcome(element["status"]),
                None if is_unchecked else element["utilisation"],
                element["name"],
                element["unchecked"] if is_unchecked else text,
                (index,),
                worst["location"] if worst and not is_unchecked else None,
                element["status"] != "pass",
            )


def _global_rows(results: Results) -> Iterator[Row]:
    for check in results.record["global_checks"]:
        fails = check["utilisation"] > 1
        yield Row(
            outcome("fail" if fails else "pass"),
            check["utilisation"],
            say("Whole building", "Intero edificio"),
            f"{check['title']} ({check['clause']})",
            position=_in_scene(results, check["location_m"]),
            needs_attention=fails,
        )


def _mechanism_rows(results: Results) -> Iterator[Row]:
    """Of an existing building."""
    existing = results.record["existing"]
    if not existing["conclusion"]:
        return
    yield Row(say("Assessment", "Valutazione"), None, say("Whole building", "Intero edificio"), existing["conclusion"])
    for mechanism in existing["mechanisms"]:
        subject, elements = _named(results, mechanism["guids"])
        required = existing["C_required"] or 0
        text = say("{}: reached at {:.3f}, against {:.3f} required", "{}: si attiva a {:.3f}, contro {:.3f} richiesto")
        yield Row(
            say("Mechanism", "Meccanismo"),
            None,
            subject,
            text.format(mechanism["title"], mechanism["C"], required),
            elements,
            _in_scene(results, mechanism["location_m"]),
            mechanism["C"] < required,
        )


def _clash_rows(results: Results) -> Iterator[Row]:
    for number, clash in enumerate(results.record["clashes"]):
        subject, elements = _named(results, clash["guids"][:1])
        position = _in_scene(results, clash["position_m"])
        yield Row(say("Clash", "Interferenza"), None, subject, clash["text"], elements, position, clash=number)


def _note_rows(results: Results) -> Iterator[Row]:
    for finding in results.record["warnings"]:
        subject, elements = _named(results, finding["guids"])
        kind = say("Model fault", "Difetto del modello") if finding["decisive"] else say("Warning", "Avviso")
        yield Row(kind, None, subject, finding["text"], elements, _in_scene(results, finding["position_m"]))
    for note in results.record["assumptions"]:
        yield Row(say("Assumption", "Ipotesi"), None, note["key"], note["text"], needs_attention=note["decisive"])
    for text in results.record["not_covered"]:
        yield Row(say("Not covered", "Non considerato"), None, "", text, needs_attention=False)


def _named(results: Results, guids: Sequence[str]) -> tuple[str, tuple[int, ...]]:
    elements = tuple(results.rows[guid] for guid in guids if guid in results.rows)
    names = [results.elements[index]["name"] for index in elements[:2]]
    return ", ".join(names) + (f" +{len(elements) - 2}" if len(elements) > 2 else ""), elements


def _in_scene(results: Results, position: Sequence[float] | None) -> list[float] | None:
    return [value - origin for value, origin in zip(position, results.scene["origin"])] if position else None
