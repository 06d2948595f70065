"""Qt 5 or 6, whichever FreeCAD was built with."""

from pathlib import Path

from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:
    # FreeCAD 0.20 keeps the widgets in QtGui.
    QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets", "icon", "plain_label"]


def icon(name: str) -> str:
    return str(Path(__file__).with_name("icons") / f"{name}.svg")


def plain_label(text: str = "") -> QtWidgets.QLabel:
    """Qt would otherwise take a name that looks like HTML for markup."""
    label = QtWidgets.QLabel()
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setWordWrap(True)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    label.setText(text)
    return label
