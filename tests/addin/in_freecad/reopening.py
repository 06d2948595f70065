"""Another day: the document that the scenario saved, in an Italian FreeCAD."""

import os
from pathlib import Path

import FreeCAD
import FreeCADGui
from driver import FAILS, colours_on_screen, element, run, screenshot, session, step, swatch_of


@step
def the_results_are_drawn_before_the_workbench_is_chosen():
    FreeCAD.openDocument(str(Path(os.environ["EARLIER"]) / "saved.FCStd"))
    yield
    yield
    roof = element("Soletta di copertura")
    assert float(roof.Utilisation) > 1
    assert swatch_of(colours_on_screen("reopened", spacing=30)[roof.Name]) == FAILS


@step
def it_speaks_italian():
    FreeCADGui.activateWorkbench("PortanteWorkbench")
    yield
    screenshot("italian")
    assert session().panel.table.headerItem().text(2) == "Elemento"
    assert FreeCADGui.Command.get("Portante_Check").getInfo()["menuText"] == "Verifica"


run()
