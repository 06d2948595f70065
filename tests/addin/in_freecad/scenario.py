"""A user's day in FreeCAD, which has no ifcopenshell here."""

import math
import os
import sys
import time
import zipfile
from pathlib import Path

import Arch
import Draft
import FreeCAD
import FreeCADGui
from driver import (
    FAILS,
    FOLDER,
    colours_on_screen,
    command,
    element,
    form,
    holder,
    idle,
    look,
    properties_on_screen,
    run,
    screenshot,
    show,
    step,
    swatch_for,
    swatch_of,
)
from freecad.portante.workbench import export, members, objects
from freecad.portante.workbench.qt import QtCore
from freecad.portante.workbench.session import session

ROOF, WALL = "Soletta di copertura", "Parete destra"
Vector = FreeCAD.Vector


def contents():
    return [(each.Name, each.Visibility) for each in FreeCAD.ActiveDocument.Objects]


def seen():
    return colours_on_screen("latest", spacing=50)


def results():
    return holder().Proxy.results(holder())


def recorded(name):
    return next(each for each in results().record["elements"] if each["name"] == name)


@step
def the_workbench_is_installed():
    sys.modules["ifcopenshell"] = None
    assert FreeCADGui.listWorkbenches()["PortanteWorkbench"].MenuText == "Portante"
    FreeCADGui.activateWorkbench("PortanteWorkbench")
    yield
    assert session().panel.isVisible()
    assert FreeCAD.Metadata(str(FOLDER / "home/Mod/Portante/package.xml")).Name == "Portante"


@step
def the_shelter_is_checked_with_the_window_alive():
    command("CheckFile", FOLDER / "shelter.ifc")
    titles = []
    yield lambda: titles.append(session().panel.message.text()) or idle()
    assert len(titles) > 10
    assert len(set(titles)) > 3
    assert session().panel.verdict.text().startswith("Fail: ")


@step
def failing_and_passing_elements_have_their_colours():
    yield
    picked = colours_on_screen("utilisation")
    assert (element(ROOF).Status, element(WALL).Status) == ("Fail", "Pass")
    assert swatch_of(picked[element(ROOF).Name]) == FAILS
    assert swatch_of(picked[element(WALL).Name]) == swatch_for(recorded(WALL)["utilisation"]) != FAILS
    assert "#c4162a" in session().panel.legend.text()


@step
def a_row_selects_its_element_and_an_element_its_row():
    panel = session().panel
    assert panel.table.topLevelItem(0).text(2) == ROOF
    panel.table.setCurrentItem(panel.table.topLevelItem(0))
    assert FreeCADGui.Selection.getSelection() == [element(ROOF)]
    yield
    yield lambda: "Utilisation" in properties_on_screen()
    screenshot("selected")
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(element(WALL))
    yield
    assert [item.text(2) for item in panel.table.selectedItems()] == [WALL]
    FreeCADGui.Selection.clearSelection()


@step
def the_list_sorts_by_number():
    table = session().panel.table
    table.sortByColumn(1, QtCore.Qt.AscendingOrder)
    values = [float(table.topLevelItem(row).text(1) or 0) for row in range(table.topLevelItemCount())]
    assert values == sorted(values)
    assert values[-1] > 1
    table.sortByColumn(1, QtCore.Qt.DescendingOrder)


@step
def checks_are_properties():
    roof = element(ROOF)
    checks = [getattr(roof, name) for name in roof.PropertiesList if roof.getGroupOfProperty(name) == "Checks"]
    assert len(checks) == len(recorded(ROOF)["checks"]) > 1
    assert any(text.startswith(f"{roof.Utilisation} = ") for text in checks)
    assert roof.getEditorMode("Utilisation") == ["ReadOnly"]


@step
def contours_shapes_bars_and_supports_are_drawn():
    for key in ("steel-shells", "plate-Mx", "shape-permanent", "mode-1"):
        show(key)
        yield
        picked = colours_on_screen(key, spacing=24)
        assert len({colour for each in picked.values() for colour, count in each.items() if count > 1}) > 2, key
    swaying = holder().ViewObject.Proxy.picture.points
    session().panel.deformation.setValue(0)
    assert max(map(math.dist, swaying, holder().ViewObject.Proxy.picture.points)) > 0.5
    show("utilisation")
    for name, colour in (("Bars", (0x7A, 0x2E, 0x0E)), ("Analytical", (0x00, 0x9E, 0x73))):
        session().panel.switches[name].click()
        yield
        image = screenshot(name.lower())
        pixels = [image.pixelColor(x, y).getRgb()[:3] for x in range(400, 900, 3) for y in range(200, 780, 3)]
        assert sum(max(abs(a - b) for a, b in zip(pixel, colour, strict=True)) < 25 for pixel in pixels) > 20, name
        session().panel.switches[name].click()


@step
def the_checked_ifc_and_the_bcf_are_saved():
    command("SaveIfc", FOLDER / "shelter.checked.ifc")
    command("SaveBcf", FOLDER / "saved.bcf")
    assert "Portante_Check" in (FOLDER / "shelter.checked.ifc").read_text()
    assert any(name.endswith("markup.bcf") for name in zipfile.ZipFile(FOLDER / "saved.bcf").namelist())
    FreeCAD.ActiveDocument.saveAs(str(FOLDER / "saved.FCStd"))


@step
def the_report_goes_to_the_browser():
    from freecad.portante.workbench import actions

    opened = []
    actions.QtGui = type(
        "Gui", (), {"QDesktopServices": type("Desktop", (), {"openUrl": lambda url: not opened.append(url)})}
    )
    command("Report")
    assert "Box carri bombolai" in Path(opened[0].toLocalFile()).read_text(encoding="utf-8")


@step
def cancel_stops_the_engine():
    before, earlier = contents(), results()
    command("Check")
    work = session().work
    yield lambda: work.done is not None
    started = time.monotonic()
    session().panel.cancel.click()
    assert time.monotonic() - started < 4
    assert work.task.process.returncode < 0
    assert idle()
    yield
    assert (contents(), results()) == (before, earlier)
    assert session().panel.message.text().startswith("Cancelled")


@step
def trouble_is_a_sentence_and_changes_nothing():
    before, documents, engine = contents(), set(FreeCAD.listDocuments()), os.environ["PORTANTE_ENGINE"]
    (FOLDER / "cut.ifc").write_bytes((FOLDER / "shelter.ifc").read_bytes()[:3000])
    command("CheckFile", FOLDER / "cut.ifc")
    yield idle
    assert session().panel.message.text().startswith("cut.ifc")
    command("Check")
    yield lambda: session().work.done is not None
    session().work.task.process.kill()
    yield idle
    assert "stopped unexpectedly" in session().panel.message.text()
    os.environ["PORTANTE_ENGINE"] = str(FOLDER / "nowhere")
    command("Check")
    os.environ["PORTANTE_ENGINE"] = engine
    assert "was not found" in session().panel.message.text()
    assert session().panel.install.isVisible()
    assert (contents(), set(FreeCAD.listDocuments())) == (before, documents)


@step
def the_form_reads_and_writes_the_job_file():
    command("Job")
    yield
    opened = form()
    assert (opened.inputs["site.soil"].value, opened.inputs["site.latitude"].value) == ("C", "43.122")
    opened.tabs.setCurrentIndex(2)
    yield
    opened.grab().save(str(FOLDER / "form.png"))
    opened.inputs["site.altitude"].line.setText("high")
    opened.save()
    assert '"high" is not a length' in opened.refusal.text()
    opened.inputs["site.altitude"].line.setText("250,5")
    opened.entries.rows[-1]["select"].line.setText("IfcWall")
    opened.layers.rows[0]["cohesion"].line.setText("12")
    opened.entries.rows[-1]["material"].line.setText("C35/45")
    opened.save()
    yield
    job = (FOLDER / "shelter.portante.toml").read_text(encoding="utf-8")
    assert job.startswith("# The trailer shelter")
    assert 'altitude = "250,5"' in job
    assert 'select = "IfcWall"\nmaterial = "C35/45"\n' in job
    assert (job.count("[[soil.layers]]"), job.count("cohesion = 12\n")) == (2, 1)
    assert session().panel.outdated.text().startswith("The job file has changed")


@step
def the_school_shows_shells_and_bars_together():
    command("CheckFile", FOLDER / "school.ifc")
    yield idle
    session().panel.switches["Analytical"].click()
    yield
    picked = colours_on_screen("school", spacing=8)
    drawn = {FreeCAD.ActiveDocument.getObject(name).Label.split()[0] for name in picked}
    assert drawn >= {"Solaio", "Pilastro", "Trave", "Puntone"}


def material(name):
    made = Arch.makeMaterial()
    made.Label = name
    return made


@step
def a_model_of_bim_objects_is_checked_from_its_document():
    document = FreeCAD.newDocument("house")
    concrete = material("Calcestruzzo C30/37")
    layered = Arch.makeMultiMaterial()
    layered.Materials, layered.Thicknesses, layered.Names = [concrete, material("Intonaco")], [0, 20], ["", ""]
    wall = Arch.makeWall(Draft.make_wire([Vector(125, y, 0) for y in (0, 2000, 4000)]), width=250, height=3000)
    wall.Label, wall.Material = "Muro d'ambito è", layered
    column = Arch.makeStructure(length=300, width=300, height=3000)
    column.Label, column.Material, column.Placement.Base = "Column", concrete, Vector(4850, 150, 0)
    slab = Arch.makeStructure(
        Draft.make_rectangle(5000, 4000, FreeCAD.Placement(Vector(0, 0, 3000), FreeCAD.Rotation())), height=250
    )
    slab.Label, slab.IfcType, slab.Material, slab.Normal = "Slab", "Slab", concrete, Vector(0, 0, 1)
    document.recompute()
    Draft.make_ortho_array(column, v_y=Vector(0, 3700, 0), n_x=1, n_y=2, n_z=1).Label = "Row"
    door = document.addObject("Part::Box", "Door")
    door.Length, door.Width, door.Height, door.Placement.Base = 600, 1000, 2000, Vector(-100, 1500, 0)
    Arch.removeComponents([door], wall)
    Arch.makeFloor([wall, slab]).Label = "Ground floor"
    document.recompute()
    look()
    before = contents()
    command("Check")
    yield idle
    elements = {each["name"]: each for each in results().record["elements"]}
    assert sorted(each["ifc_class"] for each in results().record["elements"]) == [
        "IfcColumn",
        "IfcColumn",
        "IfcSlab",
        "IfcWall",
    ]
    assert {each["status"] for each in elements.values()} <= {"pass", "fail"}
    assert {each["material"]["grade"] for each in elements.values()} == {"C30/37"}
    assert abs(elements["Slab"]["weight_kN"] - 25 * 5 * 4 * 0.25) < 1
    assert abs(elements[wall.Label]["weight_kN"] - 25 * 0.23 * (4 * 3 - 1 * 2)) < 1
    assert elements["Slab"]["storey"] == "Ground floor"
    yield
    assert swatch_of(colours_on_screen("house")[element("Slab").Name]) == swatch_for(elements["Slab"]["utilisation"])
    command("SaveIfc", FOLDER / "house.checked.ifc")
    document.undo()
    yield
    assert contents() == before
    document.redo()
    yield
    assert element("Slab").Name in colours_on_screen("redone", spacing=40)
    assert not session().panel.outdated.isVisible()


@step
def the_selection_gets_a_material_and_the_job_follows_the_document():
    FreeCADGui.Selection.addSelection(element("Slab"))
    command("Assign")
    yield
    form().inputs["material"].line.setText("C40/50")
    form().save()
    FreeCAD.ActiveDocument.saveAs(str(FOLDER / "house.FCStd"))
    assert "C40/50" in (FOLDER / "house.portante.toml").read_text()
    command("Clash", FOLDER / "duct.ifc")
    yield idle
    assert (recorded("Slab")["material"]["grade"], len(holder().Group)) == ("C40/50", 4)


@step
def a_clash_selects_its_element_and_shows_the_intruder():
    def pixels_of_the_duct():
        image = screenshot("clash")
        return sum(image.pixelColor(x, y).name() == "#882255" for x in range(300, 930, 4) for y in range(150, 800, 4))

    assert pixels_of_the_duct() == 0
    (item,) = (item for item in session().panel.items if item.text(0) == "Clash")
    session().panel.table.setCurrentItem(item)
    assert FreeCADGui.Selection.getSelection() == [element("Muro d'ambito è")]
    yield
    assert pixels_of_the_duct() > 100


@step
def a_changed_model_is_told_and_deleting_the_results_brings_it_back():
    document = FreeCAD.ActiveDocument
    (slab,) = document.getObjectsByLabel("Slab")
    assert slab.Name not in seen()
    assert not session().panel.outdated.isVisible()
    slab.Height = 100
    document.recompute()
    yield
    assert session().panel.verdict.text().startswith("Out of date")
    session().panel.switches["Visibility"].click()
    yield
    assert slab.Name in seen()
    assert element("Slab").Name not in seen()
    session().panel.switches["Visibility"].click()
    yield
    assert element("Slab").Name in seen()
    FreeCADGui.Selection.addSelection(holder())
    FreeCADGui.runCommand("Std_Delete")
    yield
    assert slab.Name in seen()
    assert not any(map(objects.is_element, document.Objects))


@step
def copies_assemblies_and_additions_are_each_exported_once():
    document = FreeCAD.newDocument("tower")
    wall = Arch.makeWall(length=4000, width=200, height=3000)
    wall.Label, wall.Material = "Wall", material("Muratura")
    wall.IfcProperties = {"LoadBearing": "Pset_WallCommon;;IfcBoolean;;True"}
    pier = Arch.makeStructure(length=400, width=400, height=3000)
    Arch.addComponents([pier], wall)
    hidden = Arch.makeStructure(length=300, width=300, height=3000)
    hidden.Label, hidden.Placement.Base, hidden.Visibility = "Hidden", Vector(0, 5000, 0), False
    storey = Arch.makeFloor([wall])
    document.recompute()
    link = document.addObject("App::Link", "Link")
    link.LinkedObject, link.Placement.Base = storey, Vector(0, 0, 3000)
    Draft.make_clone(wall).Placement.Base = Vector(0, 2000, 0)
    assembly = document.addObject("App::Part", "Assembly")
    assembly.Placement.Base = Vector(10000, 0, 0)
    assembly.addObject(document.addObject("Part::Box", "Box"))
    document.addObject("Part::Box", "Scrap").Visibility = False
    document.recompute()
    (FOLDER / "tower").mkdir()
    export.write_models(document, members.members(document), FOLDER / "tower")


run()
