"""Slabs, walls, ribbed floors and foundation plates."""
