"""The workbench and its commands. The rest is imported when a command is first used."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

from ..client.words import say, speak
from .qt import icon


class _Command:
    def __init__(self, action: str, picture: str, needs: str, text: str, tip: str) -> None:
        self._action, self._needs = action, needs
        self._resources = {"Pixmap": icon(picture), "MenuText": text, "ToolTip": tip}

    def GetResources(self) -> dict[str, str]:
        return self._resources

    def IsActive(self) -> bool:
        from .objects import holder_in
        from .session import session

        if self._needs == "results":
            return holder_in(FreeCAD.ActiveDocument) is not None
        if self._needs == "document":
            return FreeCAD.ActiveDocument is not None
        return session().work is None

    def Activated(self) -> None:
        from . import actions
        from .session import session

        session().retry = self.Activated
        if session().work is None:
            session().panel.tell("")
        with session().telling():
            getattr(actions, self._action)()


def _commands() -> dict[str, _Command]:
    return {
        "Portante_Check": _Command(
            "check",
            "portante",
            "idle",
            say("Check", "Verifica"),
            say("Check the active document to NTC 2018", "Verifica il documento attivo secondo le NTC 2018"),
        ),
        "Portante_CheckFile": _Command(
            "check_chosen_file",
            "check-file",
            "idle",
            say("Check an IFC file…", "Verifica un file IFC…"),
            say("Check an IFC file without importing it", "Verifica un file IFC senza importarlo"),
        ),
        "Portante_Clash": _Command(
            "check_for_clashes",
            "clash",
            "idle",
            say("Check with clashes…", "Verifica con le interferenze…"),
            say("Check, and find clashes with another IFC", "Verifica, e cerca le interferenze con un altro IFC"),
        ),
        "Portante_Load": _Command(
            "load_chosen_results",
            "load",
            "idle",
            say("Load results…", "Carica i risultati…"),
            say("Show the results of a check made elsewhere", "Mostra i risultati di una verifica fatta altrove"),
        ),
        "Portante_Job": _Command(
            "edit_job",
            "job",
            "document",
            say("Site, use, ground and materials…", "Sito, uso, terreno e materiali…"),
            say("Edit the job file", "Modifica il file di lavoro"),
        ),
        "Portante_Assign": _Command(
            "assign",
            "assign",
            "document",
            say("Role or material…", "Ruolo o materiale…"),
            say("Set the role or material of the selection", "Assegna il ruolo o il materiale alla selezione"),
        ),
        "Portante_Report": _Command(
            "open_report",
            "report",
            "results",
            say("Open the report", "Apri il rapporto"),
            say("Open the 3D report in the browser", "Apri il rapporto 3D nel browser"),
        ),
        "Portante_SaveIfc": _Command(
            "save_checked_models",
            "save-ifc",
            "results",
            say("Save the checked IFC…", "Salva l'IFC verificato…"),
            say("Save the model with the results as properties", "Salva il modello con i risultati come proprietà"),
        ),
        "Portante_SaveBcf": _Command(
            "save_issues",
            "save-bcf",
            "results",
            say("Save the BCF…", "Salva il BCF…"),
            say("Save failures and faults as BCF topics", "Salva le verifiche negative e i difetti come BCF"),
        ),
    }


def install() -> None:
    speak(FreeCADGui.getLocale())

    class PortanteWorkbench(FreeCADGui.Workbench):
        MenuText = "Portante"
        ToolTip = say("Structural checks to NTC 2018", "Verifiche strutturali secondo le NTC 2018")
        Icon = icon("portante")

        def Initialize(self) -> None:
            commands: dict[str, Any] = _commands()
            for name, command in commands.items():
                FreeCADGui.addCommand(name, command)
            self.appendToolbar("Portante", list(commands))
            self.appendMenu("&Portante", list(commands))

        def Activated(self) -> None:
            from .session import session

            session().panel.show()
            session().refresh()

        def GetClassName(self) -> str:
            return "Gui::PythonWorkbench"

    FreeCADGui.addWorkbench(PortanteWorkbench())
