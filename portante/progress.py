"""Tells the user which stage has started."""

import json
from collections.abc import Callable
from time import perf_counter

from analysis.model.notes import Language, Text
from portante.terminal import Terminal

_STAGES = {
    "read": Text("Reading the model", "Lettura del modello"),
    "idealise": Text("Finding the structure", "Riconoscimento della struttura"),
    "mesh": Text("Meshing", "Generazione della mesh"),
    "load": Text("Applying the loads", "Applicazione dei carichi"),
    "assemble": Text("Assembling", "Assemblaggio"),
    "factorise": Text("Factorising", "Fattorizzazione"),
    "solve": Text("Solving", "Soluzione"),
    "modes": Text("Finding the modes", "Analisi modale"),
    "verify": Text("Verifying", "Verifiche"),
    "clashes": Text("Finding the clashes", "Ricerca delle interferenze"),
    "write": Text("Writing the results", "Scrittura dei risultati"),
}


def stage_announcer(language: Language | None) -> Callable[[str], None]:
    terminal = Terminal(language, stderr=True)
    started = perf_counter()
    announced: set[str] = set()

    def announce(stage: str) -> None:
        if stage not in announced:
            announced.add(stage)
            terminal.say(f"{perf_counter() - started:6.1f} s  {stage_title(stage, terminal.language)}", "dim")

    return announce


def stage_reporter(language: Language) -> Callable[[str], None]:
    """For a program that runs the check: a line of JSON on standard output as each stage starts."""

    def report(stage: str) -> None:
        done = list(_STAGES).index(stage) / len(_STAGES) if stage in _STAGES else None
        print(json.dumps({"stage": stage, "title": stage_title(stage, language), "done": done}), flush=True)

    return report


def stage_title(stage: str, language: Language) -> str:
    return _STAGES[stage].say(language) if stage in _STAGES else stage
