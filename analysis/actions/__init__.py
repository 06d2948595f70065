"""The actions of NTC 2018 on a meshed structure, their combinations, and the seismic analysis."""
