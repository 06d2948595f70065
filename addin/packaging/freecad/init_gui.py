"""FreeCAD imports this as it starts."""

from .workbench.commands import install

install()
