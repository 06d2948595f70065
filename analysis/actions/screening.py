"""Finds the few combinations of the complete enumeration that the usual ones do not stand for."""

from collections.abc import Sequence

import numpy as np

from analysis.actions.action import Action
from analysis.actions.combinations import complete, durations, formula
from analysis.actions.solving import joined
from analysis.model.analysis import Analysis
from analysis.model.arrays import Floats, Ints
from analysis.model.combinations import Combinations, LimitState
from analysis.model.loading import Response
from analysis.model.mesh import Mesh

TOLERANCE = 0.01
"""Of the greatest force of its kind in a part."""
_SHELL_KINDS, _BEAM_KINDS = [0, 0, 0, 1, 1, 1, 2, 2], [0, 2, 2, 1, 1, 1]
"""Axial forces, moments and shears."""
_AT_A_TIME = 4


def with_governing(analysis: Analysis, actions: Sequence[Action], mesh: Mesh) -> Combinations:
    """The combinations, and those of the ULS and the rare state that take some force beyond their envelope."""
    names, sets = [case.name for case in analysis.cases], [analysis.combinations]
    values, kinds = _forces(analysis.response, mesh)
    for state in (LimitState.ULS, LimitState.RARE):
        usual = analysis.combinations.of(state)
        if len(others := complete(names, actions, state, usual.factors)):
            factors = others[_beyond(usual.factors, others, values, kinds)]
            labels = tuple(
                f"{state} {number}: {formula(names, row)}" for number, row in enumerate(factors, len(usual) + 1)
            )
            sets.append(Combinations(labels, (state,) * len(labels), factors, None, durations(names, actions, factors)))
    return joined(*sets)


def _forces(response: Response, mesh: Mesh) -> tuple[Floats, Ints]:
    """(cases, values), at the centres of shells and the ends of beams; and a number for the part and kind of each."""
    count = len(response.applied)
    values = [response.shell_forces.mean(axis=2).reshape(count, -1), response.beam_forces.reshape(count, -1)]
    kinds = [np.add.outer(3 * mesh.shells.part, _SHELL_KINDS), np.add.outer(3 * mesh.beams.part, _BEAM_KINDS * 2)]
    return np.hstack(values), np.concatenate([one.ravel() for one in kinds])


def _beyond(usual: Floats, others: Floats, values: Floats, kinds: Ints) -> list[int]:
    """Few of the other rows, with which no value is short of its extreme by more than the tolerance."""
    known, scales = _rows(usual).envelope(values), np.zeros(kinds.max() + 1)
    np.maximum.at(scales, kinds, np.maximum(known.high, -known.low))
    slack = TOLERANCE * np.maximum(scales, 1e-3 * scales.max())[kinds]
    extreme = _rows(others).envelope(values)
    wanted, by = np.concatenate([extreme.high - slack, -extreme.low - slack]), np.r_[extreme.high_by, extreme.low_by]
    short = np.flatnonzero(wanted > np.concatenate([known.high, -known.low]))
    sense, column = np.divmod(short, len(kinds))
    signed, wanted, by = values[:, column] * (1 - 2 * sense), wanted[short], by[short]
    chosen: list[int] = []
    while len(by):
        rows, counts = np.unique(by, return_counts=True)
        best = rows[np.argsort(-counts, kind="stable")[:_AT_A_TIME]]
        chosen += best.tolist()
        left = ((others[best] @ signed).max(axis=0) < wanted) & ~np.isin(by, best)
        signed, wanted, by = signed[:, left], wanted[left], by[left]
    return sorted(chosen)


def _rows(factors: Floats) -> Combinations:
    return Combinations(("",) * len(factors), (LimitState.ULS,) * len(factors), factors)
