"""Linear seismic analysis (§7.3): by modes or by static forces, with the checks of the structure as a whole."""
