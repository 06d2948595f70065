"""The settings of all the checks, put together from the tables of each material."""

from analysis.checks.settings import CheckSettings
from analysis.model.building import Building
from portante.job.concrete import concrete_settings
from portante.job.frames import frame_settings
from portante.job.repairing import masonry_settings
from portante.job.schema import Job
from portante.job.soil import ground_settings


def check_settings(job: Job, building: Building) -> CheckSettings:
    entries = job.by_element(building)
    return CheckSettings(
        concrete=concrete_settings(job, entries, building),
        frames=frame_settings(job, entries, building),
        ground=ground_settings(job, building),
        masonry=masonry_settings(job, building),
    )
