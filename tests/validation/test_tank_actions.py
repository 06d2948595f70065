"""Earth and road loads on a buried tank

Città metropolitana di Milano, S.P. 103 Tratta B, Relazione di calcolo vasche 03-04 (2015). Fill of 20 kN/m³ and 35°,
0.40 m deep on a roof of 0.45 m, which is 28.76 m long under the road.
"""

import numpy as np

from analysis.actions.ground import pressures


def test_earth_and_road(compare):
    K0, tandem = pressures.at_rest(np.radians(35)), pressures.tandem_pressure(0.40 + 0.45 / 2)
    along, across = pressures.tandem_footprint(0.40 + 0.45 / 2)
    compare("K0", K0, 0.426, rel=0.005)
    compare("Tandem, spread along the lane", along, 2.85, rel=0.005, unit="m")
    compare("Tandem, spread across it", across, 3.0, rel=0.005, unit="m")
    compare("Tandem, on the roof", tandem, 70.18, rel=0.005, unit="kPa")
    compare("Tandem and lane load, on the wall", K0 * (tandem + pressures.ROAD["spread"]), 33.73, rel=0.005, unit="kPa")
    compare("Braking", pressures.braking_force(28.76), 438, rel=0.005, unit="kN")
