"""The settings of all the checks, put together from the tables of each material."""

from analysis.checks.settings import CheckSettings
from analysis.model.building import Building
from portante.job.concrete import concrete_settings
from portante.job.frames import frame_settings
from portante.job.masonry import masonry_settings
from portante.job.schema import Job


def check_settings(job: Job, building: Building) -> CheckSettings:
    entries = job.by_element(building)
    return CheckSettings(
        concrete=concrete_settings(job, entries, building),
        frames=frame_settings(job, entries, building),
        masonry=masonry_settings(job, entries),
    )
