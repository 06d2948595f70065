"""Random concrete sections against structuralcodes

200 seeded rectangles, T, L, round and hollow sections, from C20 to C50, under a random axial force and with the neutral
axis at a random angle. fib's structuralcodes integrates the same parabola-rectangle and elastic-plastic laws.
"""

import numpy as np
import shapely
from structuralcodes.geometry import PointGeometry, SurfaceGeometry
from structuralcodes.materials.basic import GenericMaterial
from structuralcodes.materials.constitutive_laws import ElasticPlastic, ParabolaRectangle
from structuralcodes.sections import BeamSection

from analysis.checks.concrete import domains
from analysis.checks.concrete.materials import Concrete, Steel, bar_area
from analysis.checks.concrete.section import Section, rectangle

STEEL = Steel.of_grade("B450C")


def random_section(random):
    width, depth = random.uniform(0.4, 0.9, 2)
    whole, web = rectangle(width, depth), rectangle(0.25, depth)
    flange = shapely.box(-width / 2, depth / 2 - 0.18, width / 2, depth / 2)
    leg = shapely.box(-width / 2, -depth / 2, 0.2 - width / 2, depth / 2)
    circle = shapely.Point(0, 0).buffer(depth / 2, quad_segs=4)
    outline = [whole, web | flange, leg | flange, circle, whole - whole.buffer(-0.12)][random.integers(5)]
    outline = shapely.transform(outline, lambda points: points - outline.centroid.coords[0])
    ring, count = shapely.Polygon(outline.exterior).buffer(-0.05, join_style="mitre").exterior, random.integers(4, 11)
    places = shapely.get_coordinates(
        ring.interpolate((np.arange(count) + random.uniform(size=count)) / count, normalized=True)
    )
    bars = tuple((y, z, bar_area(random.choice([0.012, 0.016, 0.02, 0.026]))) for y, z in places)
    return Section(outline, bars, Concrete(random.uniform(20e3, 50e3)), STEEL)


def peer(section, axial, direction):
    """N, Sy and Sz at failure, from its N, mm and MPa with tension positive."""
    concrete = GenericMaterial(2400, ParabolaRectangle(section.concrete.fcd / 1e3))
    steel = GenericMaterial(7850, ElasticPlastic(STEEL.modulus / 1e3, STEEL.fyd / 1e3, eps_su=STEEL.ultimate_strain))
    geometry = SurfaceGeometry(shapely.transform(section.outline, lambda points: 1e3 * points), concrete, concrete=True)
    for y, z, area in section.bars:
        geometry = geometry + PointGeometry(shapely.Point(1e3 * y, 1e3 * z), 2e3 * np.sqrt(area / np.pi), steel)
    found = BeamSection(geometry).section_calculator.calculate_bending_strength(
        direction - np.pi / 2, -1e3 * axial, tol=10
    )
    return np.array([axial, found.m_z / 1e6, -found.m_y / 1e6])


def test_capacities(compare):
    random, exact, tabulated = np.random.default_rng(2018), [], []
    for _ in range(200):
        section, direction = random_section(random), random.uniform(0, 2 * np.pi)
        axial = random.uniform(-0.02, 0.5) * section.outline.area * section.concrete.fcd
        axial = max(axial, 0.3 * section.axial_range()[0])
        theirs, ours = peer(section, axial, direction), section.resistance(axial, direction)
        exact.append(np.linalg.norm(ours[1:] - theirs[1:]) / np.linalg.norm(theirs[1:]))
        tabulated.append(domains.biaxial_strength(section, "ultimate").read(*theirs[:, None])[0][0])
    compare("Greatest difference in the resisting moment", 100 * max(exact), 0, within=1, unit="%")
    note = "Columns are read from a table of flat facets, which lies inside the domain."
    compare("Tabulated domain: least utilisation at the peer's failure", min(tabulated), 1, rel=0.01, note=note)
    compare("Tabulated domain: mean", np.mean(tabulated), 1, note="It errs on the safe side.")
    compare("Tabulated domain: greatest", max(tabulated), 1, note="It errs on the safe side.")
