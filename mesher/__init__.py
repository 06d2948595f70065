"""From solids to plates and bars, their joints and supports, and the mesh."""
