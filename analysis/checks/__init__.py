"""Verification of a solved model. Each material family has a package; the modules here serve them all."""

from analysis.checks.dispatch import verify
from analysis.checks.settings import CheckSettings

__all__ = ["CheckSettings", "verify"]
