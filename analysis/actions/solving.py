"""Adds rows and combinations to an analysis that is already solved."""

from collections.abc import Sequence
from dataclasses import fields, replace

import numpy as np

from analysis.model.analysis import Analysis
from analysis.model.arrays import Floats
from analysis.model.combinations import Combinations
from analysis.model.loading import LoadCase, Response


def with_cases(analysis: Analysis, cases: Sequence[LoadCase], response: Response, factors: Floats) -> Analysis:
    """More load cases, with their response and their factors in each combination: (combinations, new cases).

    Rows of the response beyond these cases become modal rows, ahead of any that there are.
    """
    count, old = len(analysis.cases), analysis.combinations
    pairs = [(getattr(analysis.response, item.name), getattr(response, item.name)) for item in fields(Response)]
    rows = Response(*(np.concatenate([first[:count], second, first[count:]]) for first, second in pairs))
    shaking = old.shaking and replace(old.shaking, case_factors=np.hstack([old.shaking.case_factors, 0 * factors]))
    combinations = replace(old, factors=np.hstack([old.factors, factors]), shaking=shaking)
    return replace(analysis, cases=(*analysis.cases, *cases), response=rows, combinations=combinations)


def joined(*sets: Combinations) -> Combinations:
    """Over the same cases, and the same motions in those that have any."""
    shaking = next((one.shaking for one in sets if one.shaking), None)
    if shaking:
        motions = len(shaking.amplitudes)
        by_case = [one.shaking.case_factors if one.shaking else 0 * one.factors for one in sets]
        by_motion = [one.shaking.motion_factors if one.shaking else np.zeros((len(one), motions)) for one in sets]
        shaking = replace(shaking, case_factors=np.vstack(by_case), motion_factors=np.vstack(by_motion))
    return Combinations(
        tuple(name for one in sets for name in one.names),
        tuple(state for one in sets for state in one.states),
        np.vstack([one.factors for one in sets]),
        shaking,
        tuple(duration for one in sets for duration in one.durations),
    )
