"""The lean of a steel or timber frame (C4.2.3.5), as level forces that the checks of its members add themselves."""

import numpy as np

from analysis.actions.action import Loading
from analysis.actions.carriers import Carriers
from analysis.actions.tables import NTC
from analysis.model.loading import LoadCase
from analysis.model.materials import Family
from analysis.model.structure import Bar, Use

OUT_OF_PLUMB = 1 / 200
"""[C4.2.7], without the reductions for height and for the number of columns."""
IMPERFECTION = "imperfection"


def imperfections(carriers: Carriers, loading: Loading) -> Loading:
    """In proportion to all the gravity loads at their design values. The cases enter no combination."""
    columns = (part for part in carriers.structure.parts if isinstance(part, Bar) and part.use is Use.COLUMN)
    if not any(column.material.family in (Family.STEEL, Family.TIMBER) for column in columns):
        return Loading()
    cases, factors = {case.name: case for case in loading.cases}, NTC["partial_factors"]["ULS"]
    weights = sum(
        factors[action.nature][1] * share * carriers.nodal_weights(cases[name])
        for action in loading.actions
        if action.gravity and action.nature in factors
        for name, share in action.arrangements[0].items()
    )
    forces = (OUT_OF_PLUMB * np.outer(weights, direction) for direction in np.eye(6)[:2])
    return Loading(
        tuple(LoadCase(f"Lean {axis}", IMPERFECTION, nodal) for axis, nodal in zip("xy", forces, strict=True))
    )
