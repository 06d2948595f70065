"""Designs or verifies one member, and finds what would cure it."""

from dataclasses import replace

import numpy as np

from analysis.checks.concrete import cures
from analysis.checks.concrete.bars.cage import Cage
from analysis.checks.concrete.bars.design import Designer
from analysis.checks.concrete.bars.loaded import loaded_bar
from analysis.checks.concrete.bars.review import Review, Reviewer
from analysis.checks.concrete.bars.surroundings import Surroundings
from analysis.checks.concrete.basis import Basis, Given
from analysis.checks.concrete.outcome import Outcome, failing
from analysis.checks.subject import Subject
from analysis.model.arrays import MM
from analysis.model.notes import Text
from analysis.model.verdicts import MAX_UTILISATION


def check_bar(subject: Subject, part: int, basis: Basis, given: Given | None, surroundings: Surroundings) -> Outcome:
    loaded = loaded_bar(subject, part, basis, surroundings)
    reviewer, member = Reviewer(loaded, surroundings), loaded.member
    if given:
        placed = tuple((y - loaded.centre[0], z - loaded.centre[1], *rest) for y, z, *rest in given.placed)
        review = Review(reviewer, Cage(loaded.shape, basis, given.groups, loaded.is_post, placed))
    else:
        review = Designer(reviewer).design()
    if not member.is_upright:
        surroundings.beam_ends[part] = review.capacity.beam_ends()
    checks, used = review.checks(), np.maximum(review.bending.used, review.transverse.used).clip(max=MAX_UTILISATION)
    shown = np.interp(member.ends.mean(axis=1), loaded.stations, used)
    np.maximum.at(shown, np.searchsorted(member.ends[:, 1], loaded.stations).clip(max=len(shown) - 1), used)
    groups = review.cage.scheduled(member.bar.length, is_spliced=loaded.is_post)
    outcome = Outcome(checks, groups, {"utilisation": shown}, review.bending.interaction())
    if not failing(checks):
        return outcome
    return replace(
        outcome,
        cure=cures.of_materials(checks, basis)
        or _cure(reviewer, failing(checks)[0].utilisation, is_given=given is not None),
    )


def _cure(reviewer: Reviewer, utilisation: float, is_given: bool) -> Text:
    if is_given:
        review = Designer(reviewer).design()
        if not (failed := failing(review.checks())):
            return cures.other_bars(review.cage.groups)
        utilisation = failed[0].utilisation
    reviewer = reviewer.thinned()
    loaded = reviewer.loaded
    width, depth = loaded.shape.sizes

    def sizes(trial: float) -> tuple[float, float]:
        """Both sides grow: the greater of a column's by as much as the lesser, a beam's width by half as much."""
        if loaded.is_column:
            return width + trial - min(width, depth), depth + trial - min(width, depth)
        return max(width, np.floor((width + (trial - depth) / 2) / (50 * MM) + 1e-6) * 50 * MM), trial

    def passes(trial: float) -> bool:
        new_width, new_depth = sizes(trial)
        resized = reviewer.resized((new_width / width, new_depth / depth))
        # No bars cure the struts of a joint.
        if failing([check for joint in resized.joints for check in joint.struts]):
            return False
        return not failing(Designer(resized).design(is_trial=True).checks())

    found = cures.least_size(min(width, depth) if loaded.is_column else depth, 50 * MM, utilisation, passes)
    return cures.section(*sizes(found)) if found else cures.NO_SIZE
