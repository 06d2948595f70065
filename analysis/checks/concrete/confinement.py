"""The confinement of critical zones ([7.4.29] to [7.4.33])."""

from analysis.checks.concrete import parameters as ntc
from analysis.checks.concrete.basis import Basis


def efficiency(core: tuple[float, float], gaps_squared: float, spacing: float) -> float:
    """α = αn·αs. `gaps_squared` is Σbi² round the core, and zero for a round one."""
    in_plan = max(1 - gaps_squared / (6 * core[0] * core[1]), 0)
    return max(in_plan * max(1 - spacing / (2 * core[0]), 0) * max(1 - spacing / (2 * core[1]), 0), 1e-3)


def needed_ratio(basis: Basis, ductility: float, compression: float, gross_over_core: float, alpha: float) -> float:
    """ωwd at the foot of a column or a wall. `compression` is νd, plus ωv in a wall."""
    assert basis.ductility
    demand = 30 * ductility * compression * basis.steel.yield_strain * gross_over_core - 0.035
    return max(demand / alpha, basis.ductility.base_confinement, ntc.LEAST_CONFINEMENT)
