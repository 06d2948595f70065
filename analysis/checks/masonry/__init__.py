"""Unreinforced masonry: piers and spandrels, and their checks to NTC 2018 §4.5 and §7.8."""
