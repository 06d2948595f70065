"""The FreeCAD workbench. Once built it is `freecad.portante.workbench`, a name that saved documents hold."""
