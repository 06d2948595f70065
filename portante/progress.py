"""Tells the user which stage has started, on standard error."""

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
    "write": Text("Writing the results", "Scrittura dei risultati"),
}


def stage_announcer(language: Language | None) -> Callable[[str], None]:
    terminal = Terminal(language, stderr=True)
    started = perf_counter()
    announced: set[str] = set()

    def announce(stage: str) -> None:
        if stage not in announced:
            announced.add(stage)
            title = _STAGES[stage].say(terminal.language) if stage in _STAGES else stage
            terminal.say(f"{perf_counter() - started:6.1f} s  {title}", "dim")

    return announce
