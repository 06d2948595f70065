"""Designs or verifies one plate, and finds what would cure it."""

from dataclasses import replace

import numpy as np

from analysis.checks.concrete import cures
from analysis.checks.concrete.basis import Basis, Given
from analysis.checks.concrete.outcome import Outcome, failing
from analysis.checks.concrete.plates.design import Designer
from analysis.checks.concrete.plates.mats import Mats
from analysis.checks.concrete.plates.needs import Needs
from analysis.checks.concrete.plates.review import MOST_ONE_WAY_FACTOR, LoadedPlate, Review, loaded_plate
from analysis.checks.concrete.plates.walls import Walls
from analysis.checks.subject import Subject
from analysis.model.arrays import MM, Floats
from analysis.model.notes import Text
from analysis.model.verdicts import Check

_WORST_STRIPS = 8
_WORST_SPOTS = 2
_TOO_SMALL = Text("It is too small to be checked as a plate.", "È troppo piccolo per essere verificato come piastra.")
_ACROSS_RIBS = Text(
    "Most of its load would have to go across its ribs: give their direction with span in the job file.",
    "Gran parte del carico dovrebbe passare di traverso ai travetti: indicarne l'orditura con span nel file di lavoro.",
)


def check_plate(subject: Subject, part: int, basis: Basis, given: Given | None, walls: Walls) -> Outcome:
    loaded = loaded_plate(subject, part, basis, walls)
    if loaded is None:
        return Outcome((), (), {}, unchecked=_TOO_SMALL)
    if given:
        review = Review(loaded, Mats(loaded.plate, basis, given.groups, given.depths), Needs())
    else:
        review = Designer(loaded).design()
    checks, used, interaction = review.conclude()
    unchecked = _ACROSS_RIBS if loaded.demands.one_way_factor >= MOST_ONE_WAY_FACTOR else None
    outcome = Outcome(checks, review.mats.scheduled(), review.maps(used), interaction, unchecked)
    if not failing(checks):
        return outcome
    # The trials must not leave their own strengths to the walls above.
    bases = dict(walls.bases)
    cure = cures.of_materials(checks, basis) or _cure(loaded, review, checks, used, is_given=given is not None)
    walls.bases = bases
    return replace(outcome, cure=cure)


def _cure(loaded: LoadedPlate, review: Review, checks: tuple[Check, ...], used: Floats, is_given: bool) -> Text:
    if is_given:
        review = Designer(loaded).design()
        checks, used, _ = review.conclude()
        if not failing(checks):
            return cures.other_bars(review.mats.groups)
    strips = loaded.demands.strips
    places = loaded.plate.frame.to_local(
        np.reshape([check.location for check in failing(checks) if check.location], (-1, 3))
    )
    near = np.flatnonzero((np.abs(strips.centres - places[:, None, :2]).max(axis=-1) < 1e-6).any(axis=0))
    index = np.unique(np.r_[np.argsort(-used * strips.bends)[:_WORST_STRIPS], near])
    sagging = sorted(zip(review.deflections, loaded.bays, strict=True), key=lambda pair: -pair[0].utilisation)
    bays = [
        replace(bay, strips=bay.strips[:: len(bay.strips) // 48 * 2 + 1])
        for check, bay in sagging[:1]
        if check.utilisation > 1
    ]
    punched = sorted(review.punching, key=lambda each: -max((check.utilisation for check in each.checks()), default=0))
    spots = [each.spot for each in punched[:_WORST_SPOTS] if failing(each.checks())]
    worst = replace(loaded, spots=spots, cuts=loaded.cuts if failing(review.in_plane) else [])

    def passes(thickness: float) -> bool:
        designer = Designer(worst.reduced(index, bays, thickness))
        return not designer.is_hopeless and not failing(designer.design().conclude()[0])

    size = loaded.plate.thickness
    thickness = cures.least_size(size, 20 * MM if size < 0.3 else 50 * MM, failing(checks)[0].utilisation, passes)
    return cures.thickness(thickness) if thickness else cures.NO_SIZE
