"""Beams, columns and piles."""
