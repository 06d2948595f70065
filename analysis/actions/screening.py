"""Finds the few combinations of the complete enumeration that the usual ones do not stand for."""

from collections.abc import Sequence
from math import prod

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
_CHUNK, _EFFECTS_AT_ONCE = 20_000, 200_000


class _Complete:
    """Numbers the combinations without listing them. Each term of a sum is at its most whatever the others are."""

    def __init__(self, sums: list[list[Floats]]) -> None:
        self._sums = sums
        self._shapes = [[len(term) for term in terms] for terms in sums]
        self._starts = np.cumsum([0, *map(prod, self._shapes)])

    def reach(self, values: Floats) -> Floats:
        """(2, values): the greatest of each value, and of its opposite. Single precision is ample."""
        sums = [[term.astype(np.float32) for term in terms] for terms in self._sums]
        step = max(_EFFECTS_AT_ONCE // max(map(max, self._shapes)), 256)
        found = np.empty((2, values.shape[1]))
        for start in range(0, values.shape[1], step):
            chunk = values[:, start : start + step].astype(np.float32)
            totals = [np.sum([_reach(term @ chunk) for term in terms], axis=0) for terms in sums]
            found[:, start : start + step] = np.max(totals, axis=0)
        return found

    def governing(self, values: Floats) -> Ints:
        """The number of the combination that makes each value greatest."""
        return np.concatenate([self._governing(chunk) for chunk in _chunks(values)])

    def row(self, number: int) -> Floats:
        which = int(np.searchsorted(self._starts, number, side="right")) - 1
        picks = np.unravel_index(number - self._starts[which], self._shapes[which])
        return np.sum([term[pick] for term, pick in zip(self._sums[which], picks, strict=True)], axis=0)

    def _governing(self, values: Floats) -> Ints:
        totals, numbers = [], []
        for terms, shape, start in zip(self._sums, self._shapes, self._starts, strict=False):
            effects = [term @ values for term in terms]
            totals.append(sum(one.max(axis=0) for one in effects))
            numbers.append(start + np.ravel_multi_index([one.argmax(axis=0) for one in effects], shape))
        return np.array(numbers)[np.argmax(totals, axis=0), np.arange(values.shape[1])]


def _reach(effects: np.ndarray) -> np.ndarray:
    return np.array([effects.max(axis=0), -effects.min(axis=0)])


def _chunks(values: Floats) -> list[Floats]:
    return np.array_split(values, values.shape[1] // _CHUNK + 1, axis=1)


def with_governing(analysis: Analysis, actions: Sequence[Action], mesh: Mesh) -> Combinations:
    """The combinations, and those of the ULS and the rare state that take some force beyond their envelope."""
    names, sets = [case.name for case in analysis.cases], [analysis.combinations]
    values, kinds = _forces(analysis.response, mesh)
    for state in (LimitState.ULS, LimitState.RARE):
        usual = analysis.combinations.of(state)
        if len(factors := _beyond(usual.factors, _Complete(complete(names, actions, state)), values, kinds)):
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


def _beyond(usual: Floats, others: _Complete, values: Floats, kinds: Ints) -> Floats:
    """Few of the other rows, with which no value is short of its extreme by more than the tolerance."""
    known, scales = _Complete([[usual]]).reach(values), np.zeros(kinds.max() + 1)
    np.maximum.at(scales, kinds, known.max(axis=0))
    wanted = (others.reach(values) - TOLERANCE * np.maximum(scales, 1e-3 * scales.max())[kinds]).ravel()
    short = np.flatnonzero(wanted > known.ravel())
    sense, column = np.divmod(short, len(kinds))
    signed, wanted = values[:, column] * (1 - 2 * sense), wanted[short]
    by = others.governing(signed)
    chosen: list[int] = []
    while len(by):
        rows, counts = np.unique(by, return_counts=True)
        best = rows[np.argsort(-counts, kind="stable")[:_AT_A_TIME]]
        chosen += best.tolist()
        left = ((np.array([*map(others.row, best)]) @ signed).max(axis=0) < wanted) & ~np.isin(by, best)
        signed, wanted, by = signed[:, left], wanted[left], by[left]
    return np.array([*map(others.row, sorted(chosen))])
