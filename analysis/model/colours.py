"""The colours of utilisation, the same in the report and in the checked IFC. They stay apart in colour blindness."""

UTILISATION_BOUNDS = (0.25, 0.5, 0.75, 0.9, 1.0)
"""A value on a bound belongs to the class below it."""
UTILISATION_COLOURS = ("#2f5f9e", "#5b95c6", "#a3d0e4", "#bfe0a0", "#f6d55c", "#c4162a")
UNCHECKED = "#a9a9a9"
