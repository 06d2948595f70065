"""The values that pass between stages.

Units are m, kN, kPa, tonnes, seconds and radians. Global z points up. Values are immutable: a stage never writes into
an array that it was given.
"""
