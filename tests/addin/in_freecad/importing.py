"""A FreeCAD that has ifcopenshell opens the checked IFC by itself."""

import os
import sys
from pathlib import Path

import FreeCAD
import FreeCADGui
from driver import colours_on_screen, command, holder, idle, look, run, screenshot, step

CHECKED = str(Path(os.environ["EARLIER"]) / "house.checked.ifc")
sys.path.append(os.environ["LENT"])


def _rename_settings():
    """FreeCAD 0.20 was written for ifcopenshell 0.7, which is no longer published."""
    from ifcopenshell import geom, ifcopenshell_wrapper

    class Settings(geom.settings):
        USE_BREP_DATA, SEW_SHELLS, USE_WORLD_COORDS = "iterator-output", "reorient-shells", "use-world-coords"

        def set(self, name, value):
            super().set(name, ifcopenshell_wrapper.SERIALIZED if name == self.USE_BREP_DATA else value)

    geom.settings = Settings


@step
def the_checked_ifc_shows_its_properties():
    document = FreeCAD.newDocument("imported")
    if FreeCAD.Version()[0] == "0":
        _rename_settings()
        import importIFC

        importIFC.insert(CHECKED, document.Name)
        (slab,) = document.getObjectsByLabel("Slab")
        status = next(value for name, value in slab.IfcProperties.items() if name.startswith("CheckStatus"))
        assert status.endswith((";;pass", ";;fail"))
    else:
        from nativeifc import ifc_import, ifc_psets

        ifc_import.insert(CHECKED, document.Name, strategy=2, shapemode=0, switchwb=0, silent=True, singledoc=False)
        (slab,) = document.getObjectsByLabel("Slab")
        ifc_psets.show_psets(slab)
        assert slab.CheckStatus in ("pass", "fail")
        assert slab.getGroupOfProperty("CheckStatus") == "Portante_Check"
    document.recompute()
    assert abs(slab.Shape.Volume / 1e9 - 5 * 4 * 0.25) < 1e-3
    FreeCADGui.Selection.addSelection(slab)
    look()
    yield
    screenshot("imported")


@step
def an_imported_model_is_checked():
    FreeCADGui.activateWorkbench("PortanteWorkbench")
    command("Check")
    yield idle
    assert len([each for each in holder().Group if each.Verdict]) == 4
    yield
    assert set(colours_on_screen("imported-checked", spacing=30)) <= {each.Name for each in holder().Group}


run()
