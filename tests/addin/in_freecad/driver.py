"""Runs steps in FreeCAD's event loop. A step yields to let the window live: a test to wait for, or None."""

import json
import os
import sys
import time
import traceback
from collections import Counter, defaultdict
from pathlib import Path

import FreeCAD
import FreeCADGui
from freecad.portante.workbench import objects
from freecad.portante.workbench.qt import QtCore, QtWidgets
from freecad.portante.workbench.session import session

FOLDER = Path(os.environ["SCENARIO"])
FAILS = (0xC4, 0x16, 0x2A)
PASSES = [(0x2F, 0x5F, 0x9E), (0x5B, 0x95, 0xC6), (0xA3, 0xD0, 0xE4), (0xBF, 0xE0, 0xA0), (0xF6, 0xD5, 0x5C)]
UNCHECKED = (0xA9, 0xA9, 0xA9)
_PATIENCE = 200
_steps = []


def step(function):
    _steps.append(function)
    return function


def run():
    timer, ticks = QtCore.QTimer(FreeCADGui.getMainWindow()), _ticks()
    timer.setSingleShot(True)
    timer.timeout.connect(lambda: (next(ticks), timer.start(50)))
    timer.start(500)


def _ticks():
    outcomes = {}
    for function in _steps:
        try:
            _arrange()
            yield
            for awaited in function() or ():
                started = time.monotonic()
                yield
                while not (awaited() if awaited else time.monotonic() > started + 0.6):
                    assert time.monotonic() < started + _PATIENCE, "waited in vain"
                    yield
            outcomes[function.__name__] = "ok"
        except Exception:
            outcomes[function.__name__] = f"{traceback.format_exc()}\nThe panel says: {session().panel.message.text()}"
            screenshot(f"failed-{function.__name__}")
        (FOLDER / "outcomes.json").write_text(json.dumps(outcomes))
    session().cancel()
    # What the user would have seen there.
    sys.__stderr__.write(FreeCADGui.getMainWindow().findChild(QtWidgets.QTextEdit, "Report view").toPlainText())
    sys.__stderr__.flush()
    os._exit(0)


def _arrange():
    window = FreeCADGui.getMainWindow()
    window.showNormal()
    docks = [each for each in window.findChildren(QtWidgets.QDockWidget) if each.objectName() != "PortantePanel"]
    shown = [dock for dock in docks if dock.objectName() in ("Combo View", "Model")]
    for dock in docks:
        dock.setVisible(dock in shown)
    window.setGeometry(0, 0, 1400, 860)
    window.resizeDocks(shown, [330] * len(shown), QtCore.Qt.Horizontal)
    FreeCADGui.Selection.clearSelection()


def idle():
    return session().work is None


def command(name, answer=None):
    """`answer` is typed into the file dialog that the command opens."""

    def reply():
        dialog = QtWidgets.QApplication.activeModalWidget()
        if dialog is None:
            QtCore.QTimer.singleShot(50, reply)
        else:
            dialog.findChild(QtWidgets.QLineEdit, "fileNameEdit").setText(str(answer))
            dialog.accept()

    if answer:
        QtCore.QTimer.singleShot(50, reply)
    FreeCADGui.runCommand(f"Portante_{name}")


def form():
    return QtWidgets.QApplication.activeModalWidget()


def holder():
    return objects.holder_in(FreeCAD.ActiveDocument)


def element(name):
    return next(each for each in holder().Group if each.Label.startswith(f"{name} ["))


def show(colouring):
    chooser = session().panel.colouring
    keys = [chooser.itemData(index) or "" for index in range(chooser.count())]
    index = next(index for index, key in enumerate(keys) if key.startswith(colouring))
    chooser.setCurrentIndex(index)
    chooser.activated[int].emit(index)


def look():
    view = FreeCADGui.ActiveDocument.ActiveView
    view.setAnimationEnabled(False)
    view.viewIsometric()
    view.fitAll()


def properties_on_screen():
    """The names in the property view."""

    def names(model, parent):
        for index in (model.index(row, 0, parent) for row in range(model.rowCount(parent))):
            yield from (index.data(), *names(model, index))

    views = FreeCADGui.getMainWindow().findChildren(QtWidgets.QTreeView)
    editors = (each for each in views if "PropertyEditor" in each.metaObject().className() and each.isVisible())
    return {name for editor in editors for name in names(editor.model(), QtCore.QModelIndex())}


def screenshot(name):
    picture = QtWidgets.QApplication.primaryScreen().grabWindow(0).toImage()
    picture.save(str(FOLDER / f"{name}.png"))
    return picture


def colours_on_screen(name, spacing=12):
    """For each object, how often each colour is seen where a click would pick it."""
    picture, view = screenshot(name), FreeCADGui.ActiveDocument.ActiveView
    corner = FreeCADGui.getMainWindow().findChild(QtWidgets.QMdiArea).currentSubWindow().mapToGlobal(QtCore.QPoint())
    width, height = view.getSize()
    seen = defaultdict(Counter)
    for x in range(0, width, spacing):
        for y in range(0, height, spacing):
            if picked := view.getObjectInfo((x, y)):
                seen[picked["Object"]][
                    picture.pixelColor(corner.x() + x, corner.y() + height - 1 - y).getRgb()[:3]
                ] += 1
    return seen


def swatch_of(seen):
    """The colour of the utilisation legend that an object mostly has, in any shade."""
    colour = seen.most_common(1)[0][0]

    def distance(swatch):
        light = sum(a * b for a, b in zip(colour, swatch, strict=True)) / sum(b * b for b in swatch)
        return max(abs(a - min(max(light, 0.6), 1.1) * b) for a, b in zip(colour, swatch, strict=True))

    nearest = min([FAILS, UNCHECKED, *PASSES], key=distance)
    assert distance(nearest) < 8, f"{colour} is not in the legend"
    return nearest


def swatch_for(utilisation):
    return [*PASSES, FAILS][sum(float(utilisation) > bound for bound in (0.25, 0.5, 0.75, 0.9, 1.0))]
