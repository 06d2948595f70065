"""portante compare"""

import json
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from analysis.model.notes import Text
from portante.terminal import LanguageOption, Terminal

if TYPE_CHECKING:
    from portante.results.changes import Comparison, State

_MOST_ROWS = 20
_STATES = {
    "new": Text("new", "novità"),
    "persisting": Text("persisting", "ancora presenti"),
    "unverified": Text("not checked again", "senza nuova verifica"),
    "resolved": Text("resolved", "risolte"),
}
_VERDICTS = {"pass": "verificato", "fail": "non verificato", "incomplete": "incompleto"}
_ELEMENT, _BEFORE, _AFTER = Text("Element", "Elemento"), Text("Before", "Prima"), Text("After", "Dopo")


def command(
    before: Annotated[Path, typer.Argument(readable=False, help="The earlier results.json, or its folder.")],
    after: Annotated[Path, typer.Argument(readable=False, help="The later one.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print every change as JSON.")] = False,
    lang: LanguageOption = None,
) -> None:
    """Show what changed between two revisions. Exits with 1 when a failure or a hard clash is new."""
    from portante.revisions import compare

    changes = compare(before, after)
    if as_json:
        print(json.dumps(changes.model_dump(mode="json"), indent=1))
    else:
        _show(changes, Terminal(lang))
    states = [change.state for change in changes.failures]
    states += [change.state for change in changes.clashes if change.clash.kind == "hard"]
    raise typer.Exit(int("new" in states))


def _show(changes: "Comparison", terminal: Terminal) -> None:
    def number(value: float | None) -> str:
        return "-" if value is None else f"{value:.2f}".replace(".", "," if terminal.language == "it" else ".")

    old, new = changes.verdict_before, changes.verdict_after
    terminal.say(Text(f"Verdict: {old} -> {new}", f"Esito: {_VERDICTS[old]} -> {_VERDICTS[new]}"), "bold")
    building = Text("Whole building", "Intero edificio")
    _section(
        terminal,
        _counted(Text("Failures", "Verifiche non soddisfatte"), (change.state for change in changes.failures)),
        ("", _ELEMENT, Text("Check", "Verifica"), _BEFORE, _AFTER),
        [
            (_STATES[c.state], c.name or c.guid or building, c.title, number(c.before), number(c.after))
            for c in changes.failures
        ],
    )
    _section(
        terminal,
        _counted(Text("Clashes", "Interferenze"), (change.state for change in changes.clashes)),
        ("", Text("Clash", "Interferenza")),
        [(_STATES[change.state], change.clash.text) for change in changes.clashes],
    )
    count = len(changes.utilisations)
    _section(
        terminal,
        Text(f"Elements whose utilisation changed: {count}", f"Elementi con sfruttamento variato: {count}"),
        (_ELEMENT, _BEFORE, _AFTER),
        [(change.name or change.guid, number(change.before), number(change.after)) for change in changes.utilisations],
    )


def _counted(title: Text, states: Iterable["State"]) -> Text:
    counts = Counter[str](states)
    shown = [(counts[key], words) for key, words in _STATES.items() if counts[key] or key != "unverified"]
    return Text(
        f"{title.en}: {', '.join(f'{count} {words.en}' for count, words in shown)}",
        f"{title.it}: {', '.join(f'{count} {words.it}' for count, words in shown)}",
    )


def _section(
    terminal: Terminal, title: Text, columns: Sequence[Text | str], rows: Sequence[Sequence[Text | str]]
) -> None:
    terminal.say()
    terminal.say(title, "bold")
    if rows:
        terminal.table(columns, rows[:_MOST_ROWS])
    if (rest := len(rows) - _MOST_ROWS) > 0:
        terminal.say(Text(f"and {rest} more: --json lists them all.", f"e altri {rest}: --json li elenca tutti."))
