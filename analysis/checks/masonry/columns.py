"""A masonry column, checked as a pier about each axis of its section."""

import numpy as np

from analysis.checks.masonry import piers, rules
from analysis.checks.masonry.comparisons import Comparison
from analysis.checks.masonry.holds import Hold, Span
from analysis.checks.masonry.outline import Box
from analysis.checks.masonry.properties import Masonry
from analysis.checks.masonry.resultants import Forces
from analysis.checks.masonry.walls import Pier
from analysis.checks.subject import Subject
from analysis.model.arrays import MM
from analysis.model.combinations import Combinations
from analysis.model.structure import Bar, Part, Use
from analysis.model.verdicts import Check


def is_column(part: Part) -> bool:
    return isinstance(part, Bar) and part.use is Use.COLUMN and part.section.area > 0.75 * part.section.envelope.area


def column_checks(
    subject: Subject, part: int, masonry: Masonry, static: Combinations, shaken: Combinations, *, is_new: bool
) -> list[Check]:
    bar, beams = subject.structure.parts[part], subject.beams_of[part]
    assert isinstance(bar, Bar)
    if subject.mesh.beams.in_joint is not None:
        beams = beams[~subject.mesh.beams.in_joint[beams]]
    ends = subject.analysis.response.beam_forces[:, beams].reshape(-1, 2 * len(beams), 6)
    rows = ends[:, [0, len(beams), -1]]
    places = [tuple(point) for point in np.linspace(bar.ends[0], bar.ends[1], 3).tolist()]
    is_held = any(contact.joint.line[:, 2].max() > bar.ends[1, 2] - 0.5 for contact in subject.contacts_of[part])
    span = Span(0.0, bar.length, (Hold(0.0, bar.length, 0.0, bar.length),) * is_held)
    # The rectangle of the same area and proportions.
    sides = np.ptp(np.reshape(bar.section.bounds, (2, 2)), axis=0) * np.sqrt(
        bar.section.area / bar.section.envelope.area
    )
    checks = []
    for (length, thickness), columns in ((sides, [0, 5, 1, 4]), (sides[::-1], [0, 4, 2, 5])):
        pier = Pier(Box(0.0, 0.0, length, bar.length), span, length, 0.0, None)
        checks.append(piers.slenderness(pier, thickness).worst([""], places[1:]))
        for combinations, seismic in ((static, False), (shaken, True)):
            if not len(combinations):
                continue
            forces = Forces.of(combinations.combine(rows[..., columns] * [-1, 1, 1, 1]))
            strengths = masonry.design(seismic=seismic)
            found = piers.in_plane(pier, thickness, strengths, forces)
            if not seismic:
                top = forces.lateral_moment[:, 2] / np.maximum(forces.axial[:, 2], 1.0)
                loads = piers.Eccentricities(top, np.zeros(len(combinations)))
                found += piers.eccentric_compression(pier, thickness, strengths, forces, loads)
            checks += [comparison.worst(combinations.names, places) for comparison in found]
    if is_new:
        least = Comparison(rules.THICKNESS, masonry.rules["thickness"] / MM, round(sides.min() / MM))
        checks.append(least.worst([""], places[1:]))
    return checks
