"""The tables and keys that describe reinforced concrete."""

from portante.job.table import Table


class ConcreteTables(Table):
    """Each field is a table of the job file."""


class ConcreteKeys(Table):
    """Each field is a key of [[elements]]."""
