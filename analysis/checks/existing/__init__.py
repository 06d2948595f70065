"""Existing buildings: NTC 2018 chapter 8, the 1998 Umbria-Marche method, and repairs."""
