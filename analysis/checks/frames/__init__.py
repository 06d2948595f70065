"""What steel and timber members share: their outlines, restraints, forces and deflections."""
