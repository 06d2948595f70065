"""The tables and keys that describe the site, the use and the loads."""

from portante.job.table import Table


class ActionTables(Table):
    """Each field is a table of the job file."""


class ActionKeys(Table):
    """Each field is a key of [[elements]]."""
