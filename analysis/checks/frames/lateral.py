"""Moment diagrams, and the elastic critical moment of a beam as it is held."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from analysis.checks.frames.member import Member
from analysis.checks.frames.restraints import Bay
from analysis.model.arrays import Floats

QUARTERS = np.linspace(0, 1, 5)
_MAX_C1 = 2.7


@dataclass(frozen=True)
class Rigidity:
    """What resists lateral buckling: E·Iz, G·It and E·Iw."""

    bending: float
    torsion: float
    warping: float
    edges: tuple[float, float]
    """From the shear centre to the -z and the +z edge, both positive."""
    monosymmetry: float = 0.0
    """z_j with the +z edge in compression."""


@dataclass(frozen=True, eq=False)
class Lateral:
    """At each station, with one edge in compression."""

    moment: Floats
    """The greatest in the bay that compresses that edge."""
    critical: Floats
    length: Floats
    C1: Floats


def C1(quarters: Floats, peak: ArrayLike) -> Floats:
    """From the moments at the ends and the quarter points, after Serna and others (2006)."""
    squared = np.square(peak) + 1e-12
    return np.sqrt(35 * squared / (squared + quarters[..., 1:4] ** 2 @ [9, 16, 9])).clip(1, _MAX_C1)


def alpha_m(start: Floats, span: Floats, end: Floats) -> Floats:
    """Tab. C4.2.VI, in its column for an even load, which is never the lower."""
    is_first = np.abs(start) >= np.abs(end)
    larger = np.where(is_first, start, end)
    larger = np.where(larger == 0, 1e-12, larger)
    reverse = np.minimum(np.where(is_first, end, start) / larger, 0)
    ratio = span / larger
    by_ends = np.maximum(np.where(ratio >= 0, 0.2 + 0.8 * ratio, 0.1 * (1 - reverse) - 0.8 * ratio), 0.4)
    inverse = 1 / np.where(np.abs(ratio) > 1, ratio, 1)
    return np.where(np.abs(ratio) <= 1, by_ends, 0.95 + 0.05 * inverse * np.where(inverse < 0, 1 + 2 * reverse, 1))


def equivalent_factors(member: Member, moments: Floats, stretches: list[Bay]) -> Floats:
    """α_m at each station, from the diagram over its bay."""
    factors = np.ones(moments.shape)
    for bay in (bay for bay in stretches if bay.root is None):
        stations = member.within(bay)
        start, middle, end = member.sampled(moments, bay, QUARTERS[::2]).T
        peak = np.take_along_axis(moments[:, stations], np.abs(moments[:, stations]).argmax(axis=1)[:, None], 1)[:, 0]
        is_inside = np.abs(peak) > 1.001 * np.maximum(np.abs(start), np.abs(end))
        factors[:, stations] = alpha_m(start, np.where(is_inside, peak, middle), end)[:, None]
    return factors


def critical_moment(rigidity: Rigidity, length: ArrayLike, c1: ArrayLike = 1.0, arm: ArrayLike = 0.0) -> Floats:
    """[C4.2.30] between forks. `arm` is C2·z_g − C3·z_j: the height of the load, less the help of a larger flange."""
    euler = np.pi**2 * rigidity.bending / np.square(length)
    root = np.sqrt(rigidity.warping / rigidity.bending + rigidity.torsion / euler + np.square(arm))
    return np.multiply(c1, euler * (root - arm))


def held_edge_moment(rigidity: Rigidity, length: ArrayLike, reach: float, monosymmetry: float = 0.0) -> Floats:
    """Under a uniform moment, when the beam can only turn about its tension edge, `reach` from the shear centre."""
    warping = np.pi**2 * (rigidity.warping + rigidity.bending * reach**2) / np.square(length)
    return (rigidity.torsion + warping) / (2 * (reach - min(monosymmetry, 0)))


def lateral_buckling(member: Member, moments: Floats, rigidity: Rigidity, side: int) -> Lateral:
    """With the edge on one side of z in compression. Loads between the holds are taken to act on that edge."""
    stretches = member.edge_bays(side)
    pressing = member.peaks(np.maximum(-side * moments, 0), stretches)
    given = member.choices.lateral_buckling_length
    lengths, monosymmetry = member.lengths(stretches, given), side * rigidity.monosymmetry
    c1, arm = np.ones(moments.shape), np.full(moments.shape, -monosymmetry)
    for bay in (bay for bay in stretches if bay.root is None):
        stations = member.within(bay)
        quarters, peak = member.sampled(moments, bay, QUARTERS), np.abs(moments[:, stations]).max(axis=1)
        # C1 refers to the greatest moment of either sign, and the demand to the greatest on this edge.
        factor = np.maximum(C1(quarters, peak) * pressing[:, stations.start] / (peak + 1e-12) * (given is None), 1)
        # C2 is 0.45 for a simple span under an even load, and grows with C1 and with the load's share of the moment.
        share = np.minimum(np.abs(quarters[:, 2] - quarters[:, [0, 4]].mean(axis=1)) / (peak + 1e-12), 2)
        c1[:, stations] = factor[:, None]
        arm[:, stations] += (0.403 * factor * share)[:, None] * rigidity.edges[side > 0]
    critical = critical_moment(rigidity, lengths, c1, arm)
    if given is None:
        between_holds = critical_moment(rigidity, member.lengths(member.buckling_bays[1]), 1.0, -monosymmetry)
        twisting = member.lengths(member.edge_bays(0))
        about_edge = c1 * held_edge_moment(rigidity, twisting, max(rigidity.edges[side < 0], 1e-3), monosymmetry)
        is_edge_held = member.lengths(member.buckling_bays[1]) < lengths
        critical = np.where(is_edge_held, np.maximum(critical, np.minimum(about_edge, between_holds)), critical)
    return Lateral(pressing, critical, lengths, c1)
