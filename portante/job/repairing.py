"""The job's masonry and repairs, on the elements of a building."""

from dataclasses import replace

from analysis.checks.existing.repairs import with_closed_openings, with_new_infill, with_repairs, with_works
from analysis.checks.masonry.properties import described, with_masonry
from analysis.model.building import Building
from analysis.model.choices import ElementChoices
from analysis.model.masonry import MasonryChoices, MasonrySettings
from analysis.model.materials import Material
from analysis.model.repairs import ElementFacts, ExistingSettings, Repair
from analysis.model.structure import Structure
from portante.job.schema import Job


def masonry_settings(job: Job, building: Building) -> MasonrySettings:
    defaults = job.masonry.over(MasonryChoices())
    elements: dict[str, MasonryChoices] = {}
    for entry in job.elements:
        for guid in building.selections[entry.select]:
            if entry.masonry:
                elements[guid] = entry.masonry.over(elements.get(guid, defaults))
    if job.existing is None:
        return MasonrySettings(defaults, elements)
    settings = MasonrySettings(defaults, elements, job.existing.method, job.existing.knowledge or "LC1")
    return with_works(settings, _repairs(job, building))


def existing_settings(job: Job, building: Building) -> ExistingSettings:
    assert job.existing
    entries = job.by_element(building).items()
    facts = {guid: ElementFacts(entry.connected, entry.thrust, entry.opening_frame) for guid, entry in entries}
    is_regular = bool(job.building.regular_in_height)
    return ExistingSettings(job.existing.options(), facts, _repairs(job, building), is_regular)


def repaired_building(building: Building, job: Job) -> Building:
    return with_closed_openings(building, _repairs(job, building))


def described_elements(building: Building, job: Job) -> tuple[Building, dict[str, ElementChoices]]:
    """Masonry that the job describes reaches the idealiser so, or it would report its strength as assumed."""
    settings = masonry_settings(job, building)

    def as_described(guid: str, material: Material | None) -> Material | None:
        return material and described(guid, material, settings)

    choices = {guid: entry.choices() for guid, entry in job.by_element(building).items()}
    choices = {guid: replace(own, material=as_described(guid, own.material)) for guid, own in choices.items()}
    elements = tuple(replace(one, material=as_described(one.guid, one.material)) for one in building.elements)
    return replace(building, elements=elements), choices


def described_structure(structure: Structure, job: Job, building: Building) -> Structure:
    """With the stiffness and weight that the job gives its masonry and its repairs."""
    masonry = masonry_settings(job, building)
    structure = with_repairs(with_masonry(structure, masonry), _repairs(job, building))
    if not any(repair.kind == "infill" for repair in job.repairs):
        return structure
    return with_new_infill(structure, building, masonry, existing_settings(job, building))


def _repairs(job: Job, building: Building) -> tuple[Repair, ...]:
    return tuple(repair.on(building, job.masonry.over(MasonryChoices())) for repair in job.repairs)
