"""Reinforced concrete to NTC 2018 §4.1 and §7.4. Within this package compression is positive."""
