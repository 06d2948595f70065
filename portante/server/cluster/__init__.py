"""Runs checks on Dask workers, each in a process of its own. Files travel with the task: no disk is shared."""
