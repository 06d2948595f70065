"""The loads of earth, groundwater, stored liquids and a road, found from the geometry."""
