"""The settings of all the checks, put together from the tables of each material."""

from analysis.checks.settings import CheckSettings
from analysis.model.building import Building
from portante.job.concrete import concrete_settings
from portante.job.schema import Job


def check_settings(job: Job, building: Building) -> CheckSettings:
    entries = job.by_element(building)
    return CheckSettings(
        concrete=concrete_settings(job, entries, building),
    )
